import math

from hypothesis import given, settings
from shapely import Point, Polygon

from stations.exposure import calculate
from stations.exposure.field.sections import reach_m, section
from tests.support.strategies import stations


@settings(max_examples=60)
@given(stations())
def test_the_outline_parts_the_points_over_the_limit_from_the_rest(station):
    source = calculate(station).source
    for tier in ("uncontrolled", "controlled"):
        reach = reach_m(source, tier) or source.widest_m
        tolerance = min(reach / 500, source.widest_m / 8)
        area = Polygon(section(source, tier, tolerance))
        for range_m in (1.3 * reach * 0.7**step for step in range(14)):
            for angle in (0.1, -0.8, 2, -5, 12, -30, 70, -120, 175):
                up = math.radians(source.elevation_deg + angle)
                point = Point(range_m * math.cos(up), range_m * math.sin(up))
                over = source.share(tier, source.sight_at(range_m, abs(angle))) > 1 + 1e-9
                if area.contains(point) != over:
                    assert area.exterior.distance(point) < 3 * tolerance + range_m / 100
