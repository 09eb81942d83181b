"""The frame of a plot of density against distance: its axes and the two limits."""

from stations.display import formatting
from stations.exposure.rules.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED, PerTier
from stations.exposure.station.results import StationResult

from .drawing import DASHED, FAINT, Box, Drawing
from .lengths import length, length_ticks, unit
from .scales import Scale

LEFT, RIGHT = 66, 560


def plotted_limits(result: StationResult) -> PerTier:
    """Bands with different limits share no density scale, so then the scale is percent."""
    return result.limit_mw_cm2 or {UNCONTROLLED: 100.0, CONTROLLED: 500.0}


def draw_axes(drawing: Drawing, plot: Box, x: Scale, y: Scale, result: StationResult) -> None:
    level_unit = "mW/cm²" if result.limit_mw_cm2 else "% of public limit"
    for tick in length_ticks(x, 8):
        drawing.line(
            (x(tick), plot.top), (x(tick), plot.bottom + 3), color=FAINT, mark=f"x {tick:g}"
        )
        drawing.text(length(tick, bare=True), x(tick), plot.bottom + 15, "middle")
    for tick in y.ticks(7):
        drawing.line((LEFT - 3, y(tick)), (RIGHT, y(tick)), color=FAINT, mark=f"y {tick:g}")
        if plot.top + 6 < y(tick):
            drawing.text(formatting.number(tick, 1), LEFT - 6, min(y(tick) + 4, plot.bottom), "end")
    drawing.rectangle(plot, "none")
    drawing.text(
        f"Distance from the antenna ({unit()})", (LEFT + RIGHT) / 2, plot.bottom + 30, "middle"
    )
    middle = (plot.top + plot.bottom) / 2
    drawing.upright_text(f"Density ({level_unit})", 11, middle)


def draw_limits(drawing: Drawing, y: Scale, result: StationResult) -> None:
    limits, level_unit = plotted_limits(result), " mW/cm²" if result.limit_mw_cm2 else "%"
    upper, lower = y(limits[CONTROLLED]), y(limits[UNCONTROLLED])
    spread = max(0, 28 - (lower - upper))  # room for two lines each
    upper_label = max(upper - spread / 2, y.end + 14)
    for tier, at, label_at in (
        (CONTROLLED, upper, upper_label),
        (UNCONTROLLED, lower, max(lower, upper_label + 28)),
    ):
        dash = DASHED if tier == UNCONTROLLED else "12 3"
        drawing.line((LEFT, at), (RIGHT, at), dash=dash, mark=f"limit {tier}")
        drawing.text(f"{TIER_NAMES[tier].capitalize()} limit", RIGHT + 6, label_at - 2, bold=True)
        drawing.text(f"{formatting.number(limits[tier], 4)}{level_unit}", RIGHT + 6, label_at + 11)
        drawing.taken.append(Box(LEFT, at - 0.5, RIGHT, at + 0.5))
