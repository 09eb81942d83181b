"""47 CFR 25.121(e): a renewal is filed from 12 months to 30 days before the license expires."""

from datetime import date, timedelta

import pytest
from django.template.loader import render_to_string
from django.utils import timezone

from stations.display.renewal import due_until, window
from stations.models import Station
from tests.support.api import Program
from tests.support.stations import stored


@pytest.mark.parametrize(
    ("expires", "opens", "closes"),
    [
        ("2031-07-15", "2030-07-15", "2031-06-15"),
        ("2031-01-01", "2030-01-01", "2030-12-02"),
        ("2031-03-31", "2030-03-31", "2031-03-01"),
        ("2028-02-29", "2027-02-28", "2028-01-30"),
        ("2028-03-01", "2027-03-01", "2028-01-31"),
        ("2029-02-28", "2028-02-28", "2029-01-29"),
    ],
)
def test_the_window(expires, opens, closes):
    assert list(map(str, window(date.fromisoformat(expires)))) == [opens, closes, expires]


def test_a_license_is_due_from_the_day_that_its_window_opens():
    for today in (date(2026, 1, 1) + timedelta(days) for days in range(1500)):
        last = due_until(today)
        assert window(last).opens <= today < window(last + timedelta(1)).opens


@pytest.mark.parametrize(
    ("today", "said"),
    [
        ("2030-07-14", "opens on Jul 15, 2030 and closes on Jun 15, 2031 (47 CFR 25.121(e))."),
        ("2030-07-15", "opened on Jul 15, 2030 and closes on Jun 15, 2031"),
        ("2031-06-15", "Renewal is due."),
        ("2031-06-16", "closed on Jun 15, 2031"),
        ("2031-07-15", "The license expires on Jul 15, 2031."),
        ("2031-07-16", "The license expired on Jul 15, 2031."),
    ],
)
def test_the_sentence(monkeypatch, today, said):
    monkeypatch.setattr(timezone, "localdate", lambda: date.fromisoformat(today))
    station = Station(license_expires=date(2031, 7, 15))
    assert said in render_to_string("parts/renewal.html", {"station": station})


@pytest.mark.parametrize("values", [{}, {"license_expires": date(2020, 1, 1), "status": "retired"}])
def test_nothing_is_said_without_a_license_to_renew(values):
    assert not render_to_string("parts/renewal.html", {"station": Station(**values)}).strip()


def test_the_filter_of_the_inventory_and_the_api(engineer, monkeypatch):
    days = {"Expired": "2020-01-01", "Just": "2031-07-15", "Later": "2031-07-16", "None": ""}
    for name, day in days.items():
        stored(name=name, license_expires=day)
    monkeypatch.setattr(timezone, "localdate", lambda *_: date(2030, 7, 15))
    listed = engineer.get("/stations/?renewal=due").context["stations"]
    items = Program().get("stations/?renewal=due")["items"]
    assert [s.name for s in listed] == [item["name"] for item in items] == ["Expired", "Just"]
    assert list(Program().refused("GET", "stations/?renewal=soon")) == ["renewal"]
