"""What other people's machines hand to the settings."""

import shutil
import zoneinfo
from datetime import datetime
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import connection

from radhaz.database import prepare_database
from radhaz.environment.database_url import read_database_url
from radhaz.environment.time_zone import local_zone


@pytest.mark.parametrize("password", ["a/b", "12/b", "a?b=c", "a#b", "p@ss/w?rd", "[x]", "a+b=="])
@pytest.mark.parametrize("options", ["", "?application_name=me@work"])
def test_a_password_is_read_as_it_was_typed(password, options):
    database = read_database_url(f"postgres://ann:{password}@db:6432/radhaz{options}")
    read = [database[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")]
    assert read == ["ann", password, "db", 6432, "radhaz"]


def test_an_escaped_password_and_none_at_all_are_read_too():
    assert read_database_url("postgres://ann:a%2Fb%25@db/radhaz")["PASSWORD"] == "a/b%"
    assert read_database_url("postgres://db:5432/radhaz?user=a@b")["OPTIONS"] == {"user": "a@b"}


@pytest.mark.parametrize("url", ["mysql://a:secret@db/x", "postgres://a:secret@db:port/x"])
def test_a_bad_url_is_refused_without_its_password(url):
    with pytest.raises(ImproperlyConfigured, match="must be postgres://") as refusal:
        read_database_url(url)
    assert "secret" not in str(refusal.value)


def hours_east():
    zone = zoneinfo.ZoneInfo(local_zone())
    return [zone.utcoffset(datetime(2027, month, 15)).total_seconds() / 3600 for month in (1, 7)]


@pytest.mark.parametrize(
    ("tz", "winter_and_summer"),
    [
        (":America/Denver", [-7, -6]),
        ("posix/Asia/Tokyo", [9, 9]),
        ("Asia/Kolkata", [5.5, 5.5]),
        ("EST5EDT", [-5, -4]),
        ("CET-1CEST,M3.5.0,M10.5.0/3", [1, 2]),
        ("HST10", [-10, -10]),
        ("<+03>-3", [3, 3]),
        ("UTC0", [0, 0]),
    ],
)
def test_each_form_of_tz_is_followed(monkeypatch, capsys, tz, winter_and_summer):
    monkeypatch.setenv("TZ", tz)
    assert (hours_east(), capsys.readouterr().err) == (winter_and_summer, "")


def test_tz_can_name_a_copy_of_a_zones_file(monkeypatch, tmp_path):
    tokyo = next(p for folder in zoneinfo.TZPATH if (p := Path(folder, "Asia/Tokyo")).exists())
    monkeypatch.setenv("TZ", f":{shutil.copy(tokyo, tmp_path / 'localtime')}")
    assert hours_east() == [9, 9]


def test_a_tz_that_cannot_be_followed_is_reported(monkeypatch, capsys):
    monkeypatch.setenv("TZ", "Mars/Olympus")
    assert f"dates are those of {local_zone()}" in capsys.readouterr().err


@pytest.mark.skipif(connection.vendor != "sqlite", reason="about SQLite")
def test_an_old_sqlite_is_refused_with_what_to_do(monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    with pytest.raises(CommandError, match=r"needs 3\.35 or later.*DATABASE_URL"):
        prepare_database()
