import csv
import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.models import Site, Station
from stations.sheets.importing import apply_import, plan_import
from tests.support import cases
from tests.support.documents import text_of
from tests.support.stations import ARC, NEVADA, USUAL, changes, sheet, stored

pytestmark = pytest.mark.django_db

KEY = {"site": "Mesa", "name": "Dish"}


def load(content):
    plan = plan_import(content)
    apply_import(plan, by="")
    return plan.summary


def preview(client, *rows):
    return client.post("/stations/import/", {"file": SimpleUploadedFile("a.csv", sheet(*rows))})


def confirm(client, response):
    url = f"/stations/import/{response.context['upload'].pk}/"
    return client.post(url, {"plan": response.context["plan"].digest}, follow=True)


def test_importing_twice_changes_nothing():
    content = (cases.FOLDER / "worked.csv").read_bytes()
    count = len({row["site"] for row in cases.rows("worked.csv")})
    assert load(content) == f"{count} added, 0 changed, 0 unchanged"
    assert load(content) == f"0 added, 0 changed, {count} unchanged"
    assert len(changes()) == count


def test_a_missing_column_keeps_a_field_and_an_empty_cell_resets_it():
    stored(applicant="Kept", model="Reset", line_loss_db=1, carriers=2)
    other = stored(name="Other")
    load(sheet(KEY | {"model": "", "carriers": "", "power_w": 50}))
    record = Station.objects.get(name="Dish").record()
    assert (record.values["applicant"], record.values["model"]) == ("Kept", "")
    assert [record.bands[0][n] for n in ("line_loss_db", "carriers", "power_w")] == [1, 1, 50]
    assert len(changes(other)) == 1


def test_the_rows_are_the_whole_list_of_bands():
    stored(bands=[{}, {"power_w": 5}, {"power_w": 6}])
    load(sheet(KEY | {"applicant": "No band column"}))
    assert Station.objects.get().bands.count() == 3
    load(sheet(KEY | {"power_w": 1}, KEY | {"power_w": 2}))
    assert [band.flange_power_w for band in Station.objects.get().study.result.bands] == [1, 2]


def test_one_error_stops_everything(engineer):
    response = preview(engineer, USUAL, USUAL | {"name": "Bad", "power_w": "20 dB"})
    assert "3 power_w “20 dB” has no reference" in text_of(response)
    assert not Site.objects.exists()


def test_a_change_to_a_site_is_called_out_and_reaches_its_other_stations(engineer):
    stored(**NEVADA)
    stored(name="Other", **NEVADA)
    response = preview(engineer, KEY | {"latitude": "40 N"})
    assert "changes the site “Mesa”, which touches its 2 stations" in text_of(response)
    confirm(engineer, response)
    assert Station.objects.get(name="Other").study.result.position[0] == 40


def test_a_site_change_that_breaks_a_station_outside_the_sheet_is_an_error():
    stored(**NEVADA)
    stored(name="Other", **NEVADA, **ARC)
    plan = plan_import(sheet(KEY | {"longitude": "119 E"}))
    assert "its station “Other”" in plan.sheet.errors[0].message


def test_a_preview_that_is_out_of_date_is_shown_again(engineer):
    response = preview(engineer, USUAL)
    stored(power_w=7)
    again = confirm(engineer, response)
    assert (again.status_code, Station.objects.get().bands.get().power_w) == (409, 7)
    assert "Imported: 0 added, 1 changed" in text_of(confirm(engineer, again))


def test_a_preview_is_its_owners(engineer, admin):
    confirm(admin, preview(engineer, USUAL))
    assert not Station.objects.exists()


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_export_then_import_loses_nothing_and_holds_no_formula(engineer, ending):
    load((cases.FOLDER / "worked.csv").read_bytes())
    load((cases.FOLDER / "reference_studies.csv").read_bytes())
    stored(
        site="=1+1",
        name="@SUM(A1)",
        applicant="'=quoted",
        contact="+1 202 555 0100",
        call_sign="007",
        model="-x; y",
        controlled_notes='Two\n\nlines, "quoted" – é',
        power_w="1.234 dBW",
        line_loss_db="1.234",
        ground_elevation_m=-20,
        study_date="2026-08-18",
    )
    before = {s.record().key: s.record() for s in Station.objects.all()}
    content = b"".join(engineer.get(f"/stations/export.{ending}").streaming_content)
    if ending == "csv":
        rows = csv.reader(io.StringIO(content.decode("utf-8-sig")), quoting=csv.QUOTE_NONNUMERIC)
        assert not [
            c for row in rows for c in row if isinstance(c, str) and c.startswith(tuple("=+-@"))
        ]
    else:
        rows = openpyxl.load_workbook(io.BytesIO(content)).active
        assert not [cell for row in rows for cell in row if cell.data_type == "f"]
    assert not plan_import(content).has_work
    table = plan_import(content).sheet.table
    assert not table.notices + table.unread
    Station.objects.all().delete()
    Site.objects.all().delete()
    load(content)
    assert {s.record().key: s.record() for s in Station.objects.all()} == before


def test_the_blank_template_can_be_filled_in(engineer):
    header = b"".join(engineer.get("/stations/template.csv").streaming_content)
    assert load(header + b"Mesa,Dish,2.4,14250,49,100\r\n") == "1 added, 0 changed, 0 unchanged"


def test_a_name_that_differs_only_in_case_is_pointed_out(station):
    notices = plan_import(
        sheet(USUAL | {"name": "DISH"}, USUAL | {"site": "mesa"})
    ).sheet.table.notices
    assert sorted(notice.split()[0] for notice in notices) == ["“DISH”", "“mesa”"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("survey_mw_cm2", 0.05), ("Survey (mW/cm²)", 0.05), ("Measured level (W/m2)", 0.5)],
)
def test_a_measured_level_is_not_taken_for_the_survey(heading, cell):
    load(sheet(USUAL | {"survey": "Report 7", heading: cell}))
    assert Site.objects.values_list("survey", "survey_mw_cm2").get() == ("Report 7", 0.05)


def test_an_export_has_the_conditions_and_the_roof_keep_out(engineer):
    # 2.4/sin 20° + (2 − 2.46)/tan 20° = 5.753 m on the roof.
    stored(min_elevation_deg=20, center_height_m=37.5, roof_height_m=35.04, tracking="yes")
    stored(name="On the ground", power_w="", schedule_b_eirp_dbw=69)
    content = engineer.get("/stations/export.csv").getvalue()
    roof, ground = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert list(roof)[64:67] == [
        "result_conditions",
        "result_roof_keep_out_controlled_m",
        "result_roof_keep_out_uncontrolled_m",
    ]
    assert "roof_keep_out" in roof["result_conditions"].split()
    assert float(roof["result_roof_keep_out_uncontrolled_m"]) == pytest.approx(5.753, abs=0.005)
    assert ground["result_roof_keep_out_uncontrolled_m"] == ground["power_w"] == ""
    assert load(content) == "0 added, 0 changed, 2 unchanged"


def test_a_power_at_the_flange_does_not_meet_the_stored_loss_again():
    stored(line_loss_db=3, carriers=2)
    load(sheet(KEY | {"Flange power (W)": 100}))
    assert Station.objects.get().study.result.bands[0].flange_power_w == 100
