import pytest

from tests.support.stations import reading, result

# At an efficiency of 1, 2.4 m has 20 log(π × 2.4 × 14,250 / 299.792458) = 51.087 dBi, and 2.3 m
# has 50.717 dBi.


@pytest.mark.parametrize(("diameter", "gain"), [(2.4, "51.1"), (2.4, "51.09"), (2.3, "51")])
def test_a_perfect_dishs_gain_may_be_rounded_up(diameter, gain):
    assert result(diameter_m=diameter, gain_dbi=gain).bands[0].gain_dbi == pytest.approx(
        float(gain)
    )


def test_a_gain_beyond_its_rounding_is_refused_with_an_efficiency_over_1():
    (error,) = reading(diameter_m=2.4, gain_dbi="51.2").errors
    assert "an efficiency of 1.03, outside" in error.message


def test_the_gain_shows_a_zero_too_many_in_the_frequency():
    (error,) = reading(diameter_m=2.4, gain_dbi="49.2", frequency_mhz="145000").errors
    assert "would fit 14,500 MHz, so 145,000 may be a slip" in error.message
