import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from stations import services
from stations.changes.history import history_of
from stations.models import Band, MethodChange, Site, Station, Study
from stations.saving.basis import Basis, OutdatedError
from stations.services import save_many
from stations.sheets.reader import read_sheet
from tests.support import cases
from tests.support.stations import ARC, NEVADA, changes, record, stored

pytestmark = pytest.mark.django_db


def in_bulk(records, basis=None, **options):
    names = [*Site.objects.values_list("name", flat=True), *(each.key[0] for _, each in records)]
    save_many(records=records, basis=basis or Basis.of(names), by="a", source="b", **options)


def one_by_one(records):
    """By the models' own save(), as a program would."""
    with services.editing(by="a", source="b"):
        for pk, each in records:
            known = Site.objects.filter(name=each.key[0]).first()
            (site := Site(pk=known and known.pk, **each.site_values)).save()
            (station := Station(pk=pk, site=site, **each.own_values)).save()
            station.bands.all().delete()
            for band in each.bands:
                Band.objects.create(station=station, **band)


def everything():
    """Each table, without the ids and times that differ from one run to the next."""

    def rows(model, *keys):
        left_out = ("id", "site", "station", "at", "inputs_changed_at")
        names = [each.name for each in model._meta.fields if each.name not in left_out]
        return sorted(map(repr, model.objects.values_list(*keys, *names)))

    def history(station):
        return repr([(e.event.by, e.event.source, e.differences) for e in history_of(station.pk)])

    of_stations = (Band, Study, MethodChange)
    tables = [rows(Site), rows(Station, "site__name"), sorted(map(history, Station.objects.all()))]
    return tables + [rows(model, "station__site__name", "station__name") for model in of_stations]


def assert_both_ways_agree(records):
    before = everything()
    with transaction.atomic():
        one_by_one(records)
        expected = everything()
        transaction.set_rollback(True)
    in_bulk(records)
    assert everything() == expected != before
    for station in Station.objects.filter(study__isnull=False):
        assert station.study.fingerprint == station.record().fingerprint
        assert station.study.inputs_changed_at == history_of(station.pk)[0].event.at


def test_new_stations_are_stored_as_single_saves_store_them():
    entries = read_sheet((cases.FOLDER / "worked.csv").read_bytes()).entries
    odd = record(site="Ñ 100%s", study_date="2026-08-18", controlled_notes='"é"\n%')
    assert_both_ways_agree([(None, odd), *((None, each.record) for each in entries)])


def test_changes_are_stored_as_single_saves_store_them():
    names = ("fewer", "more", "none", "moved", "same", "neighbor")
    ids = {name: stored(name=name, bands=[{}, {"power_w": 5}]).pk for name in names}
    unchanged = stored(site="Still")
    assert_both_ways_agree(
        [
            (ids["fewer"], record(name="fewer", city="Reno")),
            (ids["more"], record(name="renamed", city="Reno", bands=[{}, {}, {"power_w": 7}])),
            (ids["none"], record(name="none", city="Reno", bands=[])),
            (ids["moved"], record(name="moved", site="New")),
            (unchanged.pk, unchanged.record()),
        ]
    )
    assert Study.objects.get(pk=ids["neighbor"]).inputs["city"] == "Reno"
    assert len(changes(unchanged)) == 1


def test_a_change_of_method_is_noted(station):
    Study.objects.update(method_version=0, compliant=False)
    assert_both_ways_agree([(station.pk, record(applicant="New"))])
    assert MethodChange.objects.get().after["compliant"]


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda: stored(name="Added"),
        lambda: Site.objects.create(name="New"),
        lambda: Band.objects.update(power_w=1),
        lambda: Site.objects.update(city="Reno"),
        lambda: Station.objects.all().delete(),
    ],
)
def test_a_save_at_its_sites_meanwhile_stops_it(station, meanwhile):
    def progress(done, total):
        if done == total:
            meanwhile()

    with pytest.raises(OutdatedError):
        in_bulk([(None, record(name="Bulk")), (None, record(site="New"))], progress=progress)
    assert not Station.objects.filter(name="Bulk").exists()


def test_a_save_elsewhere_does_not(station):
    basis = Basis.of(["Mesa"])
    stored(site="Elsewhere")
    in_bulk([(None, record(name="Bulk"))], basis)
    assert Station.objects.count() == 3


def test_a_neighbor_that_would_be_left_invalid_stops_it():
    stored(name="Other", **NEVADA, **ARC)
    with pytest.raises(ValidationError, match="Other at Mesa"):
        in_bulk([(None, record(**NEVADA | {"longitude": "119 E"}))])
    assert Station.objects.count() == 1


def test_a_station_with_an_id_of_a_programs_choosing_upsets_no_later_one(station):
    Station(pk=station.pk + 5000, site=station.site, name="Chosen", diameter_m=1.2).save()
    assert stored(name="Next").name == "Next"
