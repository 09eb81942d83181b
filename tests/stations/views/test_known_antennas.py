import pytest

from stations.models import Station
from tests.support.stations import form_data, stored

ACME = {"manufacturer": "Acme", "model": "240", "antenna_type": "offset", "feed_diameter_m": "0.1"}
TWO_BANDS = [{}, {"frequency_mhz": 6175, "gain_dbi": 42}]
EMPTY = dict.fromkeys(("diameter_m", "frequency_mhz", "gain_dbi", "power_w"), "")


def filled(client, example, earlier="", **texts):
    data = form_data(**EMPTY | {"name": "New"} | texts)
    data |= {"action": "known_antenna", "known_antenna": example, "known_source": earlier}
    response = client.post("/stations/new/", data)
    typed = response.context["form"].typed
    bands = [(b["frequency_mhz"], b["gain_dbi"], b["power_w"]) for b in typed.bands]
    return typed.texts, bands, " ".join(response.text.split())


def test_it_is_offered_only_for_a_new_station_and_once_there_are_models(engineer, station):
    assert "known antenna" not in engineer.get("/stations/new/").text
    stored(name="A", **ACME)
    last = stored(name="B", **ACME | {"manufacturer": "ACME"})
    assert engineer.get("/stations/new/").context["known_models"] == [(last.pk, "ACME 240")]
    assert "known antenna" not in engineer.get(f"/stations/{station.pk}/edit/").text


def test_it_fills_the_antenna_but_not_its_power_and_saves_nothing(engineer):
    known = stored(bands=TWO_BANDS, call_sign="E1", **ACME)
    texts, bands, page = filled(engineer, known.pk, applicant="Typed")
    assert {name: texts[name] for name in ACME} == ACME
    assert (texts["diameter_m"], texts["name"], texts["applicant"]) == ("2.4", "New", "Typed")
    assert (bands, texts["call_sign"]) == ([("14250", "49", ""), ("6175", "42", "")], "")
    assert "Dish at Mesa</a>" in page
    assert Station.objects.count() == 1


@pytest.mark.parametrize(
    ("typed", "expected", "kept"),
    [
        ({"power_w": "8"}, [("14250", "49", "8")], None),
        ({"frequency_mhz": "14.25 GHz", "diameter_m": "240 cm"}, [("14.25 GHz", "49", "")], None),
        ({"frequency_mhz": "6175"}, [("6175", "", ""), ("14250", "49", "")], None),
        ({"gain_dbi": "48", "diameter_m": "two"}, [("14250", "48", "")], "size, gain"),
    ],
)
def test_what_was_typed_stays(engineer, typed, expected, kept):
    texts, bands, page = filled(engineer, stored(**ACME).pk, **typed)
    assert (bands, texts["diameter_m"]) == (expected, typed.get("diameter_m", "2.4"))
    assert f"them: {kept}." in page if kept else "were kept as you typed" not in page


def test_where_stations_of_a_model_differ_the_commonest_is_taken_and_named(engineer):
    stored(name="A", **ACME)
    stored(name="B", power_w=5, **ACME)
    odd = stored(name="Odd", gain_dbi=48, **ACME | {"feed_diameter_m": "0.2"})
    stored(name="Old", status="retired", diameter_m=2.5, **ACME)
    texts, bands, page = filled(engineer, odd.pk)
    assert (texts["feed_diameter_m"], bands) == ("0.1", [("14250", "49", "")])
    assert "B at Mesa</a>" in page
    assert "differ in: feed, bands.</b> These values are those of 2 of the 3" in page


def test_a_second_model_replaces_the_first_but_not_what_was_typed(engineer):
    first = stored(**ACME)
    second = stored(name="Big", model="380", diameter_m=3.8, frequency_mhz=6175, gain_dbi=46)
    shown = ACME | {"diameter_m": "2.4", "frequency_mhz": "14250", "gain_dbi": "49"}
    shown |= {"power_w": "8", "feed_diameter_m": "0.15"}
    texts, bands, _ = filled(engineer, second.pk, first.pk, **shown)
    assert (texts["manufacturer"], texts["model"], texts["diameter_m"]) == ("", "380", "3.8")
    assert (texts["feed_diameter_m"], bands) == ("0.15", [("6175", "46", "8")])


@pytest.mark.parametrize("example", ["", "999", "x", "9" * 30])
def test_without_a_model_nothing_is_filled_or_lost(engineer, example):
    stored(**ACME)
    texts, _, page = filled(engineer, example)
    assert (texts["name"], texts["model"], "Nothing was filled in" in page) == ("New", "", True)
