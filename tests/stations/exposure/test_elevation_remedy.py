"""A higher minimum elevation does nothing while a satellite is lower."""

import pytest

from tests.support.stations import ARC, NEVADA, studied

ONE_SATELLITE = {"arc_east_deg": "60 W", "arc_west_deg": "60 W"}


@pytest.mark.parametrize(
    ("arc", "ending"),
    [
        ({}, ""),
        (ARC, ", with the arc narrowed to match"),
        (ONE_SATELLITE, ", with a satellite that is as high"),
    ],
)
def test_the_advice_says_what_else_must_change(arc, ending):
    # 2.4/sin α − 0.2/tan α is 5.06 m at 26° and 4.89 m at 27°. 60° W is seen at 14.6°.
    (remedy,) = studied(**NEVADA, **arc, public_distance_m=5).remedies
    assert f"a minimum elevation of 27° or more{ending}" in remedy.ways
