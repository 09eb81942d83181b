import pytest
from hypothesis import given
from hypothesis import strategies as st

from stations import formatting


def value_of(text):
    return float(text.replace(",", "").replace("−", "-").rstrip("%"))


@given(st.floats(1e-20, 1e12))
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
