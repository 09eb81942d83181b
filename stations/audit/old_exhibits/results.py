"""Which number is each printed result, once the inputs are known."""

from dataclasses import replace

from stations.audit.checks import matches
from stations.audit.replay import DENSITIES, QUANTITIES

from .candidates import Candidate, Level, distinct
from .inputs import FEEDS, Fit
from .mentions import Mention
from .proofs import BY_FACTOR, BY_MISTAKE, RARE, UNPROVED


def fit_results(fit: Fit, candidates: list[Candidate]) -> None:
    proofs = fit.proofs(fit.likely | fit.taken, fit.shape)
    inputs = {each.mention for each in fit.taken.values()}
    costs = {c: proofs.cost(c) for c in candidates if c.is_result and c.mention not in inputs}
    # Each number keeps only its likeliest meaning.
    surest: dict[Mention, Candidate] = {}
    for each in sorted(
        costs,
        key=lambda c: (
            costs[c] >= BY_MISTAKE,
            not c.is_labeled,
            costs[c] >= RARE,
            c.is_guess,
            costs[c],
            c.order,
        ),
    ):
        if each.is_labeled or _is_beyond_chance(each, costs[each]):
            surest.setdefault(each.mention, each)
    found = {name: distinct(c for c in surest.values() if c.name == name) for name in QUANTITIES}
    if not found["near_field_mw_cm2"]:  # the transition's maximum is the near field's level
        same = (replace(each, name="near_field_mw_cm2") for each in found["transition_mw_cm2"])
        near = [each for each in same if not each.is_labeled and proofs.cost(each) < RARE]
        found["near_field_mw_cm2"], costs = near, costs | dict.fromkeys(near, 0)
    unprinted = [name for name in QUANTITIES if not found[name] and name != "transition_mw_cm2"]

    mistaken = {
        name for name, own in found.items() if own and min(costs[c] for c in own) >= BY_MISTAKE
    }

    def is_another(result: Candidate) -> bool:
        """Whether the value also matches another result, which the study seems not to print."""
        alike = (n for n in unprinted if (n in DENSITIES) == (result.name in DENSITIES))
        others = (replace(result, name=name, order=0) for name in alike)
        return any(proofs.cost(each) < RARE and _is_beyond_chance(each, 0) for each in others)

    for name, own in found.items():
        labeled = [each for each in own if each.is_labeled]
        proved = [c for c in own if costs[c] < (UNPROVED if _has_digits(c) else BY_MISTAKE)]
        proved = [c for c in proved if costs[c] < RARE or not is_another(c)]
        # Sentences hold many lengths, so a mistake that shows nowhere else may be chance.
        if mistaken == {name} and name not in DENSITIES:
            proved = [each for each in proved if not each.mention.is_prose]
        if proved:
            labeled = [each for each in labeled if each in proved or _has_digits(each)]
        proved.sort(key=lambda each: (not each.is_labeled, costs[each] >= RARE, each.is_guess))
        if name in FEEDS and FEEDS[name] not in fit.taken:
            if own and not any(own[0].is_same(c) for n in FEEDS if n != name for c in found[n]):
                fit.ask(name, "To check this, enter the size too.", own)
        elif proved and (proved[0].is_labeled or not labeled):
            fit.taken[name] = proved[0]
        elif (
            len(own) == len(labeled) == 1
            and _can_stand(fit, own[0], name in proofs.names)
            and not is_another(own[0])
        ):
            fit.taken[name] = own[0]
            if name in proofs.names:
                fit.ask(name, "This does not follow from the inputs. Check it in the study.")
        # A number whose nearest words name this is offered, though nothing proves it.
        elif choices := own or [c for c in costs if c.name == name and _is_left(c, surest)]:
            fit.ask(name, "The study prints this, but it may be a different quantity.", choices)
    _doubt_inputs(fit, [costs[each] for each in fit.taken.values() if each.name in proofs.names])


def _doubt_inputs(fit: Fit, costs: list[int]) -> None:
    """When nothing follows, a misread input is likelier than a study that is wrong throughout."""
    if len(costs) > 1 and min(costs) == UNPROVED:
        for name in fit.taken.keys() & {"diameter_m", "major_m"} - fit.questions.keys():
            fit.ask(name, "No result follows from this. Check it in the study.")


def _is_beyond_chance(result: Candidate, cost: int) -> bool:
    """The weaker the label, the more digits must match, and with fewer conventions."""
    value, digit = result.figure
    if (whole := result.mention.digits).isdecimal():  # a round number has only its first digits
        digit *= 10 ** (len(whole) - len(whole.rstrip("0")))
    if result.is_guess or result.order > 2:
        return value / digit >= 100 and cost < 3
    return value / digit >= (10 if cost < 3 else 100) and cost < BY_FACTOR


def _has_digits(result: Candidate) -> bool:
    """Whether a result has enough digits to check. Some mistake matches almost any one digit."""
    value, digit = result.figure
    return value / digit >= 10 or digit < 0.1


def _can_stand(fit: Fit, result: Candidate, is_checked: bool) -> bool:
    """Whether a result that nothing proves can be taken on its label alone."""
    value, digit = result.figure
    if result.level < Level.KNOWN and not is_checked:
        return False
    if result.name == "off_axis_far_mw_cm2":  # unless it is 20 dB down, it may be at any angle
        on_axis = fit.taken.get("far_field_mw_cm2")
        return bool(on_axis and matches(value, digit, *[on_axis.value / 100] * 2))
    return _has_digits(result)


def _is_left(result: Candidate, surest: dict[Mention, Candidate]) -> bool:
    return (
        result.name in DENSITIES
        and not (result.order or result.is_guess)
        and result.mention not in surest
    )
