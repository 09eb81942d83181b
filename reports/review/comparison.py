"""How a revision's results differ from an earlier one's, and the current exhibit from a revision.

Stored results have the keys of the release that issued them, so any later key may be missing.
"""

from collections.abc import Callable
from dataclasses import dataclass

from stations.display.formatting import meters_up, number, percent
from stations.display.headlines import TIER_ADJECTIVES
from stations.display.region_rows import REGION_LABELS
from stations.display.summaries import is_without_beams
from stations.exposure.rules.limits import UNCONTROLLED
from stations.inputs.differences import Difference
from stations.inputs.records import Json
from stations.templatetags.verdicts import condition_names

from .models import Revision
from .revisions import changes_between

Printed = dict[str, str]  # by label

_DISTANCES = {
    "keep_out_m": "keep-out",
    "keep_out_on_terrain_m": "keep-out on the terrain",
    "roof_keep_out_m": "keep-out on the roof",
    "safe_distance_m": "safe distance",
    "combined_safe_distance_m": "combined safe distance",
}
_SITE_DISTANCES = {
    "site_keep_out_m": "Site keep-out on the ground",
    "site_roof_keep_out_m": "Site keep-out on the roof",
    "site_worker_keep_out_m": "Site keep-out for workers",
    "warning_distance_m": "Distance of the WARNING sign",
}


@dataclass(frozen=True)
class Comparison:
    earlier: Revision
    inputs: list[Difference]
    results: list[Difference]
    verdict: list[Difference]


def compare(earlier: Revision, later: Revision) -> Comparison:
    return Comparison(
        earlier,
        changes_between(earlier, later),
        _differences(_figures, earlier.results, later.results),
        _differences(_assessments, earlier.results, later.results),
    )


def _differences(printed: Callable[[Json], Printed], before: Json, after: Json) -> list[Difference]:
    """Compares the printed values, so a change too small to show is not listed."""
    old, new = printed(before), printed(after)
    power = "Input power" if all(map(is_without_beams, (before, after))) else "Flange power"
    found = [
        Difference(label.replace("Flange power", power), old.get(label, ""), new.get(label, ""))
        for label in new | old
        if old.get(label) != new.get(label)
    ]
    earlier = {station["name"]: station for station in before.get("stations", ())}
    for station in after.get("stations", ()):
        if station["name"] in earlier:  # one that came or went is among the inputs
            found += [
                Difference(f"{station['name']}: {each.label}", each.before, each.after)
                for each in _differences(printed, earlier[station["name"]], station)
            ]
    return found


def _judged_regions(results: Json) -> Json:
    """The regions, including a presumed feed, which the results record only as a finding."""
    regions: Json = results.get("regions", {})
    if any(each["code"] == "feed_unknown" for each in results.get("findings", ())):
        return {"feed": {"exceeds": dict.fromkeys(TIER_ADJECTIVES, True), "category": 4}} | regions
    return regions


def verdict_of(results: Json) -> Printed:
    printed = _overall(results)
    if regions := _judged_regions(results):
        for tier, adjective in TIER_ADJECTIVES.items():
            over = [REGION_LABELS[name] for name, each in regions.items() if each["exceeds"][tier]]
            printed[f"Over the {adjective.lower()} limit"] = "; ".join(sorted(over)) or "No region"
    return printed


def _overall(results: Json) -> Printed:
    printed = {"Verdict": "Compliant" if results["compliant"] else "Draft"}
    if regions := _judged_regions(results):
        printed["Highest category"] = str(max(each["category"] for each in regions.values()))
    return printed


def _assessments(results: Json) -> Printed:
    printed = _overall(results)
    for name, region in _judged_regions(results).items():
        for tier, adjective in TIER_ADJECTIVES.items():
            label = f"{REGION_LABELS[name]}, {adjective.lower()} limit"
            printed[label] = "Exceeds" if region["exceeds"][tier] else "Within"
    if "conditions" in results:
        printed["Conditions"] = (
            condition_names(results["conditions"], is_without_beams(results)) or "None"
        )
    else:
        printed["Conditions"] = "Not worked out"
    return printed


def _distance(key: str, meters: float) -> str:
    return "Any" if "safe_distance" in key and not meters else f"{meters_up(meters)} m"


def _figures(results: Json) -> Printed:
    printed = {
        f"{adjective} {name}": _distance(key, results[key][tier])
        for key, name in _DISTANCES.items()
        if results.get(key)
        for tier, adjective in TIER_ADJECTIVES.items()
    }
    for key, label in _SITE_DISTANCES.items():
        if results.get(key):
            printed[label] = f"{meters_up(results[key])} m"
    for count, band in enumerate(results.get("bands", ()), 1):
        printed[f"Band {count}: Flange power"] = f"{number(band['flange_power_w'])} W"
        printed[f"Band {count}: EIRP"] = f"{band['eirp_dbw']:.2f} dBW"
    shares = {
        REGION_LABELS[name]: (region["share_of_limit"] or {}).get(UNCONTROLLED)
        for name, region in results.get("regions", {}).items()
    } | {
        "Outside the beams": results.get("off_axis_share_of_limit", {}).get(UNCONTROLLED) or None,
        "Where the public can stand": results.get("public_share_of_limit"),
    }
    for label, share in shares.items():
        if share is not None:
            printed[f"{label}, of public limit"] = percent(share)
    around = results.get("surroundings") or {}
    if "terrain_keep_out_m" in around:
        printed["Keep-out on the terrain"] = f"{meters_up(around['terrain_keep_out_m'])} m"
    if "buildings_over" in around:
        printed["Buildings, of their limit"] = percent(around["highest_building_share_of_limit"])
    for place in results.get("places", ()):
        printed[f"“{place['name']}”, of its limit"] = percent(place["share_of_limit"])
    return printed
