"""How studies name the regions, the boundaries between them and the two limits."""

import re
from dataclasses import dataclass
from functools import lru_cache

from .mentions import Mention


def pattern(words: str) -> re.Pattern[str]:
    return re.compile(words, re.IGNORECASE)


NEAR = pattern(r"near[- ]*(?:field|zone|region)|fresnel|(?-i:(?<![RDS] )\bNF\b)")
FAR = pattern(r"far[- ]*(?:field|zone|region)|fraunhofer|(?-i:(?<![RDS] )\bFF\b)")
TRANSITION = pattern(r"\btransition|\btrans?\b|intermediate")
OFF_AXIS = pattern(
    r"off[- ]?(?:the )?(?:beam|axis|bore)|(?:one|1) (?:antenna )?diameter"
    r"|(?:side of|away from|beside|outside) the beam"
)
SUBREFLECTOR = pattern(r"\bsub[- ]*(?:ref|to\b|and\b|dia)|secondary")
FEED = pattern(r"\bfeed|\bhorn|flange")
BOUNDARIES = {"near_field_extent_m": NEAR, "far_field_start_m": FAR}
TIERS = {
    "safe_distance_uncontrolled_m": pattern(r"uncontr|public|general pop|\b1(\.0+)? ?mw|\b10 ?w/"),
    "safe_distance_controlled_m": pattern(
        r"(?<!un)controlled|occupational|worker|\b5(\.0+)? ?mw|\b50 ?w/"
    ),
}
# In the order in which they decide: “between the reflector and the ground” is of the ground.
_REGIONS = {
    "ground_mw_cm2": pattern(
        r"\bground\b|(?:and|to) (?:the )?(?:roof|deck|grade)|spillover|under the"
        r"|beneath the (?:reflector|dish|antenna|rim|edge)"
    ),
    "subreflector_mw_cm2": SUBREFLECTOR,
    "feed_mw_cm2": FEED,
    "transition_mw_cm2": TRANSITION,
    "near_field_mw_cm2": NEAR,
    "far_field_mw_cm2": FAR,
    "surface_mw_cm2": pattern(r"ref[li]ector|\bsurf|antsurf|\bdish\b|\baperture|\bface\b"),
}
_SYMBOLS = {
    "near_field_mw_cm2": re.compile(r"\b(?:S|PD|W)_?nf?\b"),
    "far_field_mw_cm2": re.compile(r"\b(?:S|PD|W)_?ff?\b"),
    "transition_mw_cm2": re.compile(r"\b(?:S|PD|W)_?tr?\b"),
    "surface_mw_cm2": re.compile(r"\b(?:S|PD)_?(?:s|refl|surface)\b"),
    "feed_mw_cm2": re.compile(r"\bS_?(?:fa|feed)\b"),
    "ground_mw_cm2": re.compile(r"\b(?:S|PD|W)_?g\b"),
    "near_field_extent_m": re.compile(r"\b[RD][_ ]?(?:nf?|NF?)\b"),
    "far_field_start_m": re.compile(r"\b[RD][_ ]?(?:ff?|FF?)\b"),
}
_OFF_AXIS_OF = {
    "near_field_mw_cm2": "off_axis_near_mw_cm2",
    "far_field_mw_cm2": "off_axis_far_mw_cm2",
}
_PLAIN = pattern(
    r"\b(?:max\w*|peak|(?:power\s+)?(?:flux\s+)?density|level|axis|main|beam|start\w*|begin\w*"
    r"|end\w*|extends?|extent|length|distance|value|region|zone)\b"
)
_NO_WORD = pattern(
    r"input|calculated|lambda|meters|watts|feet|where|constant|[AS](?:surface|feed|aperture|sub)"
)


@dataclass(frozen=True)
class Labeled:
    mention: Mention
    labels: list[str]  # the nearest first
    section: str  # the title above it
    known: str  # the field that a sheet would take its label for


@lru_cache(maxsize=4096)
def has_words(label: str) -> bool:
    """Whether a label has more than a symbol, a unit or a formula."""
    words = re.findall(r"\b[A-Za-z]{4,}\b", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label))
    return not all(map(_NO_WORD.fullmatch, words))


def is_plain(label: str) -> bool:
    """Whether it leaves open what its value is of, as “Maximum power density” does."""
    return not has_words(_PLAIN.sub("", label))


def regions(text: str, *, off_axis: bool = False, every: bool = False) -> list[str]:
    """The region that a label names, or `every` one in a text. Two if it does not say which."""
    named = [name for name, words in _REGIONS.items() if words.search(text)]
    named = named or [name for name in _SYMBOLS if name in _REGIONS and _SYMBOLS[name].search(text)]
    if off_axis or OFF_AXIS.search(text):
        beside = [_OFF_AXIS_OF[name] for name in named if name in _OFF_AXIS_OF]
        return (beside or [*_OFF_AXIS_OF.values()]) + named * every
    return named if every or named[:2] == [*_OFF_AXIS_OF] else named[:1]


def boundaries(label: str) -> list[str]:
    """The end of the near field, the start of the far field, or both for the transition."""
    by_words = [name for name, words in BOUNDARIES.items() if words.search(label)]
    is_size = re.search(r"feed|horn|diam", label, re.I)  # Df is a feed's diameter too
    by_symbol = [name for name in BOUNDARIES if _SYMBOLS[name].search(label) and not is_size]
    return by_words or by_symbol or ([*BOUNDARIES] if TRANSITION.search(label) else [])
