"""One rule for a site's name, by every way in."""

import io
import json

import pytest
from django.core.management import call_command

from stations.models import Site, Station
from stations.saving.basis import OutdatedError
from stations.sheets.importing import apply_import, plan_import
from tests.support.stations import USUAL, form_data, sheet, stored

pytestmark = pytest.mark.django_db


def at(*sites):
    return sheet(*(USUAL | {"site": site, "name": f"D{n}"} for n, site in enumerate(sites)))


def placed():
    return list(Station.objects.order_by("pk").values_list("site__name", flat=True))


def test_a_sheet_joins_the_stored_site_and_says_so():
    stored(site="Añasco", city="Mayagüez")
    plan = plan_import(at("anasco", "AÑASCO"))
    assert "“anasco” is read as the site “Añasco”." in plan.sheet.table.notices
    assert (plan.new_sites, plan.changed_sites) == ([], [])
    apply_import(plan, by="")
    assert (placed(), Site.objects.get().city) == (["Añasco"] * 3, "Mayagüez")


def test_a_sheets_own_spellings_make_one_site_in_calc_too(tmp_path):
    (file := tmp_path / "a.csv").write_bytes(at("Reno", "reno", "Elko"))
    call_command("calc", file, "--json", stdout=(out := io.StringIO()), stderr=io.StringIO())
    assert [site["site"] for site in json.loads(out.getvalue())["sites"]] == ["Reno", "Elko"]
    apply_import(plan_import(file.read_bytes()), by="")
    assert placed() == ["Reno", "Reno", "Elko"]


def test_stored_twins_stay_and_the_exact_name_wins(engineer):
    _, twin = (Site.objects.create(name=name) for name in ("Reno", "reno"))
    apply_import(plan_import(at("reno", "Reno", "RENO")), by="")
    for number, site in enumerate(("reno", "Reno", "RENO")):
        engineer.post("/stations/new/", form_data(site=site, name=f"F{number}"))
    assert placed() == ["reno", "Reno", "Reno"] * 2
    assert (
        engineer.post(f"/sites/{twin.pk}/edit/", {"site": "reno", "city": "A"}).status_code == 302
    )


def test_a_site_cannot_be_renamed_into_a_twin(engineer, admin, station):
    stored(site="Reno")
    url = f"/sites/{station.site_id}/edit/"
    assert "Another site has this name" in engineer.post(url, {"site": "reno"}).text
    assert "Another site" in admin.post("/admin/stations/site/add/", {"name": "reno"}).text
    assert engineer.post(url, {"site": "MESA"}).status_code == 302


def test_a_twin_that_is_saved_during_an_import_has_it_planned_again():
    plan = plan_import(at("reno"))
    stored(site="Reno")
    with pytest.raises(OutdatedError):
        apply_import(plan, by="")
