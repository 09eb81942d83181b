"""Every sentence follows from the study."""

import re

import pytest

from reports.documents.exhibits import exhibit_html
from stations.sheets.reader import read_sheet
from stations.studied import StudiedStation, sites_of
from tests.support import cases
from tests.support.documents import text_of
from tests.support.stations import ARC, FENCED, NEVADA, studied

COMPLIES = "complies with 47 CFR 1.1310"
# What an operating station says, and what a planned one does.
CLAIMS = {
    "signs": ("Signs are posted", "Signs will be posted"),
    "access_control": ("Access is controlled", "Access will be controlled"),
    "training": ("Workers are trained", "Workers will be trained"),
    "out_of_reach": ("is mounted out of reach", "will be mounted out of reach"),
    "shutdown": ("is shut down before", "will be shut down before"),
    "interlock": ("An interlock holds", "An interlock will hold"),
    "barriers": ("Barriers mark", "Barriers will mark"),
    "warning_light": ("warning light is lit", "warning light will be lit"),
    "mute_zones": ("stops when the antenna points", "will stop when the antenna points"),
    "label": ("carries an RF warning label", "will carry an RF warning label"),
    "professional_install": ("is placed by a trained installer", "A trained installer will"),
    "enclosed": ("cover keeps people", "cover will keep people"),
    "blockage_shutoff": ("stops when anything enters", "will stop when anything enters"),
}
UNFILED = (
    "carried inward",
    "rounds up to",
    "signer answers",
    "failure into a pass",
    "own extension",
    "lights the",
)
TRUCK = {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "min_elevation_deg": 20}


def words(**texts):
    return text_of(exhibit_html(studied(**texts)))


@pytest.mark.parametrize("status", ["operating", "planned"])
@pytest.mark.parametrize("code", ["", *CLAIMS])
def test_only_selected_measures_are_claimed_and_a_planned_station_promises_them(code, status):
    text = words(measures=code, status=status, center_height_m=9)
    made = [claim for pair in CLAIMS.values() for claim in pair if claim in text]
    assert made == ([CLAIMS[code][status == "planned"]] if code else [])


def test_out_of_reach_is_not_stated_where_it_does_not_count():
    assert "mounted out of reach" not in words(measures="signs out_of_reach", center_height_m=1.5)


def test_compliance_is_stated_only_where_the_study_allows_it():
    for entry in read_sheet((cases.FOLDER / "worked.csv").read_bytes()).entries:
        subject = StudiedStation.from_record(entry.record)
        text = text_of(exhibit_html(subject))
        assert (COMPLIES in text, "DRAFT" in text) == (subject.compliant, not subject.compliant)
        assert not any(finding.message in text for finding in subject.result.findings)
        assert not any(phrase in text for phrase in UNFILED)
        assert not re.search(r"\dE[-−+]\d|None|[$^]", text)


def test_a_draft_says_what_it_lacks():
    assert "Still needed: posted signs." in words(measures="access_control training shutdown")


def test_the_keep_out_is_a_condition_unless_the_public_distance_is_known():
    condition = "the public stays outside the keep-out of 25.26 m (82.9 ft)"
    assert words().count(condition) == 1
    assert condition not in words(public_distance_m=30)


def test_a_survey_in_words_or_one_that_has_lapsed_is_not_relied_on():
    assert "Report 12" not in words(**TRUCK, power_w=600, survey="Report 12")
    text = words(**TRUCK, power_w=600, survey="Report 12", survey_mw_cm2=0.05, survey_lapsed="yes")
    assert "has changed since its survey (Report 12), so the conclusion does not rest on it" in text
    assert "0.05" not in text


def test_a_station_states_its_sites_total_and_conditions():
    site = sites_of(studied(name=n, **TRUCK, power_w=250) for n in "AB")[0]
    text = text_of(exhibit_html(site.stations[0]))
    assert "The site’s 2 antennas are assessed together" in text
    assert "the site keep-out of 41.07 m" in text  # where the far field starts: 0.6 × 1.2²/λ
    assert "Other licensees’ transmitters are not included" in text


def test_scan_power_control_and_a_band_above_the_table_are_stated():
    text = words(antenna_type="panel", max_scan_deg=60, power_control_db=10)
    assert "Scan from broadside s 60°" in text
    assert "Average power in a fade" in text
    assert "states no limit above 100,000" in words(frequency_mhz="113 GHz", gain_dbi=66)


def test_assumptions_and_a_presumed_feed_are_stated():
    text = words()
    assert "Minimum elevation α, assumed 5°" in text
    assert "Center above the ground H, assumed 2.2 m" in text
    assert "presumed to exceed both limits" in text
    given = words(**NEVADA, **ARC, center_height_m=3, feed_diameter_m=0.1)
    assert "assumed" not in given
    assert "presumed" not in given
    assert "60° W (true azimuth 110.21°, elevation 14.56°) to 143° W (214.21°, 38.65°)" in given


def test_conventions_are_named_and_a_strict_value_only_where_it_matters():
    # 2P/A is 4.42 mW/cm² at 100 W, and 4P/A twice that.
    text = words(surface_factor=2, wavelength_m=0.021)
    assert "Surfaces take 2P/A, not 4P/A" in text
    assert "λ, rounded 0.021 m" in text
    assert "4.42 strict: 8.84 Potential hazard, margin −7.84 Potential hazard, margin −3.84" in text
    assert "strict:" not in words(surface_factor=2, power_w=1)
    assert "strict" not in words()


def test_a_keep_out_that_the_strict_calculation_sets_says_so():
    # 43.2 dBi implies η = 0.6507: 16 × 0.6507 × 600 W / (π × 1.2²) / 100 = 1.381 mW/cm²
    text = words(diameter_m=1.2, gain_dbi=43.2, efficiency=0.5, power_w=600, min_elevation_deg=30)
    assert "It takes η = 0.6507, G = 20,893" in text
    assert "20 dB rule: 1,380.7/100 = 13.81 W/m². That is 138.1% of the limit" in text


def test_a_density_just_over_the_limit_does_not_print_as_the_limit():
    # P/A is 1 mW/cm² at 45.2389 W.
    assert "= 10.001 1.0001 Potential hazard" in words(power_w=45.2435)


def test_several_bands_each_get_their_calculation_and_a_table_of_shares():
    text = words(bands=[{}, {"frequency_mhz": 6175, "gain_dbi": 42, "power_w": 50}])
    assert "Frequency f 14,250 MHz 6,175 MHz" in text
    assert "Antenna to ground P/A 3.32 Potential hazard, margin −2.32 Satisfies limit" in text
    assert "Antenna to ground P/A 2.21 (221.0%) 1.11 (110.5%)" in text


def site_words(*stations):
    return text_of(exhibit_html(sites_of(stations)[0]))


def test_a_site_states_method_and_limits_once_and_leaves_retired_stations_out():
    text = site_words(studied(name="A"), studied(name="B"), studied(name="Old", status="retired"))
    assert text.count("sets two limits") == text.count(COMPLIES) == 1
    assert text.index(COMPLIES) < text.index("Signature") < text.index("Appendix")
    assert "Formula Antennas 1, 2 Diameter D 2.4 m Aperture area" in text
    assert "Old" not in text
    assert "their place on the plan is arbitrary" in text


@pytest.mark.parametrize(("survey", "level"), [("", ""), ("yes", ""), ("Report 12", 0.4)])
def test_a_site_over_the_limit_is_a_draft_unless_it_was_measured(survey, level):
    texts = {"power_w": 250, "public_distance_m": 9, "survey": survey, "survey_mw_cm2": level}
    text = site_words(*(studied(name=n, **TRUCK, **texts) for n in "AB"))
    assert "114.9%" in text
    assert (COMPLIES in text) == bool(level) == ("or a measured level" not in text)


def test_one_draft_makes_the_site_a_draft():
    text = site_words(studied(name="A"), studied(name="B", measures=FENCED.replace("signs", "")))
    assert "“B”: posted signs." in text
    assert COMPLIES not in text


def test_a_measured_survey_says_what_the_conclusion_rests_on():
    survey = {"power_w": 600, "survey": "Report 12", "survey_mw_cm2": 0.05}
    # 0.6/sin 20° + (2 − 1.6)/tan 20° = 2.853 m
    assert "at the height of a person out to 2.86 m" in words(**TRUCK, **survey)
    text = words(**TRUCK, **survey, center_height_m=3.5)
    assert "rests on measurement" in text
    assert "(Report 12) found at most 0.05 mW/cm², against a limit of 1 mW/cm²" in text
    over = words(**TRUCK, power_w=600, survey="Report 12", survey_mw_cm2=1.3)
    assert "rests on measurement" not in over
    assert "found 1.3 mW/cm² where the public can go, which exceeds" in over


def test_the_envelope_rule_is_stated_only_where_it_is_chosen():
    assert "rely on the antenna meeting the sidelobe envelope" in words(off_axis_rule="envelope")
    assert "nvelope rule" not in words()


def test_a_tracking_antenna_has_no_front():
    assert "Wherever it can point" in words(roof_height_m=10)
    assert "Wherever" not in words(roof_height_m=10, tracking="yes")


def test_what_filed_studies_have():
    text = words()
    assert "Report and Order FCC 96-326" in text
    assert "The applicant is responsible for keeping exposure within" in text
    assert "2.21 Potential hazard, margin −1.21 Satisfies limit, margin 2.79" in text
    assert "Area of potential hazard" in text


def test_one_satellite_is_not_an_arc():
    text = words(**NEVADA, arc_east_deg="60 W", arc_west_deg="60 W")
    assert "The satellite, at 60° W, is seen at a true azimuth of 110.21°" in text
    assert not re.search(r"\barc\b", text, re.IGNORECASE)


def test_a_beam_that_complies_has_no_safe_distance():
    text = words(power_w=1)
    assert "Public safe distance any The whole main beam satisfies the limit." in text
    assert not re.search(r"(?<![\d.])0 m\b", text)


def test_a_high_antenna_has_no_table_of_clearances():
    text = words(center_height_m=30)
    assert "so its clearance is zero" in text
    assert "Clearance for an object" not in text


def test_a_size_in_feet_is_printed_as_it_was_given():
    text = words(diameter_m="8 ft")
    assert "Diameter D 2.438 m (8 ft)" in text
    assert "2.4384" not in text


def test_the_power_that_follows_from_schedule_b():
    # 69 dBW less 49 dBi is 100 W.
    assert "flange P = 10EIRP/10/G 100 W" in words(power_w="", schedule_b_eirp_dbw=69)
    assert "flange P, from Schedule B 80 W" in words(power_w="", schedule_b_power_w=80)


def test_a_keep_out_never_prints_as_longer_than_a_public_distance_that_clears_it():
    text = words(public_distance_m=25.252)
    assert "no closer than 25.25 m." in text
    assert "Public keep-out on the ground 25.25 m Wherever" in text


def test_a_users_text_stays_text():
    page = exhibit_html(studied(name='$x_y "<i>&nbsp;W/m²'))
    assert 'data-head="$x_y &quot;&lt;i&gt;&amp;nbsp;W/m² at Mesa"' in page
    assert '$x_y "<i>&nbsp;W/m² at Mesa' in text_of(page)


def test_an_antenna_within_the_limits_does_not_deny_its_sites_keep_out():
    # The surface of each is at 4 × 0.85 W/0.36 m² = 0.944 mW/cm², and four make 377.8%.
    panel = {"antenna_type": "panel", "diameter_m": "", "shape": "rectangular", "gain_dbi": ""}
    panel |= {"major_m": 0.6, "minor_m": 0.6, "efficiency": 0.75, "power_w": 0.85}
    text = site_words(*(studied(name=name, **panel, public_distance_m=0) for name in "ABCD"))
    assert "together can reach 377.8% of the public limit" in text
    assert COMPLIES not in text
    assert "No measure is required" not in text
    assert text.count("The antenna alone requires no measure") == 1  # the four are of one kind


def test_a_site_keep_out_of_nothing_is_not_asked_for():
    # Outside their own keep-outs, the two dishes add up to 11% of the limit.
    text = site_words(*(studied(name=name, public_distance_m=5) for name in "AB"))
    assert "the public kept outside every keep-out" in text
    assert "site keep-out of" not in text


def test_a_survey_that_cannot_settle_the_beam_sets_no_keep_out_aside():
    survey = {"survey": "Report", "survey_mw_cm2": 0.1, "min_elevation_deg": 2}
    low, high = (
        site_words(*(studied(name=name, **survey, center_height_m=center) for name in "AB"))
        for center in (1.5, 9)
    )
    assert ("takes the place" in low, "takes the place" in high) == (False, True)


def test_a_confined_excess_is_named_and_needs_no_keep_out():
    # Filed study E, with its lower rim well above a person.
    study = {"diameter_m": 13, "frequency_mhz": 2050, "gain_dbi": 46.5, "power_w": 200}
    text = words(**study, feed_diameter_m=0.104, center_height_m=8.6)
    assert "The excess is confined to the feed aperture." in text
    assert "As a precaution" in text
    assert "for information only" in text
    assert "A keep-out K" not in text


def test_a_warning_distance_in_front_of_a_large_aperture_has_its_equation():
    # 9/(2 sin 20°) + (2 − 5.5)/tan 20° = 3.541 m
    text = words(diameter_m=9, gain_dbi=60, feed_diameter_m=0.1, min_elevation_deg=20)
    assert "92×sin 20° + 2−5.5tan 20° = 3.55 m" in text
    assert "of the warning level" in text
