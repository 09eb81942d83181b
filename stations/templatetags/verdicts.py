"""Short words for what goes with a verdict on a page or in the terminal."""

from collections.abc import Iterable

from django import template

from stations.display.standings import STANDING_NAMES
from stations.display.summaries import is_without_beams
from stations.exposure.remedies.fills import Fill
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.station.results import Finding
from stations.exposure.station.standing import COMPLIES, INCOMPLETE, OVER_LIMIT
from stations.inputs.vocabulary import BAND_NAMES, FIELDS
from stations.studied import StudiedSite

register = template.Library()
register.filter(is_without_beams)

_CONDITION_NAMES = {
    "keep_out": "keep-out",
    "roof_keep_out": "roof keep-out",
    "site_keep_out": "site keep-out",
    "site_roof_keep_out": "site roof keep-out",
    "worker_keep_out": "workers’ keep-out",
    "site_worker_keep_out": "workers’ site keep-out",
    "fixed_beam": "fixed beam",
    "clear_beam": "clear beam",
    "surroundings": "surroundings as on file",
    "mounting": "mounting height",
    "duty_cycle": "duty cycle",
}
# 47 CFR 1.1307(b)(2) and (4)
_CATEGORIES = {
    1: "within the public limit",
    2: "over the public limit, within the occupational one",
    3: "over the occupational limit, up to ten times",
    4: "over ten times the occupational limit",
}


@register.filter
def condition_name(code: str, without_beams: object = False) -> str:
    if code == "clear_beam" and without_beams:
        return "clear surroundings"
    return _CONDITION_NAMES.get(code, code)


@register.filter
def condition_names(codes: Iterable[str], without_beams: object = False) -> str:
    return ", ".join(condition_name(code, without_beams) for code in codes)


@register.filter
def with_those_of_site(codes: list[str], of_site: list[str] | None) -> list[str]:
    """A station's conditions, and those that come of its site's antennas together."""
    joint = (code for code in of_site or () if code.startswith("site_") or code == "clear_beam")
    if "surroundings" in (of_site or ()):
        codes = [*(code for code in codes if code != "clear_beam"), "surroundings"]
    return list(dict.fromkeys([*codes, *joint]))


@register.filter
def standing_name(standing: str) -> str:
    return STANDING_NAMES[standing]


@register.filter
def standing_class(standing: str) -> str:
    """The CSS class for a standing's color. Always show the standing's name with it."""
    return {COMPLIES: "within", OVER_LIMIT: "over", INCOMPLETE: "draft"}.get(standing, "quiet")


@register.filter
def category_meaning(category: int) -> str:
    return _CATEGORIES[category]


@register.filter
def box_of(advice: Finding | Fill) -> str:
    """The name of its field's box in the station's form."""
    field = advice.field or ""
    return f"bands-{advice.band or 0}-{field}" if field in BAND_NAMES else field


@register.filter
def box_label(box: str) -> str:
    return FIELDS[box.rpartition("-")[2]].label


@register.filter
def longest(site: StudiedSite, kind: str) -> list[float]:
    """Of its stations' `keep_out_m` or `roof_keep_out_m`: the public's, then the workers'."""
    found = list(filter(None, (getattr(each.result, kind) for each in site.stations)))
    return [max(each[tier] for each in found) for tier in (UNCONTROLLED, CONTROLLED)]


@register.simple_tag
def category_key() -> str:
    return "; ".join(f"{category} is {meaning}" for category, meaning in _CATEGORIES.items())
