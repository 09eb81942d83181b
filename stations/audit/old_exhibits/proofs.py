"""Whether printed results follow from some inputs, by a known convention or a known mistake."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from stations.audit.checks import factors, matches
from stations.audit.replay import (
    QUANTITIES,
    READINGS,
    Mistake,
    Practice,
    Replay,
    practices,
    slips,
)
from stations.exposure.antenna.refusals import refusals
from stations.exposure.rules import formulas
from stations.inputs.records import Record
from stations.inputs.vocabulary import BAND_NAMES

from .candidates import Candidate

Inputs = Mapping[str, Candidate]

# What it costs to explain a result. A usual convention costs 1.
RARE, BY_MISTAKE, BY_FACTOR, UNPROVED = 4, 10, 20, 99
_MOST = 100  # numbers that are tried as one result, the best labeled first
_RARE_CODES = {"surface_factor_1", "gain_rounded", "far_field_2d2"}

_Costs = dict[str, dict[tuple[float, float], int]]  # of each range that a result can be in


class Score(NamedTuple):
    results: int  # that follow under one usual practice. -1 if the inputs cannot all be true
    plainness: int  # minus the number of conventions that this needs


class Proofs:
    """While an input is unknown, only the results that do not need it can follow."""

    def __init__(self, inputs: Inputs, shape: str, wavelengths: Sequence[Candidate]) -> None:
        values = {name: each.value for name, each in inputs.items() if not each.is_result}
        for name in ("major_m", "minor_m") if shape == "circular" else ("diameter_m",):
            values.pop(name, None)
        band = {name: value for name, value in values.items() if name in BAND_NAMES}
        if "frequency_mhz" not in band:
            band.pop("gain_dbi", None)
        known = {"gain": "gain_dbi" in band or "efficiency" in band, **dict.fromkeys(band, True)}
        self.names = [name for name in QUANTITIES if all(map(known.get, _needs(name)))]
        stand_ins = {"frequency_mhz": 14_250, "power_w": 1} | (
            {} if known["gain"] else {"efficiency": 0.6}
        )
        self._station = Record.of(values | {"shape": shape}, [stand_ins | band]).as_input()
        self._wavelengths, refused = wavelengths, refusals(self._station)
        self.are_possible = all(each.missing for each in refused)
        if refused:
            self.names = []

    @cached_property
    def _replay(self) -> Replay:
        return Replay(self._station)

    @cached_property
    def _practices(self) -> list[Practice]:
        true = formulas.wavelength_m(self._station.bands[0].frequency_mhz)
        # The nearest, even if its point is misplaced.
        printed = min(
            (each.value for each in self._wavelengths),
            key=lambda each: abs(math.remainder(math.log10(each / true), 1)),
            default=None,
        )
        return practices(self._station, printed, ())

    def count(self, results: Mapping[str, Sequence[Candidate]]) -> Score:
        if not self.names:
            return Score(0 if self.are_possible else -1, 0)

        def score(practice: Practice) -> Score:
            figures, _ = self._replay.ranges(practice)
            follow = (
                any(
                    c.value and matches(*c.figure, figures[name], figures[name])
                    for c in results[name][:_MOST]
                )
                for name in self.names
                if name in figures
            )
            return Score(sum(follow), -len(practice.codes))

        return max(score(each) for each in self._practices if _RARE_CODES.isdisjoint(each.codes))

    def cost(self, result: Candidate) -> int:
        name = result.name
        if name not in self.names:
            return UNPROVED
        for base in (0, BY_MISTAKE):
            ranges = (self._mistaken if base else self._sound)[name]
            if costs := [cost for ends, cost in ranges.items() if matches(*result.figure, *ends)]:
                return base + min(*costs, BY_MISTAKE - 1)
        scaled = product(self._sound[name], (each.value for each in factors(name)))
        is_off = any(matches(*result.figure, low * by, high * by) for (low, high), by in scaled)
        return BY_FACTOR if is_off else UNPROVED

    @cached_property
    def _sound(self) -> _Costs:
        return self._costs(self._practices, [None])

    @cached_property
    def _mistaken(self) -> _Costs:
        return self._costs(
            [p for p in self._practices if len(p.codes) <= 2], [*slips(self._station)]
        )

    def _costs(self, tried: list[Practice], mistakes: Sequence[Mistake | None]) -> _Costs:
        costs: _Costs = defaultdict(dict)
        for plain, slip in product(tried, mistakes):
            for practice in (plain, Practice((*plain.codes, *READINGS), plain.wavelength_m)):
                lows, highs = self._replay.ranges(practice, slip)
                cost = len(plain.codes) + RARE * ("surface_factor_1" in plain.codes)
                for name in lows:
                    costs[name].setdefault((lows[name], highs[name]), cost)
        return costs


def _needs(result: str) -> tuple[str, ...]:
    """The inputs that a result needs, besides the antenna's size."""
    if result in ("wavelength_m", "near_field_extent_m", "far_field_start_m"):
        return ("frequency_mhz",)
    if result.startswith(("surface", "ground", "feed", "subreflector")):
        return ("power_w",)
    is_near = result.startswith(("near", "transition", "off_axis_near"))
    return ("power_w", "gain") if is_near else ("power_w", "gain", "frequency_mhz")
