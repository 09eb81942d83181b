import csv
import io
import re
from datetime import UTC, datetime

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.db.models import QuerySet
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from radhaz.accounts.takeovers import SET_PASSWORD, note_takeover
from reports.firm.models import Letterhead
from stations import services
from stations.models import Event, Station, Trashed
from stations.sheets.importing import apply_import, plan_import
from tests.stations.changes.test_log import edit
from tests.stations.views.test_trash import delete, restore, url
from tests.support import firm
from tests.support.documents import text_of
from tests.support.review import approve, issued
from tests.support.stations import USUAL, form_data, sheet, stored

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("renders")]


def headings(client, query=""):
    found = re.findall(r'<h2 class="h6.*?</h2>', client.get(f"/activity/?{query}").text, re.DOTALL)
    return [text_of(each).split(" · ")[0].replace(" :", ":") for each in found]


def rows(client, query=""):
    response = client.get(f"/activity/export.csv?{query}")
    text = b"".join(response.streaming_content).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def load(count, site="Ridge"):
    lines = (USUAL | {"site": f"{site} {n}", "name": f"Dish {n}"} for n in range(count))
    apply_import(plan_import(sheet(*lines)), by="ivy")


def test_a_save_is_one_entry_with_what_it_changed_at_the_station_and_the_site(engineer, station):
    engineer.post(f"/stations/{station.pk}/edit/", form_data(station, power_w="50", city="Reno"))
    assert headings(engineer) == [
        "Dish at Mesa: Changed by engineer",
        "Dish at Mesa: Created by setup",
    ]
    page = text_of(engineer.get("/activity/"))
    assert re.search(r"Band 1: [\w ]+ 100 W 50 W Site Mesa: City – Reno", page)


def test_a_sites_change_is_one_entry_with_the_dates_that_it_ends(engineer):
    site, _ = (stored(name=name, study_date="2020-01-02").site for name in "AB")
    edit(site, "ann", city="Reno")
    assert headings(engineer, "person=ann") == ["Site Mesa: Changed by ann"]
    assert "B at Mesa: Study date" in text_of(engineer.get("/activity/"))


def test_an_import_is_one_entry_that_opens_to_its_rows_a_page_at_a_time(reviewer, station):
    load(20)
    assert headings(reviewer) == ["Import by ivy", "Dish at Mesa: Created by setup"]
    assert "20 stations created, 20 sites created" in text_of(reviewer.get("/activity/"))
    (query,) = re.findall(r'href="\?(group=[^"]+)"', reviewer.get("/activity/").text)
    first, second = headings(reviewer, query), headings(reviewer, f"{query}&page=2")
    assert (len(first), len({*first, *second}), len(rows(reviewer, query))) == (30, 40, 40)
    one = Station.objects.get(name="Dish 7")
    assert headings(reviewer, f"station={one.pk}") == ["Dish 7 at Ridge 7: Created by ivy"]


def test_a_deletion_of_several_is_one_entry(admin):
    ids = [stored(name=name).pk for name in "AB"]
    data = {"action": "delete_selected", "_selected_action": ids, "post": "yes"}
    admin.post("/admin/stations/station/", data)
    assert headings(admin, "kind=deleted") == ["Several changes by admin"]
    assert "2 stations deleted" in text_of(admin.get("/activity/"))


def test_older_pages_miss_and_repeat_nothing(reviewer, station, monkeypatch):
    monkeypatch.setattr("reports.views.activity.PER_PAGE", 2)
    edit(station, "a", applicant="A")
    load(2)
    edit(station, "b", applicant="B")
    edit(station, "c", applicant="C")
    seen, query = [], ""
    while query is not None:
        seen += [each.rpartition(" by ")[2] for each in headings(reviewer, query)]
        link = re.search(r'href="\?(before=\d+)">Older', reviewer.get(f"/activity/?{query}").text)
        query = link and link[1]
    assert seen == ["c", "b", "ivy", "a", "setup"]


def test_a_name_finds_what_is_deleted_too_whatever_its_accents(admin, station):
    gone = stored(site="Añasco", name="Zürich link")
    delete(gone, gone.site)
    admin.post(url(gone, "remove"))
    assert headings(admin, "q=ZURICH") == [
        "Zürich link at Añasco: Removed for good by admin",
        "Zürich link at Añasco: Deleted by dora",
        "Zürich link at Añasco (deleted): Created by setup",
    ]
    assert "Site Añasco: Deleted by dora" in headings(admin, "q=anasco")
    assert headings(admin, "q=mesa") == ["Dish at Mesa: Created by setup"]


def test_a_site_has_what_happened_to_a_station_while_it_was_there(reviewer, station):
    mesa, ridge = station.site, stored(site="Ridge", name="Other").site
    issued(station, by="early")
    edit(station, "mover", site=ridge)
    issued(station, by="late")
    people = [[row["person"] for row in rows(reviewer, f"site={s.pk}")] for s in (mesa, ridge)]
    assert people == [["mover", "early", "setup", "setup"], ["late", "mover", "setup", "setup"]]


def test_each_kind_finds_its_own(admin, station):
    delete(station)
    restore(admin, station)
    firm.save(admin, firm.content_url(station), closing="Thanks")
    approve(issued(Station.objects.get()), comment="Looks right")
    for kind, expected in {
        "created": "Created by setup",
        "deleted": "Deleted by dora",
        "restored": "Restored by admin",
        "content": "Texts or files changed by admin",
        "issued": "Revision 1 issued by ed",
        "approved": "Revision 1 approved by rita",
    }.items():
        assert headings(admin, f"kind={kind}") == [f"Dish at Mesa: {expected}"]
    details = [row["details"] for row in rows(admin)]
    assert details[:3] == ["Looks right", "", "Closing remarks: – → Thanks"]


def test_dates_are_whole_local_days(reviewer, station):
    # 03:00 on the 2nd in Greenwich is 19:00 on the 1st in Los Angeles.
    QuerySet.update(Event.objects.all(), at=datetime(2026, 3, 2, 3, tzinfo=UTC))
    queries = "since=2026-03-01&until=2026-03-01", "since=2026-03-02", "until=2026-02-28"
    with timezone.override("America/Los_Angeles"):
        assert [len(headings(reviewer, query)) for query in queries] == [1, 0, 0]
        assert rows(reviewer)[0]["at"] == "2026-03-01T19:00:00-08:00"


@pytest.mark.parametrize(
    "query",
    [
        *("since=soon", "until=9999-12-31", "since=2026-02-02&until=2026-02-01", "kind=x", "q=%00"),
        *("person=nobody", f"station={10**30}", "site=x", "group=1", "before=-1"),
    ],
)
def test_a_bad_filter_is_named_and_selects_nothing(reviewer, station, query):
    for path in ("/activity/", "/activity/export.csv"):
        response = reviewer.get(f"{path}?{query}")
        assert (response.status_code, "There is a problem" in response.text) == (400, True)
        assert "Dish" not in response.text


def test_only_admins_see_accounts_letterheads_and_the_values_of_what_is_deleted(admin, engineer):
    station = stored(applicant="Confidential")
    delete(station)
    services.remove_for_good(Trashed.objects.get(), by="remover")
    note_takeover(User.objects.get(username="engineer"), how=SET_PASSWORD, by="root", source="")
    firm.save(admin, "/letterheads/new/", name="Acme")
    hidden = "Confidential", "remover", "root", "set its password", "Acme"
    for client, is_shown in ((admin, True), (engineer, False)):
        for text in (client.get("/activity/").text, str(rows(client))):
            assert [word in text for word in hidden] == [is_shown] * len(hidden)
            assert "dora" in text
        assert ("Account takeover" in client.get("/activity/").text) == is_shown
    group = Event.objects.get(by="root").group
    assert rows(engineer, f"group={group}") == headings(engineer, f"group={group}") == []
    assert engineer.get("/activity/?kind=taken+over").status_code == 400


def test_a_letterheads_changes_are_logged(admin):
    firm.save(admin, "/letterheads/new/", name="Acme")
    page = Letterhead.objects.get().get_absolute_url()
    firm.save(admin, page, name="Apex")
    firm.save(admin, page)
    admin.post(f"{page}delete/")
    assert headings(admin) == [
        "Letterhead Apex: Deleted by admin",
        "Letterhead Apex: Changed by admin",
        "Letterhead Acme: Created by admin",
    ]
    assert rows(admin)[1]["details"] == "Firm: Acme → Apex"


def test_users_text_stays_text(reviewer, monkeypatch):
    monkeypatch.setattr("reports.review.activity.CHUNK", 1)
    station = stored(site="=1+1", name="@<img src=x>")
    edit(station, "-ann", applicant='a";b')
    assert "<img src=x>" not in reviewer.get(f"/activity/?station={station.pk}").text
    changed, _, site = rows(reviewer)
    assert (changed["person"], changed["name"]) == ("'-ann", "'@<img src=x>")
    assert (changed["details"], site["site"]) == ('Applicant: – → a";b', "'=1+1")


def test_the_number_of_queries_does_not_grow_with_the_entries(admin):
    def queries_after_adding(names):
        for name in names:
            approve(issued(stored(site=name)))
            delete(stored(site=name, name="Gone"))
            load(7, name)
        with CaptureQueriesContext(connection) as queries:
            admin.get("/activity/")
        return len(queries)

    assert queries_after_adding("A") == queries_after_adding("BCD") <= 15


def test_no_event_of_a_site_hides_behind_one_of_a_station(engineer, station):
    other = stored(site="Ridge").site
    with services.editing(by="ivy"):
        station.applicant, other.city = "Acme", "Elko"
        station.save()
        other.save()
    with services.editing(by="dora"):
        site = station.site
        station.delete()
        site.delete()
    assert headings(engineer)[:2] == ["Several changes by dora", "Several changes by ivy"]
    assert "1 station deleted, 1 site deleted" in text_of(engineer.get("/activity/"))


def test_a_letterhead_that_ceases_to_be_the_default_is_logged(admin):
    for name in "AB":
        firm.submit(admin, "/letterheads/new/", name=name, is_default="on")
    assert ("A", "The default: Yes → No") in [(row["name"], row["details"]) for row in rows(admin)]
