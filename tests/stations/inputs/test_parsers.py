import pytest

from stations.exposure.antenna.measures import MEASURES
from stations.inputs.choices import MEASURE_HINTS
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.vocabulary import FIELDS
from stations.models import Station
from tests.support import cases

# A phrase that the message must hold, for each reason that the cases give.
ADVICE = {
    "over 100 m": "235 cm",
    "not a length": "not a length",
    "under 300 MHz": "14.25 GHz",
    "wider than 15%": "wider than 15%. Enter a band for each",
    "an EIRP": "Schedule B EIRP",
    "above sea level": "height above the ground",
    "ask whether dBW or dBm": "dBW or dBm",
    "watts cannot be negative": "-12.6 dBW",
    "a density": "total",
    "not a number": "not a number",
    "looks like a ratio": "45.9 dBi",
    "ask for E or W": "E or W",
    "minutes over 59": "minutes over 59",
    "looks like a longitude": "looks like a longitude",
}


def read(field, text, state=""):
    code = FIELDS["state"].read(state, Context())[0]
    return FIELDS[field].read(text, Context(state=code))[0]


@pytest.mark.parametrize(
    "case", cases.rows("typed.csv"), ids=lambda c: f"{c['field']} {c['typed']}"
)
def test_values_as_people_type_them(case):
    arguments = case["field"], case["typed"], case["state"]
    if reason := case["refused_because"]:
        with pytest.raises(ParseError, match=ADVICE[reason.partition(":")[0]]):
            read(*arguments)
    else:
        expected = pytest.approx(float(case["read_as"]), abs=1e-6) if case["read_as"] else None
        assert read(*arguments) == expected


@pytest.mark.parametrize(
    ("field", "text", "state", "value"),
    [
        ("diameter_m", "7' 6\"", "", 2.286),
        ("diameter_m", "2400mm", "", 2.4),
        ("diameter_m", "0,980", "", 0.98),
        ("diameter_m", "2.4\u00a0m", "", 2.4),
        ("diameter_m", "7 1/2 ft", "", 2.286),
        ("diameter_m", "7½'", "", 2.286),
        ("feed_diameter_m", '2-1/4"', "", 0.05715),
        ("feed_diameter_m", "3/4 in", "", 0.01905),
        ("center_height_m", "9.14 m / 30.0 ft", "", 9.14),
        ("power_w", "100 W = 20 dBW", "", 100.0),
        ("power_w", "100*", "", 100.0),
        ("line_loss_db", "1²", "", 1.0),
        ("gain_dbi", "49.2 dBi ¹", "", 49.2),
        ("min_elevation_deg", "5.5° / 5.0°", "", 5.0),
        ("latitude", "39° 31' 46.2\" N LAT.", "", 39.5295),
        ("longitude", "W. Long. 119 45", "", -119.75),
        ("power_w", "1 500 W", "", 1500),
        ("power_w", "1,250.5", "", 1250.5),
        ("power_w", "−10 dBW", "", 0.1),
        ("duty_cycle", "50 %", "", 0.5),
        ("longitude", "240", "NV", -120),
        ("longitude", "149.9", "AK", -149.9),
        ("longitude", "174.1 E", "AK", 174.1),
        ("longitude", "170.7", "American Samoa", -170.7),
        ("longitude", "145.7", "MP", 145.7),
        ("longitude", "10.5", "", 10.5),
        ("latitude", "39°09′43.2″N", "", 39.162),
        ("longitude", "-1.1976242E+02", "", -119.76242),
        ("arc_west_deg", "+172", "", 172),
        ("study_date", "8/18/2026", "", "2026-08-18"),
        ("study_date", "August 18, 2026", "", "2026-08-18"),
        ("study_date", "18-Aug-26", "", "2026-08-18"),
        ("simultaneous", "FALSE", "", False),
        ("simultaneous", "Y", "", True),
        ("diameter_m", '0.48 m (19")', "", 0.48),
        ("diameter_m", "8-foot dish", "", 2.4384),
        ("ground_elevation_m", "10 ft AMSL", "", 3.048),
        ("ground_elevation_m", "1,500 m (above sea level)", "", 1500.0),
        ("center_height_m", "10 ft (3 m) A.G.L.", "", 3.048),
        ("power_w", "400 W max", "", 400.0),
        ("power_w", "100 W (20 dBW)", "", 100.0),
        ("schedule_b_eirp_dbw", "54.3 dBW EIRP", "", 54.3),
        ("frequency_mhz", "5925 to 6425", "", 6175.0),
        ("frequency_mhz", "14.0GHz-14.5GHz", "", 14250.0),
        ("frequency_mhz", "14,0-14,5", "", 14250.0),
        ("frequency_mhz", "1450 MHz - 1.55 GHz", "", 1450.0),
        ("line_loss_db", "n/a", "", 0),
        ("longitude", "1194849.7W", "", -119.813806),
        ("longitude", "119W 48 49.7", "", -119.813806),
        ("antenna_type", "dish", "", "reflector"),
        ("antenna_type", "Gregorian", "", "cassegrain"),
        ("antenna_type", "phased array", "", "panel"),
        ("state", "new mexico", "", "NM"),
        ("measures", "Shutdown, access control", "", "access_control shutdown"),
    ],
)
def test_their_kin(field, text, state, value):
    assert read(field, text, state) == (pytest.approx(value) if type(value) is float else value)


@pytest.mark.parametrize(
    ("field", "text", "state"),
    [
        ("longitude", "174.1", "AK"),
        ("longitude", "-119 E", ""),
        ("power_w", "5 mw", ""),
        ("power_w", "200\n100", ""),
        ("frequency_mhz", "14\n250", ""),
        ("power_w", "40 100", ""),
        ("power_w", "10³", ""),
        ("power_w", "200 W / 100 W", ""),
        ("diameter_m", "4.5 m²", ""),
        ("diameter_m", "2/3 m", ""),
        ("latitude", "39.5 N LONG.", ""),
        ("power_w", "1e999", ""),
        ("power_w", "inf", ""),
        ("diameter_m", "2.4.1", ""),
        ("diameter_m", "2.4 x 1.8", ""),
        ("diameter_m", "2.4 m (4 ft)", ""),
        ("ground_elevation_m", "10 m AGL", ""),
        ("power_w", "400 W min", ""),
        ("gain_dbi", "47.6 dBi (Rx)", ""),
        ("frequency_mhz", "14.5 - 14.0 GHz", ""),
        ("latitude", "393146.2", ""),
        ("latitude", "396146.2N", ""),
        ("study_date", "18/8/2026", ""),
        ("measures", "fence", ""),
        ("name", "x" * 121, ""),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(field, text, state):
    with pytest.raises(ParseError):
        read(field, text, state)


def test_an_assumption_is_reported():
    assert "gigahertz" in FIELDS["frequency_mhz"].read("14.25", Context())[1]
    assert "center" in FIELDS["frequency_mhz"].read("14-14.5", Context())[1]
    assert "low end" in FIELDS["frequency_mhz"].read("401-403", Context())[1]
    assert "footnote" in FIELDS["line_loss_db"].read("1²", Context())[1]
    assert FIELDS["frequency_mhz"].read("14250", Context()) == (14250, "")


def test_a_range_that_ends_ten_times_too_high_is_called_a_slip():
    with pytest.raises(ParseError, match="145,000 MHz may be a slip for 14,500"):
        read("frequency_mhz", "14000 - 145000")


def test_every_measure_has_a_hint_and_all_of_them_fit_their_column():
    assert MEASURE_HINTS.keys() == MEASURES.keys()
    typed = ", ".join(code.replace("_", " ").title() for code in reversed(MEASURES))
    assert read("measures", typed) == " ".join(MEASURES)
    assert len(typed) <= Station._meta.get_field("measures").max_length


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        ("measures", "Blockage shut-off; label", "label blockage_shutoff"),
        ("off_axis_rule", "20 dB", "20_db"),
        ("off_axis_rule", "Envelope", "envelope"),
        ("roof_height_m", "100 ft", 30.48),
        ("roof_height_m", "0", 0),
        ("survey_mw_cm2", "50 µW/cm²", 0.05),
        ("survey_mw_cm2", "50 uW/cm2", 0.05),
        ("tracking", "", False),
    ],
)
def test_the_surroundings_and_the_terminal_measures(field, typed, value):
    assert read(field, typed) == value
