import pytest
from hypothesis import given
from hypothesis import strategies as st

from stations.display import formatting


def value_of(text):
    return float(text.replace(",", "").replace("−", "-").rstrip("%"))


@given(st.floats(1e-6, 1e12))
def test_a_value_that_is_not_zero_never_prints_as_zero(value):
    assert value_of(formatting.level(value)) == pytest.approx(value, rel=0.006, abs=0)


@pytest.mark.parametrize(
    ("value", "text"), [(1.0004, "1.0004"), (5.000002, "5.000002"), (1, "1.00"), (4.2326, "4.23")]
)
def test_a_value_over_a_limit_never_prints_as_equal_to_it(value, text):
    assert formatting.level(value, 1, 5) == text


def test_a_share_over_the_limit_never_prints_as_100_percent():
    assert formatting.percent(1.00004) == "100.004%"


def test_distances_round_up_and_allowed_power_rounds_down():
    assert formatting.distance(25.251).split() == ["25.26", "m", "(82.9", "ft)"]
    assert formatting.sign_distance(25.201).split() == ["83", "ft", "(25.3", "m)"]
    assert formatting.meters_up(0.8 * 3) == "2.40"
    assert formatting.watts_down(41.739) == "41.73"


def test_seconds_carry_into_minutes():
    text = formatting.position((38.999999, -119.762417))
    assert " ".join(text.split()) == "39° 00′ 00.0″ N, 119° 45′ 44.7″ W"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (3.2e-6, "0.00000320"),
        (4e-9, "<\u00a00.000001"),
        (-4e-9, "−0.00000000400"),
        (0.99998, "1.00"),
        (98.684, "98.68"),
        (394.71, "394.7"),
        (7746.86, "7,747"),
        (0, "0.00"),
    ],
)
def test_levels_are_plain_decimals_of_three_or_four_digits(value, text):
    assert formatting.level(value) == text


@pytest.mark.parametrize(
    ("meters", "text"),
    [
        (8 * 0.3048, "2.438 m (8 ft)"),
        (20 * 0.0254, "0.508 m (20 in)"),
        (2.4, "2.4 m"),
        (137.55, "137.55 m"),
        (171.5912, "171.59 m"),
        (1.3125, "1.3125 m"),
        (1e-12, "0 m"),
    ],
)
def test_a_size_given_in_feet_or_inches_shows_them(meters, text):
    assert formatting.size(meters).split() == text.split()


def test_an_estimate_has_five_digits():
    assert formatting.estimate(10**5.34) == "218,780"
    assert formatting.level(622_473) == "622,470"
    assert formatting.percent(1768.39) == "176,840%"


def test_heights_to_stay_below_round_down():
    assert formatting.height_down(1.999).split() == ["1.99", "m", "(6.5", "ft)"]
    assert formatting.unit_rows([1.999, 0], "down") == [("m", ["1.99", "0"]), ("ft", ["6.5", "0"])]
    assert formatting.unit_rows([1.991]) == [("m", ["2.00"]), ("ft", ["6.6"])]


@pytest.mark.parametrize(
    ("function", "arguments", "expected"),
    [
        (formatting.distance, [25.251], "82.9 ft (25.26 m)"),  # 82.844 ft
        (formatting.distance, [30.48], "100.0 ft (30.48 m)"),
        (formatting.height_down, [25.259], "82.8 ft (25.25 m)"),  # 82.871 ft
        (formatting.size, [2.4], "7.87 ft (2.4 m)"),
        (formatting.size, [2.4384], "8 ft (2.438 m)"),
        (formatting.size, [1400], "4,593.2 ft (1,400 m)"),
        (formatting.size, [0.9144], "3 ft (0.9144 m)"),
        (formatting.size, [0.75], "29.5 in (0.75 m)"),
        (formatting.size, [0.104775], "4.125 in (0.1048 m)"),
        (formatting.size, [-1e-12], "0 ft (0 m)"),
        (formatting.size, [-60], "−196.9 ft (−60 m)"),
        (formatting.distance_within, [25.251, 30], "82.9 ft (25.26 m)"),
        (formatting.distance_within, [29.995, 30], "98.4 ft (30 m)"),  # not 98.5 ft, past the bound
    ],
)
def test_feet_first(function, arguments, expected):
    with formatting.in_units("us"):
        assert function(*arguments).replace("\u00a0", " ") == expected
    assert not formatting.feet_are_first()
