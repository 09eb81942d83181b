"""Editing and retiring many stations, and what all actions share."""

from dataclasses import replace

import pytest

from reports.bulk.actions import ACTIONS
from reports.bulk.models import Selection
from stations.forms.field_edit import EDITABLE
from stations.models import Band, Station, Study
from stations.studies import recalculate
from tests.support.review import edit
from tests.support.selections import confirm, said, select
from tests.support.stations import FENCED, NEVADA, changes, stored

TWO_BANDS = [{}, {"frequency_mhz": 6175, "gain_dbi": 42}]


@pytest.fixture
def three(db):
    return [stored(name=name) for name in "ABC"]


def previewed(client, stations, field, query="", **data):
    url = select(client, "edit", *stations, query=query)
    return url, client.post(url, {"step": "edit", "field": field, **data}, follow=True)


def powers():
    return list(Band.objects.order_by("pk").values_list("power_w", flat=True))


def test_an_edit_is_previewed_then_stored_with_its_studies_and_history(engineer, three):
    url, page = previewed(engineer, three[:2], "power_w", power_w="30 dBW")
    assert '<span class="quiet">100 W</span> → <b>1000 W</b>' in page.text
    assert "Power: read as 1000 W." in page.text
    assert powers() == [100] * 3
    assert "Edited 2 stations." in confirm(engineer, url).text
    assert powers() == [1000, 1000, 100]
    assert [study.eirp_dbw for study in Study.objects.order_by("pk")] == [79, 79, 69]
    history = said(engineer.get(f"/stations/{three[0].pk}/history/"))
    assert all(text in history for text in ("by engineer", "bulk edit", "1000 W"))

    as_previewed = list(Study.objects.order_by("pk").values())
    recalculate(station_ids=[each.pk for each in three])
    assert list(Study.objects.order_by("pk").values()) == as_previewed
    assert "is done or canceled" in confirm(engineer, url, page).text


def test_the_whole_view_is_what_the_filter_found_when_it_was_selected(engineer, three):
    stored(site="Elsewhere")
    url, _ = previewed(engineer, [], "applicant", "site=Mesa", applicant="<b>Acme</b>\0")
    assert "<b>Acme" not in engineer.get(url).text
    stored(name="Later")
    assert confirm(engineer, url).redirect_chain[-1][0] == "/stations/?site=Mesa"
    assert list(Station.objects.exclude(applicant="").order_by("pk")) == three


@pytest.mark.parametrize(("band", "expected"), [("", [5, 5, 5]), ("C", [100, 5, 100])])
def test_a_bands_field_goes_to_every_band_or_to_those_named(engineer, band, expected):
    stations = [stored(bands=TWO_BANDS), stored(name="Ku only")]
    url, page = previewed(engineer, stations, "power_w", power_w="5", band=band)
    assert ("It has no C band." in page.text) == bool(band)
    confirm(engineer, url)
    assert powers() == expected


@pytest.mark.parametrize(
    ("mode", "named", "expected", "verdicts"),
    [
        ("add", "interlock", f"{FENCED} interlock", 0),
        ("remove", "access_control", "signs training shutdown", 1),
        ("replace", "signs", "signs", 1),
    ],
)
def test_measures_and_the_verdicts_that_change(engineer, station, mode, named, expected, verdicts):
    url, page = previewed(engineer, [station], "measures", measures=named, mode=mode)
    assert page.text.count("1 will become incomplete.") == verdicts
    confirm(engineer, url)
    assert set(Station.objects.get().measures.split()) == set(expected.split())
    assert Study.objects.get().compliant == (not verdicts)


def test_every_field_has_a_form_and_an_empty_one_resets_it(engineer, station):
    url = select(engineer, "edit")
    for key, (_, names) in EDITABLE.items():
        assert f'name="{names[0]}"' in engineer.get(url, {"field": key}).text
    for text, expected in (("3 dB", 3), ("", 0)):
        confirm(engineer, previewed(engineer, [], "line_loss_db", line_loss_db=text)[0])
        assert Band.objects.get().line_loss_db == expected


def test_both_limits_of_an_arc_are_set_at_once(engineer):
    url, _ = previewed(engineer, [stored(**NEVADA)], "arc", arc_east_deg="60W", arc_west_deg="143W")
    confirm(engineer, url)
    assert Station.objects.values_list("arc_east_deg", "arc_west_deg").get() == (-60, -143)


@pytest.mark.parametrize(
    ("field", "data"),
    [
        ("power_w", {"power_w": "lots"}),
        ("frequency_mhz", {}),
        ("measures", {"mode": "add"}),
        ("measures", {"mode": "add", "measures": "moat"}),
        ("power_w", {"power_w": "5", "band": "Z"}),
    ],
)
def test_a_bad_value_comes_back_in_its_form(engineer, station, field, data):
    _, page = previewed(engineer, [station], field, **data)
    assert ("There is a problem" in page.text, Selection.objects.get().key) == (True, "")


def test_those_that_cannot_take_it_stop_all_unless_they_are_left_out(engineer, station):
    small = stored(name="Small", diameter_m=1.2, gain_dbi=43)
    url, page = previewed(engineer, [station, small], "gain_dbi", gain_dbi="48.5")
    assert "<b>Cannot be edited.</b> Band 1, Gain:" in page.text
    assert "Nothing was done" in confirm(engineer, url).text
    assert len(changes()) == 2
    assert "Edited 1 station, and left out 1." in confirm(engineer, url, leave_out="on").text
    assert [band.gain_dbi for band in Band.objects.order_by("pk")] == [48.5, 43]


@pytest.mark.parametrize("meanwhile", [lambda station: edit(station, 7), Station.delete])
def test_a_change_since_the_preview_stops_all(engineer, three, meanwhile):
    url, page = previewed(engineer, three, "call_sign", call_sign="E1")
    meanwhile(three[2])
    for _ in range(2):  # the old page does not confirm the new preview either
        again = confirm(engineer, url, page, leave_out="on")
        assert (again.status_code, Station.objects.filter(call_sign="E1").count()) == (409, 0)
    assert "Edited" in confirm(engineer, url, again, leave_out="on").text


def test_a_neighbors_change_neither_stops_it_nor_is_lost(engineer, three):
    url, page = previewed(engineer, three[:2], "power_w", power_w="5")
    edit(three[2], 7)
    confirm(engineer, url, page)
    assert powers() == [5, 5, 7]


def test_retiring(engineer, three):
    stored(name="Old", status="retired")
    three[0].bands.all().delete()
    url = select(engineer, "retire")
    assert "It is retired already." in engineer.get(url).text
    assert "Retired 3 stations." in confirm(engineer, url).text
    assert not Station.objects.exclude(status="retired")
    assert changes().count(("engineer", "bulk edit")) == 3


def test_too_many_or_none_are_refused_at_once(engineer, three, monkeypatch):
    monkeypatch.setitem(ACTIONS, "retire", replace(ACTIONS["retire"], most=2))
    assert "up to 2 stations at once" in engineer.get(select(engineer, "retire")).text
    none = engineer.post("/selections/retire/", {"row": ["x", "9" * 30, "999"]}, follow=True)
    assert ("Nothing is selected." in none.text, Selection.objects.count()) == (True, 0)


def test_a_selection_is_its_makers_alone_and_needs_the_role_to_the_end(engineer, admin, station):
    url = select(engineer, "retire")
    page = engineer.get(url)
    assert "is done or canceled" in confirm(admin, url, page).text
    page.context["user"].groups.clear()
    assert confirm(engineer, url, page).status_code == 403
    assert Station.objects.get().status == "planned"


def test_each_role_sees_its_own_actions(engineer, reviewer, admin, station):
    def offered(client):
        text = client.get("/stations/").text
        return {action for action in ACTIONS if f"/selections/{action}/" in text}

    assert offered(engineer) == {"edit", "issue", "retire", "download"}
    assert offered(reviewer) == {"approve", "download"}
    assert offered(admin) == set(ACTIONS)
