"""A cell is read or named, and one that may change the hazard waits for the user's word."""

import io
import zipfile

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.models import Station
from stations.sheets.options import ReadOptions
from stations.sheets.reader import read_sheet
from tests.support import cases

HEAD, ROW = "Site,Antenna,Diameter,Frequency,Gain,Power", "Reno,A1,2.4,14250,49.2,100"


def read(text, **columns):
    content = text.encode() if isinstance(text, str) else text
    return read_sheet(content, options=ReadOptions(columns=columns))


def powers(sheet):
    assert not sheet.errors
    return [[band["power_w"] for band in entry.record.bands] for entry in sheet.entries]


@pytest.mark.parametrize(
    ("heading", "cell", "what"),
    [
        ("Spitze (kW)", "1", "power"),
        ("Standby", "400 W", "power"),
        ("Power in rain (W)", "400", "power"),
        ("Number of HPAs", "2", "power"),
        ("Output back-off", "3", "power"),
        ("Power at full load (W)", "750", "power"),
        ("Rain fade boost (dB)", "6", "power"),
        ("Combiner (dB)", "3", "power"),
        ("HPA config", "Phase combined", "power"),
        ("Qty of this model", "3", "count"),
        ("Extended diameter", "2.7", "size"),
        ("Measured gain", "49.9", "gain"),
        ("Phase 2 quantity", "4", "count"),
    ],
)
def test_an_unknown_column_that_may_matter_is_asked_about(heading, cell, what):
    text = f"{HEAD},{heading}\n{ROW},{cell}"
    assert f"may change the {what}" in read(text).errors[0].message
    told = read(text, **{heading: "ignore"})
    assert powers(told) == [[100]]
    assert f"“{cell}” is not read, since you chose to ignore it" in told.table.unread[-1]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("UPS load (kW)", "4"),
        ("Wind load (lb)", "900"),
        ("Electrical load (kW)", "4"),
        ("Combined weight (kg)", "310"),
        ("Rack", "7"),
        ("Satellite", "101 W"),
        ("EIRP (dBW/4kHz)", "35"),
        ("BUC gain (dB)", "65"),
        ("HPA power (dBW)", "20"),
        ("Dish size (ft)", "7.9"),
        ("Gain (ratio)", "83176"),
    ],
)
def test_another_column_is_named_with_its_values(heading, cell):
    sheet = read(f"{HEAD},{heading}\n{ROW},{cell}")
    assert powers(sheet) == [[100]]
    assert f"“{heading}”: “{cell}” is not read" in sheet.table.unread[-1]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("HPA power (dBW)", "23"),
        ("Dish size (ft)", "10"),
        ("Gain (ratio)", "200000"),
        ("Power 2", "100"),
        ("Carrier #", "4"),
    ],
)
def test_a_second_column_that_says_otherwise_is_asked_about(headings, cells):
    assert read(f"{HEAD},{headings}\n{ROW},{cells}").errors[0].column == f"“{headings}”"


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_what_a_workbook_strikes_out_hides_or_raises(ending):
    sheet = read((cases.FOLDER / f"sheets/redlined.{ending}").read_bytes())
    assert powers(sheet) == [[100], [60]]
    assert [entry.record.bands[0]["line_loss_db"] for entry in sheet.entries] == [1, 0]
    said = "\n".join(sheet.table.unread)
    for words in ("“40” is not read, since it is struck", "“400”", "“750”", "“Old power (W)”"):
        assert words in said


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_comment_on_a_cell_is_named(ending):
    sheet = read((cases.FOLDER / f"sheets/commented.{ending}").read_bytes())
    assert powers(sheet) == [[400]]
    assert sheet.table.unread == [
        "row 2: “Now 750 W” is not read, since it is a comment on a cell."
    ]


def test_a_comment_may_name_its_cell_with_dollar_signs():
    source = zipfile.ZipFile(cases.FOLDER / "sheets/commented.xlsx")
    with source, zipfile.ZipFile(content := io.BytesIO(), "w") as copy:
        parts = {name: source.read(name) for name in source.namelist()}
        (comments,) = (name for name in parts if b'<comment ref="F2"' in parts[name])
        parts[comments] = parts[comments].replace(b'"F2"', b'"$F$2"')
        for name, part in parts.items():
            copy.writestr(name, part)
    assert "row 2: “Now 750 W”" in read(content.getvalue()).table.unread[0]


def test_a_hidden_column_that_alone_holds_the_carriers_is_asked_about():
    book = openpyxl.Workbook()
    for row in (f"{HEAD},Carriers", f"{ROW},4"):
        book.active.append(row.split(","))
    book.active.column_dimensions["G"].hidden = True
    book.save(file := io.BytesIO())
    assert "is hidden, and may change the power" in read(file.getvalue()).errors[0].message
    (entry,) = read(file.getvalue(), Carriers="carriers").entries
    assert entry.record.bands[0]["carriers"] == 4


@pytest.mark.parametrize(
    "text",
    [
        "Site,Antenna,Diameter,Freq low,Freq mid,Freq high,Gain,Power\n"
        "Reno,A1,2.4,14000,14250,14500,49.2,100",
        f"{HEAD},Edge\n" + "\n".join(f"{ROW},{each}" for each in ("Low", "Mid", "High")),
    ],
)
def test_low_mid_and_high_take_turns(text):
    sheet = read(text)
    assert (powers(sheet), sheet.entries[0].record.values["simultaneous"]) == ([[100] * 3], False)


def test_low_and_high_of_something_else_leave_the_bands_to_add_up():
    sheet = read(f"{HEAD},Priority\n{ROW},High\nReno,A1,2.4,6175,42,200,Mid")
    assert sheet.entries[0].record.values["simultaneous"] is True


def test_one_bands_loss_is_not_anothers():
    head, row = f"{HEAD},Frequency 2,Gain 2,Power 2", f"{ROW},6175,42,20,3"
    for heading in ("Loss", "Loss 1"):
        bands = read(f"{head},{heading}\n{row}").entries[0].record.bands
        assert [each["line_loss_db"] for each in bands] == [3, 0]
    assert "No column has this band" in read(f"{head},Ka-band loss\n{row}").errors[0].message


def test_what_is_stated_under_a_site_ends_with_it():
    lines = [
        "Carriers: 2",
        "Site: Reno",
        "Line loss: 3 dB",
        HEAD[5:],
        ROW[5:],
        "Site: Ely",
        ROW[5:],
    ]
    bands = [entry.record.bands[0] for entry in read("\n".join(lines)).entries]
    assert [(each["carriers"], each["line_loss_db"]) for each in bands] == [(2, 3), (2, 0)]


def test_a_site_is_not_carried_past_a_title():
    assert powers(read(f"{HEAD}\n{ROW}\n{ROW[4:].replace('A1', 'A2')}")) == [[100], [100]]
    assert "This is empty" in read(f"{HEAD}\n{ROW}\nMacon\n{ROW[4:]}").errors[0].message


def test_a_count_times_a_size_is_no_ellipse():
    assert "is not a length" in read(f"{HEAD}\n{ROW.replace('2.4', '2 x 2.4 m')}").errors[0].message


def test_a_band_that_an_antenna_lacks_is_no_band():
    head = "Site,Antenna,Diameter,C freq,C gain,C power,Ku freq,Ku gain,Ku power"
    text = f"{head}\nReno,A1,2.4,6175,42,20,14250,49,8\nReno,A2,2.4,-,-,-,14250,49,4"
    assert powers(read(text)) == [[20, 8], [4]]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Coordinates", "33 30 36 S 70 15 0 W"),
        ("Lat/Long", "-33.51 / -70.25"),
        ("Longitude, Latitude", "-70.25, -33.51"),
        ("GPS", "S33°30'36'' W70°15'00''"),
    ],
)
def test_both_coordinates_in_one_cell(heading, cell):
    (entry,) = read(f'{HEAD},"{heading}"\n{ROW},"{cell}"').entries
    assert (entry.record.values["latitude"], entry.record.values["longitude"]) == (-33.51, -70.25)


def test_coordinates_far_apart_are_not_one_sites():
    text = f"{HEAD},Lat,Lon\n{ROW},39.5,-119.8\n{ROW.replace('A1', 'A2')},38.5,-119.8"
    assert "which is the same site" in read(text).errors[0].message


@pytest.mark.parametrize(
    ("titles", "sites"),
    [(("Elko hub", "Ely site"), ["Elko hub", "Ely site"]), (("Our inventory", "Backup"), [])],
)
def test_blocks_under_names_alone(titles, sites):
    sheet = read("{0}\n{2}\n{3}\n\n{1}\n{3}".format(*titles, HEAD[5:], ROW[5:]))
    assert [entry.record.key[0] for entry in sheet.entries] == sites


def test_the_preview_marks_what_is_not_read_and_takes_the_users_word(engineer):
    file = SimpleUploadedFile("a.csv", f"{HEAD},Standby (W)\n{ROW},<i>4\n{ROW},400".encode())
    page = engineer.post("/stations/import/", {"file": file})
    assert "Say what this holds" in page.text
    assert 'it holds">&lt;i&gt;4<span' in page.text
    upload = page.context["upload"].pk
    choices = {f"key-{index}": line.key for index, line in enumerate(page.context["lines"])}
    page = engineer.post("/stations/import/", {"upload": upload, "field-6": "ignore"} | choices)
    engineer.post(f"/stations/import/{upload}/", {"plan": page.context["plan"].digest})
    assert Station.objects.get().bands.count() == 2


def test_another_tables_header_names_no_site():
    sheet = read(f"#,Site ID,Address,Latitude,Longitude\n\n{HEAD[5:]}\n{ROW[5:]}")
    assert "Address" not in [entry.record.key[0] for entry in sheet.entries]
    assert not any("is taken for the site" in each for each in sheet.table.notices)
