"""All that must follow from a field's one declaration does."""

import dataclasses

import pytest

from docs import make_fields
from stations.exposure import BandInput, StationInput
from stations.inputs.vocabulary import BAND_FIELDS, FIELDS, SITE_FIELDS, STATION_FIELDS
from stations.models import Band, Site, Station


def test_the_manual_has_the_fields_as_they_are_declared():
    page = make_fields.PAGE.read_text(encoding="utf-8")
    assert make_fields.with_tables(page) == page, "Run `make fields`."


@pytest.mark.parametrize(
    ("model", "fields"), [(Site, SITE_FIELDS[1:]), (Station, STATION_FIELDS), (Band, BAND_FIELDS)]
)
def test_each_field_has_a_column_with_its_default(model, fields):
    assert {f.name: getattr(model(), f.name) for f in fields} == {f.name: f.default for f in fields}


def test_the_calculation_has_the_same_defaults():
    for field in (*dataclasses.fields(StationInput), *dataclasses.fields(BandInput)):
        if field.default not in (dataclasses.MISSING, ()) and field.name != "has_surroundings":
            assert FIELDS[field.name].default == field.default, field.name


def test_every_number_has_a_range():
    assert [field.name for field in FIELDS.values() if field.is_numeric and not field.range] == []


def test_every_field_but_the_places_has_a_box_on_the_form(engineer):
    page = engineer.get("/stations/new/").content.decode()
    names = [f"bands-0-{f.name}" if f in BAND_FIELDS else f.name for f in FIELDS.values()]
    assert [name for name in names if f'name="{name}"' not in page] == ["places"]
