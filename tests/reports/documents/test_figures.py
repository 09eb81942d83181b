"""Marks are read back off the drawn axes, as a reader with a ruler would."""

import math
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis.strategies import sampled_from

from reports.documents.figures.density import density_figure
from reports.documents.figures.drawing import OVER_BOTH, OVER_PUBLIC, WHITE, Box, text_box
from reports.documents.figures.hazard import hazard_figure
from reports.documents.figures.plan import plan_figure
from reports.documents.figures.regions import regions_figure
from reports.documents.figures.side_view import side_view_figure
from reports.documents.polygons import clip
from stations.exposure import calculate
from tests.support.stations import ARC, NEVADA, result, studied
from tests.support.strategies import stations

STUDY_C = {
    "diameter_m": 2.35,
    "frequency_mhz": 13750,
    "gain_dbi": 48.5,
    "efficiency": 0.618,
    "object_height_m": 3,
}


class Figure:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.marks = {each.get("data-mark"): each for each in self.root if each.get("data-mark")}

    def points(self, mark):
        element = self.marks[mark]
        if element.get("cx"):
            return [(float(element.get("cx")), float(element.get("cy")))]
        return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]

    def read(self, mark, log=False):
        """The mark's points in the units of the axes."""
        forth, back = (math.log, math.exp) if log else (float, float)

        def on_axis(axis, at):
            ticks = [name for name in self.marks if name.startswith("xy"[axis] + " ")]
            (p, a), (q, b) = (
                (self.points(t)[0][axis], forth(float(t[2:]))) for t in (ticks[0], ticks[-1])
            )
            return back(a + (at - p) * (b - a) / (q - p))

        return [(on_axis(0, x), on_axis(1, y)) for x, y in self.points(mark)]

    def span(self, mark, axis=0):
        values = [point[axis] for point in self.read(mark)]
        return min(values), max(values)

    def assert_labels_are_apart(self):
        boxes = []
        for text in self.root.iter("{http://www.w3.org/2000/svg}text"):
            if text.get("x"):
                spot = float(text.get("x")), float(text.get("y")), text.get("text-anchor")
                box = text_box(text.text, spot, bool(text.get("font-weight")))
                boxes.append(
                    (text.text, Box(box.left + 2, box.top + 1, box.right - 2, box.bottom - 1))
                )
        sheet = Box(*map(float, self.root.get("viewBox").split()))
        assert [text for text, box in boxes if not sheet.holds(box)] == []
        assert [(a, b) for (a, one), (b, two) in combinations(boxes, 2) if one.overlaps(two)] == []


def near(*values):
    return pytest.approx(values, rel=0.004, abs=0.01)


def test_regions_are_shaded_by_verdict():
    figure = Figure(regions_figure(result(**STUDY_C), "reflector"))
    fills = [
        figure.marks[name].get("fill")
        for name in ("feed", "near_field", "far_field", "off_axis_near")
    ]
    assert fills == [OVER_BOTH, OVER_BOTH, OVER_PUBLIC, WHITE]


def test_each_type_of_antenna_has_its_own_drawing():
    types = ("cassegrain", "prime_focus", "offset", "panel")
    assert len({regions_figure(result(antenna_type=each), each) for each in types}) == 4


def test_density_plot_has_study_cs_values():
    figure = Figure(density_figure(result(**STUDY_C)))
    assert figure.read("safe distance controlled", log=True) == [near(72.18, 5)]
    assert figure.read("safe distance uncontrolled", log=True) == [near(237.35, 1)]
    assert figure.read("limit controlled", log=True)[0][1] == pytest.approx(5, rel=0.004)
    curve = figure.read("entered", log=True)
    assert (curve[1], curve[3]) == (near(63.30, 5.70), near(151.91, 2.44))
    assert tuple(x for x, _ in figure.read("Transition", log=True)[:2]) == near(63.30, 151.91)


def test_side_view_has_study_cs_values():
    figure = Figure(side_view_figure(result(**STUDY_C)))
    (left, top), (right, _), *_ = figure.read("object")
    assert ((left + right) / 2, top) == near(36.39, 3)
    assert figure.span("keep-out uncontrolled") == near(0, 36.39)
    (x0, y0), (x1, y1) = figure.read("axis")
    assert (y0, math.degrees(math.atan2(y1 - y0, x1 - x0))) == near(2.175, 5)


@settings(max_examples=200)
@given(stations(), sampled_from(["fixed", "vehicle", "vessel", "aircraft", "blanket"]))
def test_labels_never_collide_and_no_safe_distance_goes_unlabeled(station, installation):
    found = calculate(station)
    density = density_figure(found)
    others = regions_figure(found, station.antenna_type), side_view_figure(found, installation)
    for svg in filter(None, (density, *others, hazard_figure(found))):
        Figure(svg).assert_labels_are_apart()
    labels = [text for text in Figure(density).root.itertext() if text.endswith(" m")]
    assert len(labels) == sum(map(bool, found.safe_distance_m.values()))


def meters_per_unit(figure):
    name = next(mark for mark in figure.marks if mark.startswith("scale "))
    (left, _), (right, _), *_ = figure.points(name)
    return float(name[6:]) / (right - left)


def test_plan_is_to_scale_across_the_180th_meridian():
    # On the equator, 0.001° of longitude is 111.32 m.
    pair = [studied(station_latitude="0", station_longitude=f"179.9995 {side}") for side in "EW"]
    figure = Figure(plan_figure(pair))
    ((x0, y0),), ((x1, y1),) = figure.points("antenna 1"), figure.points("antenna 2")
    assert ((x1 - x0) * meters_per_unit(figure), y1 - y0) == near(111.32, 0)


@pytest.mark.parametrize(("latitude", "down"), [("39.162 N", 1), ("39.162 S", -1)])
def test_plan_sweeps_toward_the_equator(latitude, down):
    station = studied(**NEVADA | ARC | {"latitude": latitude})
    figure = Figure(plan_figure([station]))
    ((_, y),), scale = figure.points("antenna 1"), meters_per_unit(figure)
    reach = [(corner[1] - y) * down * scale for corner in figure.points("keep_out uncontrolled 1")]
    assert (max(reach), min(reach)) == near(station.result.keep_out_m["uncontrolled"], -2.4)


@pytest.mark.parametrize("spacing", [0, 0.00002, 0.0002, 0.05])
def test_plan_labels_26_antennas_however_close(spacing):
    many = [
        studied(
            power_w=40,
            station_latitude=39 + spacing * (n % 5),
            station_longitude=-100 + spacing * (n // 5),
        )
        for n in range(26)
    ]
    figure = Figure(plan_figure(many))
    figure.assert_labels_are_apart()
    labels = [each.text for each in figure.root if each.get("font-weight") and each.text != "N"]
    assert sorted(labels) == (sorted(map(str, range(1, 27))) if spacing else ["1–26"])


KU = {"diameter_m": 1.2, "feed_diameter_m": 0.06, "gain_dbi": 43.2, "min_elevation_deg": 20}
TRUCK = KU | {"power_w": 440, "center_height_m": 3.5}
ON_A_ROOF = {
    "gain_dbi": "",
    "efficiency": 0.65,
    "power_w": 40,
    "min_elevation_deg": 20,
    "center_height_m": 37.5,
    "roof_height_m": 35.04,
}
HARMLESS = {"antenna_type": "panel", "power_w": 1}


def test_hazard_figure_is_to_scale_and_ends_at_study_cs_safe_distances():
    figure = Figure(hazard_figure(result(**STUDY_C)))
    for tier, safe in (("uncontrolled", 237.35), ("controlled", 72.18)):
        tip = max(math.dist(point, (0, 2.175)) for point in figure.read(f"over {tier}"))
        assert (tip,) == near(safe)
    xs, ys = zip(*figure.points("over uncontrolled"), strict=True)
    (left, right), (low, high) = (figure.span("over uncontrolled", axis) for axis in (0, 1))
    assert ((max(xs) - min(xs)) / (right - left),) == near((max(ys) - min(ys)) / (high - low))


def test_hazard_figure_shows_the_area_beside_the_beam():
    # By the 20 dB rule it is over the limit out to the far field: 0.6 × 1.2²/λ = 41.07 m.
    assert (Figure(hazard_figure(result(**TRUCK))).span("over uncontrolled")[0],) == near(-41.07)


def test_nothing_is_drawn_or_called_0_m_where_nothing_exceeds():
    found = result(**HARMLESS)
    assert hazard_figure(found) == ""
    assert " 0 m" not in density_figure(found) + side_view_figure(found)


def test_side_view_stands_a_person_on_the_roof_at_its_keep_out():
    # 2.4/sin 20° − 0.46/tan 20° = 5.753 m
    figure = Figure(side_view_figure(result(**ON_A_ROOF)))
    assert (sum(figure.span("person on roof")) / 2,) == near(5.753)
    assert figure.span("person on roof", axis=1) == near(0, 2)
    assert figure.span("roof", axis=1) == near(0, 0)


def test_side_view_shows_a_deck_above_the_ground():
    figure = Figure(side_view_figure(result(roof_height_m=3, center_height_m=5, power_w=1500)))
    assert figure.span("person on roof", axis=1) == near(3, 5)
    assert figure.span("person", axis=1) == near(0, 2)
    assert figure.span("mast", axis=1)[0] == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize("center", [3.19, 9])
def test_side_view_puts_no_object_on_a_high_antennas_mast(center):
    found = result(**KU, power_w=16, center_height_m=center)
    assert "object" not in Figure(side_view_figure(found)).marks


@pytest.mark.parametrize(
    ("given", "rule"),
    [
        (TRUCK, "off_axis"),
        (TRUCK | {"off_axis_rule": "envelope"}, "wide_angle"),
        (
            KU | {"min_elevation_deg": 5, "center_height_m": 1.5, "object_height_m": 0.5},
            "clearance",
        ),
        (KU | {"min_elevation_deg": 1, "power_w": 8}, "safe_distance"),
        ({"diameter_m": 0.1, "gain_dbi": 21, "power_w": 5, "min_elevation_deg": 40}, "far_field"),
    ],
)
def test_the_person_just_touches_the_shaded_area(given, rule):
    found = result(**given)
    assert found.keep_out["uncontrolled"].set_by == rule
    figure = Figure(side_view_figure(found))
    outermost = next(mark for mark in figure.marks if mark.startswith("over "))
    under_head_height = clip(figure.read(outermost), 1, 0, 2)
    stands_at = sum(figure.span("person")) / 2
    assert max(x for x, _ in under_head_height) == pytest.approx(stands_at, rel=0.02)


def radius_m(figure, mark):
    return float(figure.marks[mark].get("r")) * meters_per_unit(figure)


def test_a_tracking_antenna_has_a_circle_whatever_its_arc():
    # 2.4/sin 14.56° − 0.2/tan 14.56° = 8.777 m
    figure = Figure(plan_figure([studied(**NEVADA, **ARC, tracking="yes")]))
    assert (radius_m(figure, "keep_out uncontrolled 1"),) == near(8.777)


def test_plan_has_the_roofs_keep_out():
    figure = Figure(plan_figure([studied(**ON_A_ROOF)]))
    assert (radius_m(figure, "roof_keep_out uncontrolled 1"),) == near(5.753)
    assert "keep_out uncontrolled 1" not in figure.marks


def test_plan_has_the_sites_keep_outs():
    # Each gives 0.4 of the limit beside its beam, out to its far field at 41.07 m.
    deck = KU | {"power_w": 160, "roof_height_m": 1, "center_height_m": 3}
    figure = Figure(plan_figure([studied(**deck)] * 3))
    assert (radius_m(figure, "site_keep_out uncontrolled 1"),) == near(41.06)
    assert (radius_m(figure, "site_roof_keep_out uncontrolled 1"),) == near(41.07)
    figure.assert_labels_are_apart()
