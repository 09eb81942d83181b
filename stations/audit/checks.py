"""Checks the printed results of a filed study, and explains those that are off."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from stations.exposure.antenna.inputs import StationInput
from stations.exposure.antenna.refusals import Refusal, RefusedError, refusals
from stations.exposure.rules.limits import PerTier, is_over, limits_mw_cm2
from stations.inputs.parsers.quantities import UpperBound

from .replay import (
    DENSITIES,
    QUANTITIES,
    READINGS,
    SAFE_DISTANCES,
    Figures,
    Mistake,
    Practice,
    Replay,
    practices,
    slips,
)

TOLERANCE = 0.0025

Filed = Mapping[str, tuple[float, float]]  # each value, and one unit of its last printed digit


@dataclass(frozen=True)
class Check:
    quantity: str
    filed: float
    standard: float
    status: str  # agrees, convention or differs
    practice: Practice
    mistake: Mistake | None
    understates: bool
    changes_verdict: bool
    fits_the_rest: bool  # whether the study as a whole follows the same conventions
    upper_bound: bool = False  # printed as “less than”
    printed: str = ""  # as it was filed, where that is known

    @property
    def causes(self) -> list[str]:
        return [*([self.mistake.code] if self.mistake else []), *self.practice.codes]

    @property
    def severity(self) -> tuple[bool, ...]:
        hides = self.changes_verdict and self.filed < self.standard
        differs = self.status == "differs"
        return hides, self.changes_verdict, differs, self.understates, self.status != "agrees"


@dataclass(frozen=True)
class Audit:
    checks: tuple[Check, ...]  # the worst first
    practice: Practice  # the conventions that explain the study as a whole
    limit_mw_cm2: PerTier


def audit_refusals(station: StationInput, filed: Filed) -> list[Refusal]:
    if not station.has_aperture:
        message = (
            "An audit checks the formulas for a dish or a panel, which this type of antenna does "
            "not use. Enter it as a station, and compare its exhibit with the filing."
        )
        return [Refusal("antenna_type", message)]
    found = refusals(station)
    if len(station.bands) > 1:
        message = "An audit takes one band a station. Give each band a name of its own."
        found.append(Refusal("frequency_mhz", message, 1))
    if "feed_mw_cm2" in filed and not (station.feed_diameter_m or station.feed_side_m):
        found.append(Refusal("feed_diameter_m", "To check a feed density, enter the feed’s size."))
    if "subreflector_mw_cm2" in filed and not station.subreflector_diameter_m:
        message = "To check a subreflector density, enter the subreflector’s diameter."
        found.append(Refusal("subreflector_diameter_m", message))
    return found


def audit(station: StationInput, filed: Filed) -> Audit:
    """Ignores the station's own conventions. Raises RefusedError for impossible inputs."""
    if refused := audit_refusals(station, filed):
        raise RefusedError(refused)
    search = _Search(station, filed)
    limits = limits_mw_cm2(station.bands[0].frequency_mhz)
    checks = []
    for name in filter(filed.__contains__, QUANTITIES):
        practice, mistake = search.explain(name)
        far_end = Practice(("transition_end",) if "transition_end" in practice.codes else ())
        value, standard = filed[name][0], search.replay.ranges(far_end)[0][name]
        status = "differs" if mistake else "convention" if practice.codes else "agrees"
        understates = status != "agrees" and name in DENSITIES + SAFE_DISTANCES and value < standard
        crosses = name in DENSITIES and any(
            is_over(value, limit) != is_over(standard, limit) for limit in limits.values()
        )
        bound = isinstance(filed[name], UpperBound)
        crosses = crosses and not (bound and standard <= value)
        fits = bool(mistake) or set(practice.codes) <= search.usable_codes
        verdict = understates, crosses, fits, bound
        printed = getattr(filed[name], "printed", "")
        checks.append(Check(name, value, standard, status, practice, mistake, *verdict, printed))
    checks.sort(key=lambda check: check.severity, reverse=True)
    return Audit(tuple(checks), search.ranked[0], limits)


class _Search:
    def __init__(self, station: StationInput, filed: Filed) -> None:
        self.station, self.filed, self.replay = station, filed, Replay(station)
        standard = self.replay.ranges(Practice())[0]
        names = set(filed)
        # Any value with coarse digits is within a digit of a hundredth of the standard one.
        if filed.get("ground_mw_cm2", (0, 0))[0] > standard["ground_mw_cm2"] / 20:
            names.remove("ground_mw_cm2")
        self.practices = practices(station, filed.get("wavelength_m", (None, 0))[0], names)
        self._true_bounds = {
            name
            for name, printed in filed.items()
            if isinstance(printed, UpperBound) and standard[name] <= printed[0]
        }
        self._matched: dict[tuple[Practice, Mistake | None], frozenset[str]] = {}
        # Sorting is stable, so the simplest of those that explain the most comes first.
        self.ranked = sorted(self.practices, key=lambda each: -len(self.matched(each)))
        # The study cannot have used a convention that breaks a value which agrees without it.
        plain = self.matched(Practice())
        usable = (each for each in self.practices if self.matched(each) >= plain)
        self.usable_codes = {code for each in usable for code in each.codes}

    def matched(self, practice: Practice, slip: Mistake | None = None) -> frozenset[str]:
        plain, every, read = _readings_apart(practice)
        names = self._replayed(plain, slip)
        return (names - read) | (self._replayed(every, slip) & read) if read else names

    def _replayed(self, practice: Practice, slip: Mistake | None) -> frozenset[str]:
        if (names := self._matched.get((practice, slip))) is None:
            lows, highs = self.replay.ranges(practice, slip)
            names = frozenset(name for name in self.filed if self._fits(name, lows, highs))
            names = self._matched[practice, slip] = names | self._true_bounds
        return names

    def _fits(self, name: str, lows: Figures, highs: Figures, factor: float = 1) -> bool:
        return matches(*self.filed[name], lows[name] * factor, highs[name] * factor)

    def _reproduces(self, name: str, practice: Practice, mistake: Mistake | None) -> bool:
        if mistake and mistake.code.startswith("factor_"):
            return self._fits(name, *self.replay.ranges(practice), mistake.value)
        return name in self.matched(practice, mistake)

    def explain(self, name: str) -> tuple[Practice, Mistake | None]:
        if name in self.matched(Practice()):
            return Practice(), None
        for practice, mistake in self._candidates(name):
            if self._reproduces(name, practice, mistake):
                # Name only the conventions that this value needs.
                for code in reversed(practice.codes):
                    if self._reproduces(name, practice.without(code), mistake):
                        practice = practice.without(code)
                return practice, mistake
        return Practice(), Mistake("unknown")

    def _candidates(self, name: str) -> Iterator[tuple[Practice, Mistake | None]]:
        yield from ((practice, None) for practice in self.ranked)

        sound, scored = self.matched(self.ranked[0]), list(self._scored_slips)
        for practice in self.practices:
            # A rounded gain would stretch one factor into another: π is within 1% of √10.
            stretched = "gain_rounded" in set(practice.codes) - set(self.ranked[0].codes)
            if self.matched(practice) >= sound and not stretched:
                for factor in factors(name):
                    count = len(sound) + self._count_off_by(factor.code, practice, sound)
                    scored.append((count, practice, factor))

        def rank(entry: tuple[int, Practice, Mistake]) -> tuple[float, ...]:
            count, practice, mistake = entry
            miss = 0.0
            if mistake.code.startswith("factor_"):
                miss = abs(
                    self.replay.ranges(practice)[0][name] * mistake.value - self.filed[name][0]
                )
            return -count, "gain_rounded" in practice.codes, len(practice.codes), miss

        yield from ((practice, mistake) for _, practice, mistake in sorted(scored, key=rank))

    @cached_property
    def _scored_slips(self) -> list[tuple[int, Practice, Mistake]]:
        # A mistake must leave the values that are right as they are.
        sound = self.matched(self.ranked[0])
        unread = sound.difference(*READINGS.values())  # no reading can bring these back
        plains = [_readings_apart(practice)[0] for practice in self.practices]
        scored = [
            (len(matched), practice, slip)
            for slip in slips(self.station)
            for practice, plain in zip(self.practices, plains, strict=True)
            if self._replayed(plain, slip) >= unread
            and (matched := self.matched(practice, slip)) >= sound
        ]
        # A study computes with one efficiency: the one that explains the most of it.
        efficiencies = [each for each in scored if each[2].code == "other_efficiency"]
        used = max(efficiencies, key=lambda each: each[0])[2].value if efficiencies else 0
        return [each for each in scored if each[2].value in (0, used)]

    def _count_off_by(self, code: str, practice: Practice, sound: frozenset[str]) -> int:
        ranges = self.replay.ranges(practice)
        return sum(
            any(self._fits(name, *ranges, f.value) for f in factors(name) if f.code == code)
            for name in self.filed.keys() - sound
        )


@lru_cache(maxsize=4096)
def _readings_apart(practice: Practice) -> tuple[Practice, Practice, frozenset[str]]:
    """The practice without READINGS, with all of them, and the quantities that its own affect."""
    codes = tuple(code for code in practice.codes if code not in READINGS)
    return (
        Practice(codes, practice.wavelength_m),
        Practice((*codes, *READINGS), practice.wavelength_m),
        frozenset(name for code in practice.codes for name in READINGS.get(code, ())),
    )


@lru_cache(maxsize=4096)  # most practices leave most figures as they are
def matches(value: float, digit: float, one_end: float, other_end: float) -> bool:
    low, high = sorted((one_end, other_end))
    # A safe distance can jump with the gain, and no gain gives a value inside the jump.
    nearest = (low, high) if high > low * 1.03 else (min(max(value, low), high),)
    return any(abs(value - n) <= max(TOLERANCE * n, digit) * (1 + 1e-9) for n in nearest)


def factors(name: str) -> list[Mistake]:
    """Mixing up the units moves a density tenfold, and a distance in the far field by √10."""
    tens = (10,) if name in DENSITIES else (10, math.sqrt(10)) if name in SAFE_DISTANCES else ()
    sizes = [*(("factor_10", size) for size in tens), ("factor_pi", math.pi)]
    return [Mistake(code, size**way) for code, size in sizes for way in (1, -1)]
