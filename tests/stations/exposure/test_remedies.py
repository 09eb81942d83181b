"""Each way out is typed as it is shown, and must mend what it says that it mends."""

import random
import re
from functools import lru_cache

import pytest

from stations.exposure.surveys import outdates_survey
from stations.studied import sites_of
from tests.support.sites import at, place, with_places
from tests.support.stations import ARC, FENCED, NEVADA, record, studied

TRUCK = {"diameter_m": 1.2, "feed_diameter_m": 0.06, "gain_dbi": 43.2, "power_w": 440}
TRUCK |= {"min_elevation_deg": 20, "center_height_m": 3.5}
MEASURED = "a survey with a measured level of 1 mW/cm² or less"
LOW = {"gain_dbi": 49.2, "power_w": 750, "min_elevation_deg": 10, "center_height_m": 1.8}


def ways(**texts):
    (remedy,) = studied(**texts).remedies
    return remedy.ways


def test_a_truck_is_told_each_way_out():
    found = ways(**TRUCK, public_distance_m=6)
    assert found[:2] == ("the public at 41.05 m (134.7 ft) or more", "the envelope rule")
    assert found[-1] == MEASURED
    assert ways(**TRUCK, public_distance_m=3)[1] == (
        "the envelope rule together with the public at 4.08 m (13.4 ft) or more"
    )


def test_each_way_is_also_the_values_to_fill_in_but_for_a_measurement():
    # 2.4/sin 5° − 0.2/tan 5° = 25.251 m, and the other two are worked in the next test.
    (remedy,) = studied(public_distance_m=10).remedies
    assert tuple(each.text for each in remedy.fills) == remedy.ways
    found = [(f.field, {s.field: s.value for s in f.settings}) for f in remedy.fills]
    assert ("min_elevation_deg", {"min_elevation_deg": 13}) in found
    assert found[0] == ("public_distance_m", {"public_distance_m": 25.26})
    assert found[-1] == ("survey_mw_cm2", {"public_distance_m": 11.49})


def test_a_survey_is_offered_only_with_the_distance_that_clears_the_beam_itself():
    # 2.4/sin α − 0.2/tan α is 10.60 m at 12°, and 9.80 m at 13°. With 1.2 m, 11.48 m at 5°.
    found = ways(public_distance_m=10)
    assert "a minimum elevation of 13° or more" in found
    assert found[-1] == f"the public at 11.49 m (37.7 ft) or more together with {MEASURED}"


def test_a_change_that_lapses_the_survey_that_it_needs_says_so():
    # 1.2/sin 10° + 0.2/tan 10° = 8.045 m
    found = ways(**LOW, public_distance_m=4, survey="Report", survey_mw_cm2=0.02)
    assert found[0].startswith("the public at 8.05 m (26.4 ft) or more together with vouching")
    assert found[1].endswith("or more (the survey will lapse)")


def test_an_arc_is_narrowed_and_a_single_low_satellite_gets_no_elevation():
    # 2.4/sin α − 0.2/tan α is 4.89 m at 27°, where the arc is 42.6° to either side of 119.76° W.
    assert "an arc from 78° W to 143° W" in ways(**NEVADA, **ARC, public_distance_m=5)
    one = ways(**NEVADA, arc_east_deg="60 W", arc_west_deg="60 W", public_distance_m=5)
    assert not [each for each in one if "arc" in each or "elevation" in each]


def test_a_measure_that_would_not_count_is_not_offered():
    assert ways(measures="signs shutdown") == ("access control together with training",)
    assert studied().remedies == ()


def test_a_site_is_told_the_distance_that_would_do():
    # 0.6/sin 10° + 0.5/tan 10° = 6.291 m
    panel = {"antenna_type": "panel", "shape": "rectangular", "major_m": 0.6, "minor_m": 0.6}
    panel |= {"diameter_m": "", "gain_dbi": "", "efficiency": 0.75, "power_w": 0.85}
    four = [studied(**panel, min_elevation_deg=10, center_height_m=1.5, public_distance_m=0)] * 4
    (remedy,) = sites_of(four)[0].remedies
    assert remedy.ways[0] == "the public at 6.30 m (20.7 ft) or more from every antenna"


def test_a_first_distance_does_not_put_the_site_over_the_limit():
    dish = TRUCK | {"power_w": 300, "min_elevation_deg": 10, "center_height_m": 2.7}
    rows = [dish | {"measures": "signs shutdown"}, dish | {"public_distance_m": 3}]
    (site,) = sites_of(studied(**each) for each in rows)
    (remedy,) = site.stations[0].remedies
    (meters,) = re.findall(r"out of reach together with the public at (\S+) m", remedy.text)
    rows[0] |= {"measures": "signs shutdown out_of_reach", "public_distance_m": meters}
    assert (site.standing, unmet(rows)[0].standing) == ("incomplete", "complies")


def test_new_coordinates_are_said_to_lapse_the_survey():
    surveyed = TRUCK | NEVADA | {"survey": "Report", "survey_mw_cm2": 0.05, "datum": "NAD27"}
    path = '{"type": "Point", "coordinates": [-119.76242, 39.17]}'
    (way,) = ways(**surveyed, places=path)
    assert way.endswith("as their datum (the survey will lapse)")


MEASURES = {
    "posted signs": "signs",
    "warning label": "label",
    "access control": "access_control",
    "training": "training",
    "out of reach": "out_of_reach",
    "professional": "professional_install",
    "enclosure": "enclosed",
    "blockage": "blockage_shutoff",
    "shutdown": "shutdown",
    "interlock": "interlock",
}
FIGURE = r"([\d,.]*\d)"
BOXES = {
    "power_w": rf"a power of {FIGURE} W",
    "schedule_b_power_w": rf"Schedule B power of {FIGURE} W",
    "schedule_b_eirp_dbw": r"EIRP of (-?[\d.]+) dBW",
    "min_elevation_deg": rf"minimum elevation of {FIGURE}°",
    "arc_east_deg": r"an arc from (\S+ [EW])",
    "arc_west_deg": r"an arc from \S+ [EW] to (\S+ [EW])",
    "survey_mw_cm2": rf"measured level of {FIGURE} mW",
    "datum": "converted to (NAD83)",
}


def typed(texts, way, unit):
    """The boxes after a reader has done just what the words say, and what the save then does."""
    boxes = BOXES | {"public_distance_m": rf"public at .*?([\d,.]+ {unit})"}
    new = {box: found[1] for box, pattern in boxes.items() if (found := re.search(pattern, way))}
    if percent := re.search(r"([\d.]+)% or less", way):
        new["power_w"] = texts["power_w"] * float(percent[1]) / 100
    if ticked := [code for words, code in MEASURES.items() if words in way]:
        new["measures"] = " ".join([texts["measures"], *ticked])
    if "envelope rule" in way:
        new["off_axis_rule"] = "envelope"
    is_renewed = "survey_mw_cm2" in new or "vouching" in way or "word that" in way
    assert new or is_renewed, way
    if is_renewed:
        return texts | new | {"survey": "Report", "survey_lapsed": "no"}
    before, after = (record(**each).as_input() for each in (texts, texts | new))
    lapses = bool(texts["survey_mw_cm2"]) and outdates_survey(before, after)
    return texts | new | ({"survey_lapsed": "yes"} if lapses else {})


def any_site(pick):
    places = [
        place(f"P{n}", (pick.uniform(-30, 30), pick.uniform(-40, -3)), height_m=pick.choice([0, 9]))
        for n in range(pick.choice([0, 0, 1, 2]))
    ]
    level = pick.choice(["", "", 0.1, 3])
    shared = {
        "survey": "Report",
        "survey_mw_cm2": level,
        "latitude": "38.5 N",
        "longitude": "98.2 W",
    }
    shared |= {"survey_lapsed": pick.choice(["no", "no", "yes"]) if level else "no"}
    shared |= {"datum": pick.choice(["NAD83"] * 4 + ["NAD27"])} | (
        with_places(*places) if places else {}
    )
    count = pick.choice([1, 1, 2, 3])
    size, watts = pick.choice([0.6, 1.2, 2.4, 4.5]), round(10 ** pick.uniform(0, 2.9), 1)
    shared |= {"diameter_m": size, "gain_dbi": "", "efficiency": 0.65, "power_w": watts}
    shared |= pick.choice([{"min_elevation_deg": pick.choice([5, 12, 25])}, ARC])
    shared |= {"off_axis_rule": pick.choice(["20_db", "20_db", "envelope"])}
    if count == 1:
        shared |= pick.choice([{}, {"carriers": 2, "line_loss_db": 1.5}])
        shared |= pick.choice([{}, {}, {"antenna_type": "panel"}, {"feed_diameter_m": 0.08}])
        if "carriers" not in shared and pick.random() < 0.4:
            shared |= {"power_w": "", "schedule_b_eirp_dbw": 62}
            shared |= pick.choice(
                [{}, {"diameter_m": 1.2, "efficiency": "", "schedule_b_power_w": 80}]
            )
    return [
        shared
        | {"name": f"Dish {n}", "center_height_m": size / 2 + pick.choice([0.5, 1, 2.5])}
        | {"public_distance_m": pick.choice(["", 0, 2, 6, 15])}
        | {"measures": " ".join(each for each in FENCED.split() if pick.random() < 0.8)}
        | ({"power_w": watts * pick.choice([1, 1, 0.5])} if count > 1 else {})
        | (at(0, 0) if n else {})
        for n in range(count)
    ]


# Most ways out are typed the same whether the reader takes meters or feet.
studied_once = lru_cache(studied)


def unmet(rows):
    (site,) = sites_of(studied_once(**each) for each in rows)
    over = {place.name for place in site.result.places if not place.complies}
    return site, over | ({"site"} if "public_share" in site.result.lacking else set())


@pytest.mark.parametrize("seed", range(4))
def test_every_way_out_mends_what_it_says(seed):
    pick, tried = random.Random(seed), 0
    for _ in range(30):
        rows = any_site(pick)
        site, _ = unmet(rows)
        for unit in ("m", "ft"):
            for remedy in site.remedies:
                for way in (each for each in remedy.ways if "kept at" not in each):
                    _, left = unmet([typed(each, way, unit) for each in rows])
                    assert (remedy.place or "site") not in left, (rows, way)
                    tried += 1
            for texts, station in zip(rows, site.stations, strict=True):
                for remedy in (each for each in station.remedies if not each.place):
                    for way in remedy.ways:
                        lacking = studied_once(**typed(texts, way, unit)).result.lacking
                        assert remedy.code not in [each.code for each in lacking], (texts, way)
                        tried += 1
    assert tried > 200
