"""Search and order, which must not depend on the database or its collation."""

import csv
import io
import random

import pytest

from stations.listing import fold, sort_key
from stations.models import Site, Station
from stations.studies import recalculate
from tests.support.stations import form_data, stored

pytestmark = pytest.mark.django_db

IN_ORDER = ["9 m", "11 m", "east", "Émile", "Site 2", "site 10", "Site 010 b", "Site A", "Zulu"]
MIXED = [IN_ORDER[index] for index in (5, 8, 1, 3, 7, 0, 4, 6, 2)]


def listed(client, query=""):
    return [each.name for each in client.get(f"/stations/?{query}").context["stations"]]


def listed_sites(client, query=""):
    return [site.name for site in client.get(f"/sites/?{query}").context["sites"]]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("PEÑASCO", "penasco"),
        ("Tromsø Łódź", "tromso lodz"),
        ("Straße № 5", "strasse no 5"),
        ("Hawaiʻi", "hawaii"),
        ("O’Hare", "o'hare"),
        ("İZMİR", "izmir"),
        ("ΑΘΉΝΑΣ", "αθηνασ"),
    ],
)
def test_folding(text, plain):
    assert fold(text) == plain


def test_numbers_of_any_length_are_in_order_of_size():
    names = [f"A{number}" for number in (0, 1, 9, 10, 99, 10**9, 10**10, 10**100)]
    keys = [sort_key(name) for name in names]
    assert keys == sorted(set(keys))


def test_sites_are_in_natural_order_everywhere(admin):
    for name in MIXED:
        stored(site=name, name=name, call_sign=name)
    assert listed_sites(admin) == IN_ORDER
    for query in ("", "sort=name", "sort=call_sign"):
        assert listed(admin, query) == IN_ORDER
    assert listed(admin, "sort=-site") == IN_ORDER[::-1]
    assert list(admin.get("/stations/new/").context["site_names"]) == IN_ORDER
    export = admin.get("/stations/export.csv").getvalue().decode("utf-8-sig")
    assert [row["site"] for row in csv.DictReader(io.StringIO(export))] == IN_ORDER
    for page in ("site/", "site/?o=1", "station/", "station/?o=1", "station/?o=2", "station/?o=3"):
        rows = admin.get(f"/admin/stations/{page}").context["cl"].result_list
        assert [row.name for row in rows] == IN_ORDER, page


def test_the_stations_of_a_site_are_in_natural_order(engineer):
    for name in MIXED:
        site = stored(name=name).site
    subject = engineer.get(site.get_absolute_url()).context["subject"]
    assert [each.values["name"] for each in subject.stations] == listed(engineer) == IN_ORDER


def test_search_is_blind_to_case_and_accents_everywhere(admin):
    stored(name="Found", site="Peñasco", city="Española", applicant="Télé Ørsted")
    stored(name="Other", site="Penasco Flats")
    for query in ("q=ESPANOLA", "q=orsted+tele", "site=PENASCO"):
        assert listed(admin, query) == ["Found"]
    assert listed(admin, "site=ÑASC") == ["Found", "Other"]
    assert listed_sites(admin, "q=ESPANOLA+penasco") == ["Peñasco"]
    for model in ("site", "station"):
        assert admin.get(f"/admin/stations/{model}/?q=ESPANOLA").context["cl"].result_count == 1


def test_a_typed_site_is_the_stored_one_whatever_its_case_and_accents(engineer):
    stored(site="Peñasco")
    engineer.post("/stations/new/", form_data(site="PENASCO", name="Second"))
    assert Site.objects.get().stations.count() == 2


def test_nothing_is_cut_off_from_the_longest_values(engineer):
    chance = random.Random(1)

    def long(length):  # three bytes a letter, which do not compress
        return "".join(chr(chance.randrange(0x4E00, 0x9FA0)) for _ in range(length))

    lengths = {"site": 120, "name": 120, "model": 120, "city": 120, "applicant": 200}
    texts = {name: long(n) for name, n in (lengths | {"call_sign": 60, "file_number": 60}).items()}
    stored(**texts)
    for text in texts.values():
        assert listed(engineer, f"q={text[-8:]}") == [texts["name"]]


def test_keys_follow_every_kind_of_save(engineer):
    site = stored(site="A", name="First").site
    stored(site="B", name="Second")
    Site.objects.create(name="a 1")
    site.name, site.city = "C", "Not saved"
    site.save(update_fields=["name"])
    assert listed_sites(engineer) == ["a 1", "B", "C"]
    assert listed_sites(engineer, "q=saved") == []
    Site.objects.filter(name="B").update(name="D", city="Reno")
    recalculate(station_ids=Station.objects.values_list("pk", flat=True))
    assert (listed(engineer), listed(engineer, "q=reno")) == (["First", "Second"], ["Second"])
