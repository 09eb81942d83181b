"""The edges of the rules, with values from the rules themselves."""

import pytest

from stations.exposure import calculate_site
from stations.exposure.rules.envelope import envelope_dbi
from stations.exposure.rules.limits import category, limits_mw_cm2
from tests.support.stations import ARC, FENCED, NEVADA, reading, result

TRUCK = {"diameter_m": 1.2, "gain_dbi": 43.2, "power_w": 600, "min_elevation_deg": 20}


@pytest.mark.parametrize(
    ("mhz", "controlled", "uncontrolled"), [(300, 1, 0.2), (900, 3, 0.6), (1500, 5, 1), (1e5, 5, 1)]
)
def test_limits_of_47_cfr_1_1310(mhz, controlled, uncontrolled):
    assert limits_mw_cm2(mhz) == {"controlled": controlled, "uncontrolled": uncontrolled}


@pytest.mark.parametrize(
    ("public", "expected"), [(1, 1), (1.001, 2), (5, 2), (5.001, 3), (50, 3), (50.01, 4)]
)
def test_a_value_equal_to_a_limit_stays_in_the_lower_category(public, expected):
    assert category({"uncontrolled": public, "controlled": public / 5}) == expected


@pytest.mark.parametrize(
    ("mhz", "angle", "dbi"),
    [
        (14250, 10, 7),
        (14250, 19.2, 0),
        (29000, 7, 10.87),
        (29000, 9.2, 10.9),
        (25000, 10, 10),
        (29000, 20, 3),
        (6000, 48, -10.03),
        (6000, 49, -10),
    ],
)
def test_envelope_of_47_cfr_25_209(mhz, angle, dbi):
    assert envelope_dbi(mhz, angle) == pytest.approx(dbi, abs=0.005)


def test_look_angles_from_nevada():
    angles = [(a.azimuth_deg, a.elevation_deg) for a in result(**NEVADA, **ARC).arc]
    assert [(round(a, 2), round(e, 2)) for a, e in angles] == [(110.21, 14.56), (214.21, 38.65)]


@pytest.mark.parametrize(
    ("texts", "compliant"),
    [
        ({"measures": FENCED}, True),
        ({"measures": "signs access_control training interlock"}, True),
        ({"measures": "signs access_control training"}, False),
        ({"measures": "signs access_control shutdown"}, False),
        ({"measures": "access_control training shutdown"}, False),
        ({"measures": "signs out_of_reach shutdown"}, False),
        ({"measures": "signs out_of_reach shutdown", "center_height_m": 9}, True),
        # 2.4/sin 5° − 0.2/tan 5° = 25.251 m
        ({"public_distance_m": 25.26}, True),
        ({"public_distance_m": 25.25}, False),
        ({"measures": "label professional_install shutdown", "power_w": 2}, True),
        ({"measures": "label professional_install shutdown"}, False),
        ({"measures": "label blockage_shutoff shutdown", "power_w": 40}, True),
        ({"measures": "label blockage_shutoff shutdown"}, False),
        (TRUCK, True),  # on the condition of its keep-out
        (TRUCK | {"public_distance_m": 10}, False),
        (TRUCK | {"public_distance_m": 10, "survey": "Report 12 of May 2026"}, False),
        (TRUCK | {"public_distance_m": 400}, True),
    ],
)
def test_when_compliance_may_be_stated(texts, compliant):
    assert result(**texts).compliant is compliant


@pytest.mark.parametrize(
    ("texts", "field"),
    [
        ({"frequency_mhz": 299}, "frequency_mhz"),
        ({"frequency_mhz": 300_001}, "frequency_mhz"),
        ({"diameter_m": 0.09}, "diameter_m"),
        ({"diameter_m": 0.5, "frequency_mhz": 400}, "diameter_m"),
        ({"shape": "elliptical", "diameter_m": "", "major_m": 2, "minor_m": 3}, "minor_m"),
        ({"power_w": 0}, "power_w"),
        ({"power_w": "1.1 MW"}, "power_w"),
        ({"gain_dbi": ""}, "gain_dbi"),
        ({"gain_dbi": 52}, "gain_dbi"),
        ({"gain_dbi": 40}, "gain_dbi"),
        ({"efficiency": 0.09}, "efficiency"),
        ({"feed_diameter_m": 2.4}, "feed_diameter_m"),
        ({"feed_side_m": 2.2}, "feed_side_m"),
        ({"subreflector_diameter_m": 50.8}, "subreflector_diameter_m"),
        ({"line_loss_db": -1}, "line_loss_db"),
        ({"radome_loss_db": 11}, "radome_loss_db"),
        ({"carriers": 1001}, "carriers"),
        ({"carriers": 1.5}, "carriers"),
        ({"duty_cycle": 0}, "duty_cycle"),
        ({"min_elevation_deg": 0.9}, "min_elevation_deg"),
        (ARC, "arc_east_deg"),
        (NEVADA | {"arc_east_deg": "60 W"}, "arc_west_deg"),
        (NEVADA | ARC | {"arc_east_deg": "60 E"}, "arc_east_deg"),
        ({"object_height_m": -1}, "object_height_m"),
        ({"wavelength_m": 0.21}, "wavelength_m"),
        ({"gain_dbi": "", "efficiency": 0.25, "far_field_rule": "efficiency"}, "far_field_rule"),
        ({"roof_height_m": -1}, "roof_height_m"),
        ({"roof_height_m": 3, "center_height_m": 3}, "roof_height_m"),
        ({"survey_mw_cm2": 0.1}, "survey_mw_cm2"),
        ({"power_w": ""}, "power_w"),
        ({"power_w": "", "schedule_b_power_w": 50, "carriers": 2}, "carriers"),
        ({"power_w": "", "schedule_b_eirp_dbw": 60, "line_loss_db": 1}, "line_loss_db"),
        ({"power_w": "", "schedule_b_eirp_dbw": 110}, "schedule_b_eirp_dbw"),
        ({"bands": [{}] * 13}, "frequency_mhz"),
    ],
)
def test_refusal_names_its_field(texts, field):
    assert [error.field for error in reading(**texts).errors] == [field]


@pytest.mark.parametrize(
    ("texts", "code"),
    [
        ({"min_elevation_deg": 4.9}, "low_elevation"),
        ({"feed_diameter_m": 0.61}, "feed_large"),
        ({"schedule_b_power_w": 103}, "schedule_b_mismatch"),
        ({"schedule_b_eirp_dbw": 69.11}, "schedule_b_mismatch"),
        ({"latitude": "39 N", "longitude": "119 E"}, "longitude_doubtful"),
        ({"center_height_m": 4.3}, "roof_unstated"),
        ({"measures": f"{FENCED} out_of_reach", "center_height_m": 3.1}, "within_reach"),
    ],
)
def test_finding(texts, code):
    just_inside = {"min_elevation_deg": 5, "feed_diameter_m": 0.6, "duty_cycle": 0.6}
    just_inside |= {"schedule_b_power_w": 102, "schedule_b_eirp_dbw": 69.1}
    assert not result(**just_inside).findings
    assert [finding.code for finding in result(**just_inside | texts).findings] == [code]


def test_antennas_that_each_pass_off_axis_can_fail_together():
    # Off axis: 16 × 0.65 × 250 W / (π × 1.2² m²) / 100 = 0.5747 mW/cm²
    one = result(**TRUCK | {"gain_dbi": "", "efficiency": 0.65, "power_w": 250})
    assert one.compliant
    assert calculate_site([one]).compliant
    both = calculate_site([one, one])
    assert both.off_axis_share_of_limit["uncontrolled"] == pytest.approx(1.1494, abs=1e-4)
    assert (both.standing, "site_keep_out" in both.conditions) == ("complies", True)
    near = result(
        **TRUCK | {"gain_dbi": "", "efficiency": 0.65, "power_w": 250}, public_distance_m=9
    )
    assert (near.standing, calculate_site([near, near], "Report 12").standing) == (
        "complies",
        "over_limit",
    )
    # In the far field, twice the power reaches √2 as far.
    expected = one.safe_distance_m["uncontrolled"] * 2**0.5
    assert both.combined_safe_distance_m["uncontrolled"] == pytest.approx(expected)


def test_a_site_names_the_stations_over_five_percent():
    # 16 × 0.65 × P / (π × 2.4²) / 100 is 0.05 mW/cm² at 87.0 W
    stations = [result(gain_dbi="", efficiency=0.65, power_w=watts) for watts in (86, 88)]
    assert [part.named for part in calculate_site(stations).parts] == [False, True]


def test_the_strict_calculation_keeps_the_power_that_gives_the_eirp():
    # 67 dBW less 47 dBi is 100 W, though an efficiency of 0.65 would give 49.2 dBi.
    found = result(power_w="", schedule_b_eirp_dbw=67, gain_dbi=47, efficiency=0.65)
    assert found.strict_bands[0].gain_dbi == pytest.approx(49.21, abs=0.01)
    assert found.strict_bands[0].flange_power_w == pytest.approx(100)
    assert result(power_w="", schedule_b_eirp_dbw=67, schedule_b_power_w=50).bands[
        0
    ].flange_power_w == pytest.approx(50)
