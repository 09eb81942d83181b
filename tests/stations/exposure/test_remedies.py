from stations.exposure import calculate_site
from stations.exposure.remedies import remedies, site_remedies
from tests.support.stations import result, studied

TRUCK = {"diameter_m": 1.2, "feed_diameter_m": 0.06, "gain_dbi": 43.2, "power_w": 440}
TRUCK |= {"min_elevation_deg": 20, "center_height_m": 3.5}
MEASURED = "a measured level of 1 mW/cm² or less"


def ways(**texts):
    station = studied(**texts)
    return [remedy.ways for remedy in remedies(station.record.as_input(), station.result)]


def test_a_truck_is_told_each_way_out():
    assert ways(**TRUCK, public_distance_m=6) == [
        ("the public at 41.05 m or more", "the envelope rule", MEASURED)
    ]
    assert ways(**TRUCK, public_distance_m=3)[0][1] == (
        "the envelope rule with the public at 4.08 m or more"
    )


def test_the_elevation_that_would_clear_the_public():
    # 2.4/sin α − 0.2/tan α is 10.60 m at 12°, and 9.80 m at 13°.
    assert ways(public_distance_m=10) == [
        ("the public at 25.26 m or more", "a minimum elevation of 13° or more", MEASURED)
    ]


def test_a_station_that_complies_needs_none():
    assert ways() == []


def test_a_site_is_told_the_distance_that_would_do():
    # 0.6/sin 10° + 0.5/tan 10° = 6.291 m
    panel = {"antenna_type": "panel", "shape": "rectangular", "major_m": 0.6, "minor_m": 0.6}
    panel |= {"diameter_m": "", "gain_dbi": "", "efficiency": 0.75, "power_w": 0.85}
    four = [result(**panel, min_elevation_deg=10, center_height_m=1.5, public_distance_m=0)] * 4
    (remedy,) = site_remedies(four, calculate_site(four))
    assert remedy.ways == ("the public at 6.30 m or more from every antenna", MEASURED)
