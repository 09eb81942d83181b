import dataclasses
import hashlib
import json

import pytest

from stations.inputs import records, vocabulary
from stations.inputs.fields import Field
from stations.inputs.parsers.words import Text
from stations.inputs.records import Record
from stations.inputs.validation import read_station
from tests.support.places import BALCONY, collection

ADDED = {
    "roof_height_m": 0.0,
    "tracking": True,
    "off_axis_rule": "envelope",
    "survey_mw_cm2": 0.0,
    "places": collection(BALCONY),
    "units": "us",
    "survey_lapsed": True,
    "top_height_m": 3.0,
    "max_scan_deg": 0.0,
    "installation": "vessel",
}


@pytest.fixture
def record():
    band = {"frequency_mhz": "14250", "gain_dbi": "49", "power_w": "10"}
    return read_station({"site": "Reno", "name": "A", "diameter_m": "2.4"}, [band]).record


def as_first_stored(record):
    bands = [{n: v for n, v in band.items() if n != "power_control_db"} for band in record.bands]
    later = (*ADDED, "license_expires", "surroundings")
    return {n: v for n, v in record.values.items() if n not in later} | {"bands": bands}


def test_a_station_that_sets_no_later_field_keeps_its_first_fingerprint(record):
    text = json.dumps(as_first_stored(record), sort_keys=True)
    assert record.fingerprint == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(("name", "value"), ADDED.items())
def test_a_later_field_that_is_set_changes_the_fingerprint(record, name, value):
    edited = dataclasses.replace(record, values=record.values | {name: value})
    assert edited.fingerprint != record.fingerprint


def test_stored_inputs_are_read_with_the_defaults_of_later_fields(record):
    assert Record.from_json(as_first_stored(record)) == record


@pytest.mark.parametrize("names", ["SITE_KEYS", "STATION_NAMES", "BAND_NAMES"])
def test_the_next_field_needs_no_more_than_its_default(record, monkeypatch, names):
    stored, fingerprint = record.as_json(), record.fingerprint
    field = Field("finish", "Finish", Text(20), default="white")
    monkeypatch.setitem(vocabulary.FIELDS, "finish", field)
    monkeypatch.setattr(records, names, (*getattr(records, names), "finish"))
    read = Record.from_json(stored)
    assert (read.values | read.bands[0])["finish"] == "white"
    assert read.fingerprint == fingerprint
