"""Every sentence follows from the study."""

import pytest

from reports.exhibits import exhibit_html
from stations.sheets.reader import read_sheet
from stations.subjects import StudiedStation, sites_of
from tests.support import cases
from tests.support.documents import text_of
from tests.support.stations import ARC, FENCED, NEVADA, studied

COMPLIES = "complies with 47 CFR 1.1310"
CLAIMS = {
    "signs": "Signs are posted",
    "access_control": "Access is controlled",
    "training": "Workers are trained",
    "out_of_reach": "is mounted out of reach",
    "shutdown": "is shut down before",
    "interlock": "An interlock holds",
    "barriers": "Barriers mark",
    "warning_light": "warning light",
    "mute_zones": "Transmission stops",
}
TRUCK = {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "min_elevation_deg": 20}


def words(**texts):
    return text_of(exhibit_html(studied(**texts)))


@pytest.mark.parametrize("code", ["", *CLAIMS])
def test_only_selected_measures_are_claimed(code):
    text = words(measures=code)
    assert [each for each, claim in CLAIMS.items() if claim in text] == ([code] if code else [])


def test_compliance_is_stated_only_where_the_study_allows_it():
    for entry in read_sheet((cases.FOLDER / "worked.csv").read_bytes()).entries:
        subject = StudiedStation.from_record(entry.record)
        text = text_of(exhibit_html(subject))
        assert (COMPLIES in text, "DRAFT" in text) == (subject.compliant, not subject.compliant)
        assert not any(finding.message in text for finding in subject.result.findings)


def test_a_draft_says_what_it_lacks():
    assert "Still needed: posted signs." in words(measures="access_control training shutdown")


def test_the_keep_out_is_a_condition_unless_the_public_distance_is_known():
    condition = "provided that the public stays outside the keep-out of 25.26 m (82.9 ft)"
    assert condition in words()
    assert "provided that" not in words(public_distance_m=30)


def test_a_survey_that_compliance_rests_on_is_cited():
    assert "and the site survey (Report 12), the station" in words(
        **TRUCK, power_w=600, survey="Report 12"
    )


def test_assumptions_and_a_presumed_feed_are_stated():
    text = words()
    assert "at least 5° (assumed)" in text
    assert "2.2 m above the ground (assumed)" in text
    assert "presumed to exceed both limits" in text
    given = words(**NEVADA, **ARC, center_height_m=3, feed_diameter_m=0.1)
    assert "assumed" not in given
    assert "presumed" not in given
    assert "Eastern 60° W 110.21° 14.56° Western 143° W 214.21° 38.65°" in given


def test_conventions_are_named_and_a_strict_value_only_where_it_matters():
    # 2P/A is 4.42 mW/cm² at 100 W, and 4P/A twice that.
    text = words(surface_factor=2, wavelength_m=0.021)
    assert "taken as 2P/A" in text
    assert "rounded, to 0.021 m" in text
    assert "by the strict value of 8.84 mW/cm²" in text
    assert "strict value" not in words(surface_factor=2, power_w=1)
    assert "strict" not in words()


def test_a_keep_out_that_the_strict_calculation_sets_says_so():
    # 43.2 dBi implies η = 0.6507: 16 × 0.6507 × 600 W / (π × 1.2²) / 100 = 1.381 mW/cm²
    text = words(diameter_m=1.2, gain_dbi=43.2, efficiency=0.5, power_w=600, min_elevation_deg=30)
    assert "by the strict calculation 138.1%, times" in text


def test_a_density_just_over_the_limit_does_not_print_as_the_limit():
    # P/A is 1 mW/cm² at 45.2389 W.
    assert "10.001 W/m² = 1.0001 mW/cm²" in words(power_w=45.2435)


def test_several_bands_each_get_their_calculation_and_a_table_of_shares():
    text = words(bands=[{}, {"frequency_mhz": 6175, "gain_dbi": 42, "power_w": 50}])
    assert "Band 2: 6,175 MHz" in text
    assert "Antenna to ground 221.0% 110.5% 331.6% 66.3%" in text


def site_words(*stations):
    return text_of(exhibit_html(sites_of(stations)[0]))


def test_a_site_states_method_and_limits_once_and_leaves_retired_stations_out():
    text = site_words(studied(name="A"), studied(name="B"), studied(name="Old", status="retired"))
    assert text.count("There are two tiers") == text.count(COMPLIES) == 1
    assert "Antenna 2: B" in text
    assert "Old" not in text
    assert "their place on the plan is arbitrary" in text


@pytest.mark.parametrize("survey", ["", "none", "Report 12"])
def test_a_site_over_the_limit_calls_for_measurement_unless_it_was_surveyed(survey):
    text = site_words(*(studied(name=n, **TRUCK, power_w=250, survey=survey) for n in "AB"))
    assert "114.9% of the public limit" in text
    assert (COMPLIES in text) == (survey == "Report 12") == ("calls for measurement" not in text)


def test_one_draft_makes_the_site_a_draft():
    text = site_words(studied(name="A"), studied(name="B", measures=FENCED.replace("signs", "")))
    assert "B: posted signs." in text
    assert COMPLIES not in text
