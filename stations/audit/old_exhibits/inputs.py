"""Chooses an antenna's inputs: the candidates from which its printed results follow."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from stations.exposure.rules import formulas

from .antennas import CORE
from .candidates import Candidate, distinct
from .proofs import Inputs, Proofs, Score

_MOST = 4  # candidates of one field that are tried, or offered
_STATED = (
    "efficiency",
    "min_elevation_deg",
    "object_height_m",
    "center_height_m",
    "public_distance_m",
)
_BEFORE_FLANGE, _AFTER_FLANGE = ("line_loss_db", "carriers"), ("duty_cycle", "radome_loss_db")
_OBLONG = {"elliptical": math.pi / 4, "rectangular": 1}  # each one's area, over that of its sides
MAY_GIVE = "The study may give this. Choose it if it is right."
_NOT_COUNTED = "The study states this, but its results do not count it."
FEEDS = {"feed_mw_cm2": "feed_diameter_m", "subreflector_mw_cm2": "subreflector_diameter_m"}


@dataclass
class Fit:
    candidates: dict[str, list[Candidate]]  # by name, and all different
    taken: dict[str, Candidate] = field(default_factory=dict)  # inputs and results
    likely: dict[str, Candidate] = field(default_factory=dict)  # one of several that fit as well
    shape: str = "circular"
    # Why the user is asked about a value, and what it could be.
    questions: dict[str, tuple[str, list[Candidate]]] = field(default_factory=dict)

    def ask(self, name: str, why: str, choices: Iterable[Candidate] = ()) -> None:
        self.questions[name] = why, distinct(choices)[:_MOST]

    def labeled(self, name: str) -> list[Candidate]:
        return [each for each in self.candidates[name] if each.is_labeled]

    def proofs(self, inputs: Inputs, shape: str) -> Proofs:
        return Proofs(inputs, shape, self.candidates["wavelength_m"])

    def score(self, inputs: Inputs) -> Score:
        """How many results follow from these, with what is taken."""
        inputs = {**self.likely, **self.taken, **inputs}
        shapes = _OBLONG if "major_m" in inputs and "diameter_m" not in inputs else ["circular"]
        return max(self.proofs(inputs, shape).count(self.candidates) for shape in shapes)

    def proves(self, inputs: Inputs, name: str) -> bool:
        """Whether some result follows from this value, and from none that is a little off.

        One result can match by chance, so with an unlabeled diameter, size and power need two.
        """
        found, size = inputs[name], inputs.get("diameter_m")
        needed = 2 if name in ("diameter_m", "power_w") and size and not size.is_labeled else 1
        others = (
            (found.value - 0.7,) if name == "gain_dbi" else (found.value * 1.12, found.value / 1.12)
        )
        scores = (self.score({**inputs, name: replace(found, value=each)}) for each in others)
        return self.score(inputs).results - max(0, *(each.results for each in scores)) >= needed


def fit_inputs(candidates: list[Candidate], antennas_in_all: int) -> Fit:
    by_name = defaultdict(list)
    for each in candidates:
        by_name[each.name].append(each)
    fit = Fit(defaultdict(list, {name: distinct(found) for name, found in by_name.items()}))
    if antennas_in_all > _MOST:  # the time goes with the product of these
        for name in CORE:
            del fit.candidates[name][2:]
    for name in _STATED:
        _take_stated(fit, name)
    # Each choice rests on the others, so the antenna is first guessed with the likeliest power.
    powers = _powers(fit)
    parts = _sizes(fit), _options(fit, "frequency_mhz") or [{}], [*_options(fit, "gain_dbi"), {}]
    antennas = [{**size, **frequency, **gain} for size, frequency, gain in product(*parts)]
    guess = max(antennas, key=lambda each: _rank(fit, each, powers[0]))
    power = max(powers, key=lambda each: fit.score({**guess, **each}))
    _choose(fit, antennas, ("diameter_m", "major_m", "frequency_mhz", "gain_dbi"), power)
    if powers[0]:
        _choose_power(fit, powers, guess)
    _find_shape(fit)
    _prove_efficiency(fit)
    _choose_feeds(fit)
    return fit


def _choose_feeds(fit: Fit) -> None:
    stated = {each.mention: name for name in FEEDS.values() for each in fit.labeled(name)}
    for name in FEEDS.values():
        own = [each for each in fit.candidates[name] if stated.get(each.mention, name) == name]
        # A square's area is that of a circle 1.13 times as wide. A greater one is miscalculated.
        most = max((1.15 * each.value for each in fit.labeled(name)), default=math.inf)
        own = [each for each in own if each.mention.kind != "area" or each.value < most]
        fit.candidates[name] = own
        _choose(fit, [*_options(fit, name), {}], [name], {})


def _take_stated(fit: Fit, name: str) -> None:
    """Takes an input on its label alone, or asks the user if there are several."""
    found = [each for each in fit.candidates[name] if not each.is_guess]
    best = [each for each in fit.labeled(name) if each.level == found[0].level]
    is_rounded = name == "efficiency" and all(abs(c.value - best[0].value) <= 0.005 for c in best)
    if len(best) == 1 or (best and is_rounded):
        fit.taken[name] = best[0]
    elif best or 0 < len(found) < 3:  # more are a table's
        fit.ask(name, MAY_GIVE, found)


def _prove_efficiency(fit: Fit) -> None:
    """Takes an unlabeled or disputed efficiency, if the results prove exactly one."""
    options = [] if "efficiency" in fit.taken else _options(fit, "efficiency")
    if len(proved := [each for each in options if fit.proves(each, "efficiency")]) == 1:
        fit.taken |= proved[0]
        fit.questions.pop("efficiency", None)


def _options(fit: Fit, name: str, most: int = _MOST) -> list[Inputs]:
    return [{name: each} for each in fit.candidates[name][:most]]


def _sizes(fit: Fit) -> list[Inputs]:
    return [*_options(fit, "diameter_m", 2 * _MOST), *_sides(fit)] or [{}]


def _sides(fit: Fit) -> Iterator[Inputs]:
    for major in fit.candidates["major_m"][:_MOST]:
        others = (c for c in fit.candidates["minor_m"][:_MOST] if c.mention is not major.mention)
        minors = [each for each in others if each.value <= major.value]
        if other := major.mention.other:
            minors = [replace(major, text=other.text, value=other.value)]
        for minor in minors:
            small, large = sorted((major, minor), key=lambda each: each.value)
            yield {
                "major_m": replace(large, name="major_m"),
                "minor_m": replace(small, name="minor_m"),
            }


def _powers(fit: Fit) -> list[Inputs]:
    """Each power, with and without what may add to it or take from it. The plainest first."""
    extras = ([{}, *_options(fit, name, 2)] for name in (*_AFTER_FLANGE, *_BEFORE_FLANGE))
    options: list[Inputs] = [
        {name: each for part in parts for name, each in part.items()}
        for parts in product(_options(fit, "power_w"), *extras)
    ]
    return sorted(options, key=_steps)[:100] or [{}]


def _steps(power: Inputs) -> int:
    """How many steps (line loss, carriers) lie between this power and the flange."""
    return len(power.keys() & _BEFORE_FLANGE)


def _rank(fit: Fit, option: Inputs, assumed: Inputs) -> tuple[int, int, int]:
    """Ranks an option by its results, then by its labels. An unlabeled value counts against it."""
    labels = sum(2 * each.level - 3 for name, each in option.items() if name != "minor_m")
    results, plainness = fit.score({**assumed, **option})
    return results, labels + 2 * ("gain_dbi" in option), plainness


def _choose(fit: Fit, options: Sequence[Inputs], names: Sequence[str], assumed: Inputs) -> None:
    """Takes what the best of these options agree on, if a label or the results vouch for it."""
    ranks = [_rank(fit, each, assumed) for each in options]
    best = [each for each, rank in zip(options, ranks, strict=True) if rank == max(ranks)]
    taken: dict[str, Candidate] = {}
    for name in names:
        rivals, labeled = distinct(each[name] for each in best if name in each), fit.labeled(name)
        if name not in best[0]:
            if name == "gain_dbi" and _is_the_only_gain({**fit.taken, **best[0]}, labeled):
                taken[name] = labeled[0]
            elif labeled and name not in ("diameter_m", "major_m"):
                fit.ask(
                    name, "The study gives this, but it does not fit the other inputs.", labeled
                )
            continue
        found = best[0][name]
        surer = [each for each in labeled if each.level > found.level]
        is_stated = found.is_labeled and not surer
        is_stated = is_stated and (name != "gain_dbi" or _gain_agrees({**fit.taken, **best[0]}))
        if len(rivals) > 1:
            fit.ask(name, "The study gives several, and its results do not say which.", rivals)
            fit.likely[name] = found
        elif fit.proves({**assumed, **best[0]}, name) or is_stated:
            taken |= {n: best[0][n] for n in (name, "minor_m")[: 1 + (name == "major_m")]}
            if surer and not math.isclose(surer[0].value, found.value, rel_tol=0.02):
                why = "The study states another value, but its results follow from this one."
                fit.ask(name, why, [found, *surer])
        else:
            fit.ask(
                name, "The study may give this, but its results do not show it.", [*surer, found]
            )
    fit.taken |= taken


def _is_the_only_gain(inputs: Inputs, labeled: list[Candidate]) -> bool:
    """The results may follow better from the efficiency, if the gain was rounded from that."""
    can_be_checked = {"diameter_m", "frequency_mhz", "efficiency"} <= inputs.keys()
    return len(labeled) == 1 and can_be_checked and _gain_agrees({**inputs, "gain_dbi": labeled[0]})


def _gain_agrees(inputs: Inputs) -> bool:
    """Whether the gain fits the size, frequency and efficiency, as far as they are known."""
    value = {name: each.value for name, each in inputs.items()}
    if not {"diameter_m", "frequency_mhz"} <= value.keys():
        return True
    area = formulas.ellipse_area_m2(value["diameter_m"], value["diameter_m"])
    gain, wavelength = (
        formulas.from_db(value["gain_dbi"]),
        formulas.wavelength_m(value["frequency_mhz"]),
    )
    ratio = formulas.efficiency(gain, area, wavelength) / value.get("efficiency", 0.6)
    return 0.75 < ratio < 1.35


def _choose_power(fit: Fit, options: list[Inputs], antenna: Inputs) -> None:
    def rank(option: Inputs) -> tuple[int, ...]:
        power = option["power_w"]
        stated = sum(option[n].is_labeled or -1 for n in _AFTER_FLANGE if n in option)
        return (
            fit.score({**antenna, **option}).results,
            -_steps(option),
            power.at_flange,
            power.level,
            stated,
        )

    best, powers = max(options, key=rank), fit.candidates["power_w"]
    found, is_proved = best["power_w"], fit.proves({**antenna, **best}, "power_w")
    at_flange = [each for each in powers if each.at_flange]
    has_steps = found.at_amplifier or any(fit.candidates[name] for name in _BEFORE_FLANGE)
    if len(at_flange) == 1 and not (
        _steps(best) or math.isclose(found.value, at_flange[0].value, rel_tol=0.01)
    ):
        fit.taken["power_w"] = at_flange[0]
        why = f"The study states this at the antenna, but its results follow from {found.text}."
        fit.ask("power_w", why, [*at_flange, found])
    elif is_proved or at_flange == [found] or (fit.labeled("power_w") == [found] and not has_steps):
        fit.taken |= best
        # A higher power is expected if it is an amplifier's rating, or gives the results too.
        explained = {each["power_w"] for each in options if rank(each)[0] == rank(best)[0]}
        if higher := [
            each
            for each in fit.labeled("power_w")
            if each.value > 1.01 * found.value and not (each.at_amplifier or each in explained)
        ]:
            why = "The results follow from this, but the study also states a higher power."
            fit.ask("power_w", why, [found, *higher])
        if found.is_of_one and "carriers" not in best and fit.candidates["carriers"]:
            fit.ask("carriers", _NOT_COUNTED, fit.candidates["carriers"])
    else:
        fit.ask("power_w", "The study’s results do not show which power it used.", powers)
        for name in (name for name in _BEFORE_FLANGE if fit.candidates[name]):
            fit.ask(name, "Choose this if the power does not include it yet.", fit.candidates[name])
    for name in (name for name in _AFTER_FLANGE if name not in fit.taken):
        if stated := [each for each in fit.labeled(name) if name != "duty_cycle" or each.value < 1]:
            fit.ask(name, _NOT_COUNTED, stated)


def _find_shape(fit: Fit) -> None:
    """A diameter of equal area, or else the results, tell a rectangle from an ellipse."""
    if diameter := fit.taken.get("diameter_m"):
        area = formulas.ellipse_area_m2(diameter.value, diameter.value)
        for sides, (shape, part) in product(_sides(fit), _OBLONG.items()):
            major, minor = (each.value for each in sides.values())
            is_round = major == minor and shape == "elliptical"
            if not is_round and math.isclose(major * minor * part, area, rel_tol=0.015):
                fit.taken, fit.shape = {**fit.taken, **sides}, shape
    elif "major_m" in fit.taken:
        fit.shape = max(_OBLONG, key=lambda each: fit.proofs(fit.taken, each).count(fit.candidates))
