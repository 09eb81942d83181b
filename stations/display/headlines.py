"""A station's verdict and keep-outs as plain data, in one shape for every version of the method.

It shares its keys with `radhaz calc --json`, so a revision's results are a headline as they stand.
"""

import math
from dataclasses import dataclass

from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.inputs.records import Json

# Keep-outs are found by search, and are printed to the centimeter.
_NOISE_M, _NOISE_SHARE = 0.01, 0.001

# By a headline's key: its name, and where a study's results hold it.
_DISTANCES = {
    "keep_out_m": ("keep-out", "keep_out", "distance_m"),
    "all_round_m": ("keep-out in every direction", "keep_out", "all_round_m"),
    "roof_keep_out_m": ("keep-out on the roof", "roof_keep_out", "distance_m"),
}
TIER_ADJECTIVES = {UNCONTROLLED: "Public", CONTROLLED: "Occupational"}


@dataclass(frozen=True)
class Shift:
    """A verdict, or a distance in meters, that differs from one headline to another."""

    label: str
    before: float
    after: float
    is_verdict: bool = False

    @property
    def is_stricter(self) -> bool:
        return not self.after if self.is_verdict else self.after > self.before


def headline(compliant: bool, results: Json) -> Json:
    """From a study's columns. `results` may be of any version, so it is never decoded."""
    return {"compliant": compliant, "conditions": results.get("conditions")} | {
        key: {tier: each[part] for tier, each in results[name].items()}
        for key, (_, name, part) in _DISTANCES.items()
        if results.get(name)
    }


def shifts(before: Json, after: Json) -> list[Shift]:
    """A distance that either one lacks is not compared."""
    found = []
    if before["compliant"] != after["compliant"]:
        found.append(Shift("Verdict", before["compliant"], after["compliant"], is_verdict=True))
    if _stops_being_bounded(before, after):
        meters = after["keep_out_m"][UNCONTROLLED]
        found.append(Shift("Public keep-out as a condition", 0, meters))
    for tier, adjective in TIER_ADJECTIVES.items():
        pairs = {
            key: (before[key][tier], after[key][tier])
            for key in _DISTANCES
            if before.get(key) and after.get(key)
        }
        if pairs.get("all_round_m") == pairs.get("keep_out_m"):
            pairs.pop("all_round_m", None)  # the whole keep-out is all around, then and now
        found += [
            Shift(f"{adjective} {_DISTANCES[key][0]}", old, new)
            for key, (old, new) in pairs.items()
            if not math.isclose(old, new, rel_tol=_NOISE_SHARE, abs_tol=_NOISE_M)
        ]
    return found


def _stops_being_bounded(before: Json, after: Json) -> bool:
    """Whether an existing public keep-out has newly become a condition of the exhibit."""
    was, now = before.get("conditions"), after.get("conditions") or ()
    if was is None or "keep_out" in was or "keep_out" not in now:
        return False
    return bool(before["keep_out_m"][UNCONTROLLED])
