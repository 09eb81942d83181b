"""Random edits by every way in. After each, all that shows a verdict agrees with `radhaz calc`."""

import csv
import io
import json
import random
import re
import zipfile

import pytest

from reports.review import revisions
from reports.review.approvals import approved_revision
from stations.forms.typed import Typed
from stations.models import Site, Station
from stations.saving import standings
from stations.sheets.importing import apply_import, plan_import
from stations.studied import subject_of
from tests.support import cases
from tests.support.api import Program
from tests.support.documents import text_of
from tests.support.jobs import work
from tests.support.review import approve, issued
from tests.support.selections import confirm, select
from tests.support.sites import KANSAS
from tests.support.stations import FENCED, USUAL, sheet

NAMES = {"complies": "Compliant", "incomplete": "Incomplete", "over_limit": "Over the limit"}
# Beside the beam, it gives 57% of the public limit at 250 W.
DISH = USUAL | KANSAS | {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "contact": "Desk"}
DISH |= {"min_elevation_deg": 20, "center_height_m": 3.5, "public_distance_m": 9}
VALUES = {
    "power_w": ["5", "100", "250", "400"],
    "public_distance_m": ["9", "9", "60"],
    "measures": [FENCED, FENCED, "signs"],
    "status": ["operating"],
}


class Editor:
    def __init__(self, client, seed):
        self.client, self.api, self.pick, self.count = (
            client,
            Program("admin"),
            random.Random(seed),
            0,
        )

    def change(self):
        name = self.pick.choice(["power_w", *VALUES])
        return name, self.pick.choice(VALUES[name])

    def by_form(self, station, **texts):
        name, text = self.change()
        data = Typed.from_record(station.record()).as_data() | texts
        data["bands-0-power_w" if name == "power_w" else name] = text.split()
        data["fingerprint"] = station.record().fingerprint
        assert self.client.post(f"/stations/{station.pk}/edit/", data).status_code == 302

    def by_import(self, station):
        self.count += 1
        site, (name, text) = self.pick.choice(["Mesa", "Ridge"]), self.change()
        rows = DISH | {"site": site, "name": f"New {self.count}", "power_w": "100"} | {name: text}
        apply_import(plan_import(sheet(rows)), by="admin")

    def by_bulk_edit(self, station):
        name, text = self.change()
        url = select(self.client, "edit", station, self.any_station())
        data = {"step": "edit", "field": name, name: text.split(), "mode": "replace"}
        confirm(self.client, url, self.client.post(url, data, follow=True))

    def by_api(self, station):
        band = dict(station.record().bands[0], power_w=self.pick.choice([5, 250]))
        self.api.ok("PATCH", f"stations/{station.pk}/", {"bands": [band]})

    def by_admin(self, station):
        data = Typed.from_record(station.record()).as_data() | {"site": station.site_id}
        data |= {
            "bands-TOTAL_FORMS": 1,
            "bands-INITIAL_FORMS": 1,
            "bands-0-id": station.bands.get().pk,
        }
        data["bands-0-power_w"] = self.pick.choice(VALUES["power_w"])
        assert (
            self.client.post(f"/admin/stations/station/{station.pk}/change/", data).status_code
            == 302
        )

    def by_moving(self, station):
        self.api.ok(
            "PATCH", f"stations/{station.pk}/", {"site": self.pick.choice(["Mesa", "Ridge"])}
        )

    def by_retiring(self, station):
        self.client.post(f"/stations/{station.pk}/retire/")

    def by_deleting(self, station):
        if spare := Station.objects.filter(revisions=None).order_by("pk").last():
            assert self.client.post(f"/stations/{spare.pk}/delete/").status_code == 302

    def by_places(self, station):
        if station.site.places:
            self.api.ok("PATCH", f"sites/{station.site_id}/", {"places": None})
            return
        data = {"name": "Balcony", "height_m": self.pick.choice(["0", "9"]), "shape": "point"}
        data |= {"distance": "15", "bearing": "S", "origin": "site"}
        assert self.client.post(f"/sites/{station.site_id}/places/new/", data).status_code == 302

    def by_survey(self, station):
        body = {"survey": "Report", "survey_mw_cm2": self.pick.choice([None, 0.1, 0.2])}
        self.api.ok("PATCH", f"sites/{station.site_id}/", body)

    def any_station(self):
        return self.pick.choice(list(Station.objects.order_by("pk")))


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def check_standings(client, api, tmp_path):
    """The lists come first, since a station's own page could mend what is stored."""
    (path := tmp_path / "export.csv").write_bytes(client.get("/stations/export.csv").getvalue())
    fresh = cases.as_json("calc", path)
    expected = {(each["site"], each["name"]): each["standing"] for each in fresh["stations"]}
    exported = {(r["site"], r["name"]): r["result_standing"] for r in rows_of(path.read_bytes())}
    listed = {(s["site"], s["name"]): s["results"] for s in api.get("stations/")["items"]}
    assert exported == {key: each["standing"] for key, each in listed.items()} == expected
    assert all(each["compliant"] == (each["standing"] == "complies") for each in listed.values())
    for standing, name in NAMES.items():
        page = client.get(f"/stations/?standing={standing}")
        found = {(s.site.name, s.name) for s in page.context["stations"]}
        assert found == {key for key, each in expected.items() if each == standing}
        assert page.text.count(f">{name}</span>") == len(found)
    sites = text_of(client.get("/sites/"))
    for each in fresh["sites"]:
        site = Site.objects.get(name=each["site"])
        if site.stations.exclude(status="retired").exists():
            assert f"{site.name} {NAMES[each['standing']]}" in sites
            assert api.get(f"sites/{site.pk}/")["results"]["standing"] == each["standing"]
    return expected


def check_station(client, station, standing):
    url, is_draft = station.get_absolute_url(), standing != "complies"
    assert f'id="verdict">{NAMES[standing]}<' in client.get(url).text
    assert client.get(f"{url}statement.pdf").status_code == (409 if is_draft else 200)
    for name in ("exhibit.pdf", "signs.pdf"):
        assert (b"DRAFT" in client.get(url + name).content) == is_draft


def all_that_it_rests_on(station):
    others = station.site.stations.exclude(pk=station.pk).exclude(status="retired")
    levels = [(each.record().bands, each.public_distance_m) for each in others]
    return station.record(), sorted(map(json.dumps, levels))


def check_cautions(client, api, expected, as_issued):
    batch = client.post("/batches/", {"holds": "approved"}).url
    archive = zipfile.ZipFile(io.BytesIO(client.get(f"{batch.rstrip('/')}.zip").getvalue()))
    manifest = {(row["site"], row["name"]): row for row in rows_of(archive.read("manifest.csv"))}
    changed = client.get("/stations/?review=edited").context["stations"]
    for item in api.get("stations/")["items"]:
        station, key = Station.objects.get(pk=item["id"]), (item["site"], item["name"])
        if revision := approved_revision(station):
            codes = item["revisions"][0]["cautions"]
            assert ("draft" in codes) == (expected[key] != "complies")
            assert bool(codes) == (all_that_it_rests_on(station) != as_issued[revision.pk])
            assert (station in changed) == ("edited" in codes or "site_changed" in codes)
            header = client.get(f"/revisions/{revision.pk}.pdf").get("RadHaz-Cautions", "")
            assert re.findall(r"\w+", header) == manifest[key]["cautions"].split() == codes
            assert ("Before you send" in client.get(revision.get_absolute_url()).text) == bool(
                codes
            )


@pytest.mark.parametrize(("seed", "quick_site"), [(1, 40), (3, 1)], ids=["at once", "by a job"])
def test_every_verdict_stays_true(
    admin, renders, settings, monkeypatch, tmp_path, seed, quick_site
):
    settings.API_RATE = 10**6
    monkeypatch.setattr(standings, "QUICK_SITE", quick_site)
    monkeypatch.setattr("reports.views.downloads.statement_pdf", lambda subject: b"%PDF")
    editor, as_issued, seen = Editor(admin, seed), {}, set()
    for _ in range(4):
        editor.by_import(None)
    edits = [getattr(editor, name) for name in vars(Editor) if name.startswith("by_")] * 3
    editor.pick.shuffle(edits)
    for edit in edits:
        edit(editor.any_station())
        before = dict(Station.objects.values_list("pk", "study__standing"))
        work()
        expected = check_standings(admin, editor.api, tmp_path)
        for station in Station.objects.all():
            assert before[station.pk] in ("checking", expected[station.record().key])
        check_cautions(admin, editor.api, expected, as_issued)
        station = editor.any_station()
        check_station(admin, station, expected[station.record().key])
        obstacle = revisions.obstacle_to_issue(subject_of(station), revisions.review_of(station))
        if not obstacle and station.status != "retired":
            as_issued[approve(issued(station)).pk] = all_that_it_rests_on(station)
        seen |= {*expected.values(), *before.values()}
    assert seen >= {*NAMES}
    assert ("checking" in seen) == (quick_site == 1)
    assert len(as_issued) > 3
