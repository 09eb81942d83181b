"""What stands beside a value is read with it, or asked about. It is never dropped."""

import io

import openpyxl
import pytest

from stations.sheets.reader import read_sheet

HEAD, ROW = "Site,Antenna,Diameter,Frequency,Gain,Power", "Reno,A1,2.4,14250,49.2,100"
SIDE = "Site,Reno\nName,A1\nDiameter,2.4,m\nFrequency,14250,MHz\nGain,49.2,dBi\nPower,100,W\n"
BARE = "Site,Reno\nName,A1\nDiameter,2.4\nFrequency,14250\nGain,49.2\n"


def records(text):
    read = read_sheet(text.encode() if isinstance(text, str) else text)
    assert not read.errors
    return [entry.record for entry in read.entries]


def error(text):
    return str(read_sheet(text.encode()).errors[0])


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD},Lat D,Lat M,Lat S,Lat H,Lon D,Lon M,Lon S,Lon H\n{ROW},33,30,36,S,70,15,0,W",
        f"{HEAD},South Latitude,West Longitude\n{ROW},33.51,70.25",
        f"{HEAD},S. Lat (deg),W. Long (deg)\n{ROW},33.51,70.25",
        f"{HEAD},Lat °S,Lon °W\n{ROW},33.51,70.25",
        f"{HEAD},Lat,Lon\n,,m,MHz,dBi,W,°S,°W\n{ROW},33.51,70.25",
        f"{HEAD},Lat,Lon\n,,,,,,South,West\n{ROW},33.51,70.25",
        f"{HEAD},Lat (DDMMSS),Lon (DDDMMSS)\n{ROW},333036S,0701500W",
        f"{HEAD},Lat N/S,Lat Deg,Lat Min,Lon E/W,Lon Deg,Lon Min\n{ROW},S,33,30.6,W,70,15",
        f"{HEAD},LATDEG,LATMIN,LATDIR,LonDeg,LonMin,LonDir\n{ROW},33,30.6,S,70,15,W",
        f"{HEAD},Lat,Lat Min,Lat Sec (S),Lon,Min,Sec (W)\n{ROW},33,30,36,70,15,0",
        f"{HEAD},Lat,Lat2,Lat3,Lon,Lon2,Lon3\n{ROW},-33,30,36,-70,15,0",
        f"{SIDE}Latitude,33,30,36,S\nLongitude,70,15,0,W",
        f"{SIDE}Latitude,33,deg,30,min,36,sec,S\nLongitude,70,deg,15,min,0,sec,W",
        f"{SIDE}Latitude,33.51,deg,S\nLongitude,70.25,deg,W",
    ],
)
def test_every_part_of_a_coordinate_is_read(text):
    (record,) = records(text)
    assert (record.values["latitude"], record.values["longitude"]) == pytest.approx(
        (-33.51, -70.25)
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            f"{HEAD},Lat Gr,Lat M,Lat S,Lon Gr,Lon M,Lon S\n{ROW},3,3,3,7,1,0",
            "no column of degrees",
        ),
        (f"{HEAD},Lat,Sign,Lon,Sign\n{ROW},33.5,-,70.25,+", "each sign with its coordinate"),
        (f"{HEAD},Unit\nReno,A0,2.4,14250,49,20,dBW\n{ROW[:-3]}20,", "“20” has no unit in “Unit”"),
        (f"{HEAD},Lat (DD.MMSS),Lon (DDD.MMSS)\n{ROW},39.3146,-119.4849", "is not a unit"),
        (f"{HEAD},Lat,N/S,Lon,E/W\n{ROW},33.5,Sur,70,O", "is not N, S, E or W"),
        (f"{HEAD},Lat,N/S,Lon\n{ROW},33,S,-70\nElko{ROW[4:]},34,,-71", "“34” has no hemisphere"),
        (f"{HEAD},Lat,Lon\n{ROW},33.5,151\nNote: latitudes are south", "speaks of south"),
        (f"Power: dBW\n\n{HEAD}\n{ROW}", "speaks of “dBW”"),
        (f"{HEAD}*\n{ROW}\n* kW", "speaks of “kW”"),
        (f"{HEAD} (W)\n{ROW}\n,,,,,kW\nElko{ROW[4:]}", "row 3"),
        (f"{HEAD.replace('Gain', 'Gain*')}\n{ROW}\n* Receive gain", "is a receive value"),
        (f'{HEAD}\n{ROW}\n""""{ROW[4:]}', "ditto mark"),
        (f"{BARE}Power,20,in dBW as measured", "row 6, column C: “in dBW as measured” speaks"),
        (SIDE.replace("49.2,dBi", "47.6,dBi,receive"), "Enter the gain"),
    ],
)
def test_what_cannot_be_told_is_asked(text, words):
    assert words in error(text)


@pytest.mark.parametrize(
    ("headings", "cells", "meters"),
    [
        ("Diameter (ft),(in)", "7,10", 94 * 0.0254),
        ("Diameter (ft),Diameter (in)", "7,10", 94 * 0.0254),
        ("Diameter (ft),inches", "8,96", 96 * 0.0254),
    ],
)
def test_feet_and_inches_in_two_columns(headings, cells, meters):
    (record,) = records(f"{HEAD.replace('Diameter', headings)}\n{ROW.replace('2.4', cells)}")
    assert record.values["diameter_m"] == pytest.approx(meters)


SAME = {
    "a label on the units under": f"{HEAD}\nUnits,-,m,MHz,dBi,dBW\n{ROW[:-3]}20",
    "a label on the units above": f"Units:,,m,MHz,dBi,dBW\n{HEAD}\n{ROW[:-3]}20",
    "types among the units": f"{HEAD}\ntext,text,m,MHz,dBi,dBW\n{ROW[:-3]}20",
    "T and R": f"{HEAD},T/R\nReno,A1,2.4,11950,47.6,100,R\n{ROW},T",
    "U/L and D/L": "Site,Antenna,Diameter,D/L gain,U/L freq,U/L gain,Power\n"
    "Reno,A1,2.4,47.6,14250,49.2,100",
    "groups beside some labels": "Site,,Reno\nAntenna,,A1\nDiameter,,2.4\nReceive,Frequency,11950\n"
    ",Gain,47.6\nTransmit,Frequency,14250\n,Gain,49.2\n,Power,100",
    "a gain as a scalar too": f"{SIDE}Antenna gain (scalar),83176,n/a",
    "values again in other units": "Site,,Reno\nName,,A1\n"
    "Diameter (equivalent for 2 x 3 m),(D),2.4 meters,240 cm\nFrequency,,14.25 GHz\n"
    "Antenna Gain at Frequency,(G),49.2 dB\nPower,(P),100 W,20 dBW",
    "a least longitude": f"{HEAD},Min longitude\n{ROW},60 W",
    "one unit down the side": f"{BARE}Power,20,dBW",
    "a unit among remarks": f"{BARE.replace('2.4', '2.4,measured').replace('49.2', '49.2,by test')}"
    "Power,20,dBW",
    "n for efficiency": f"{BARE}Power,100\nAperture efficiency (n) =,n/a",
    "a band for receiving": f"{HEAD},Band\n{ROW},Ku\nReno,A1,2.4,11950,47.6,100,Ku Rx",
    "up and down": f"{HEAD},Link\n{ROW},Up\nReno,A1,2.4,11950,47.6,100,Down",
    "sections": f"{HEAD}\nReceive\nReno,A1,2.4,11950,47.6,100\nTransmit\n{ROW}",
    "remarks first": f"{HEAD}\nReno,A1,2.4,14250,typ. 49.2,Max 100 W peak",
    "remarks": f"{HEAD}\nReno,A1,2.4,14250,49.2 dBi midband,100 W TWTA",
}


@pytest.mark.parametrize("case", SAME)
def test_it_reads_as_a_clean_sheet(case):
    assert records(SAME[case]) == records(f"{HEAD}\n{ROW}")


def test_a_state_in_a_title_is_no_unit():
    assert records(f"State: MI\n\n{HEAD}\n{ROW}") == records(f"{HEAD},State\n{ROW},MI")


def test_a_title_merged_across_the_table_is_no_station():
    book = openpyxl.Workbook()
    for row in ("Site: Reno", "", HEAD[5:], "Ku-band", ROW[5:]):
        book.active.append(row.split(","))
    book.active.merge_cells("A4:E4")
    book.save(file := io.BytesIO())
    assert records(file.getvalue()) == records(f"{HEAD}\n{ROW}")


def test_degree_signs_tell_mac_roman():
    (record,) = records(f"{HEAD},Lat,Lon\r{ROW},33° 30' S,70° 15' W".encode("mac_roman"))
    assert record.values["latitude"] == -33.5


def test_a_waveguide_loss_in_short():
    (record,) = records(f"{HEAD},W/G loss\n{ROW},1.5")
    assert record.bands[0]["line_loss_db"] == 1.5
