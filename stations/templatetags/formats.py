"""Filters for printing results. They are built into every template."""

import re
from collections.abc import Iterable
from typing import Any

from django import template

from stations.display import formatting
from stations.display.region_rows import region_rows, regions_over
from stations.exposure.rules.limits import TIER_NAMES

register = template.Library()

for _function in (
    formatting.number,
    formatting.estimate,
    formatting.percent,
    formatting.meters_up,
    formatting.feet_up,
    formatting.distance,
    formatting.distance_or_any,
    formatting.distance_or_none,
    formatting.distance_within,
    formatting.height_down,
    formatting.in_meters,
    formatting.size,
    formatting.unit_rows,
    formatting.sign_distance,
    formatting.watts_down,
    formatting.position,
    formatting.satellite,
    formatting.listed,
    region_rows,
    regions_over,
):
    register.filter(_function)


@register.filter
def at(mapping: Any, key: Any) -> Any:
    return mapping[key]


@register.filter
def with_aperture(stations: Iterable[Any]) -> list[int]:
    """The numbers of the dishes and panels among a site's studied stations."""
    return [number for number, each in enumerate(stations, 1) if each.result.has_aperture]


@register.filter
def without_aperture(stations: Iterable[Any]) -> list[int]:
    return [number for number, each in enumerate(stations, 1) if not each.result.has_aperture]


@register.filter
def tier_name(tier: str) -> str:
    return TIER_NAMES[tier]


@register.filter(is_safe=True)
def trim(text: str) -> str:
    """So that a sentence's period can follow an included phrase."""
    return text.strip()


@register.filter(is_safe=True)
def one_line(text: str) -> str:
    return " ".join(text.split())


@register.simple_tag
def tiers() -> tuple[str, str]:
    """In the order in which they are printed."""
    return "uncontrolled", "controlled"


register.simple_tag(formatting.feet_are_first)


@register.filter
def address(values: dict[str, Any]) -> str:
    county = values["county"]
    if county and not re.search("county|parish|borough|municip|area", county, re.IGNORECASE):
        county = f"county: {county}"
    place = ", ".join(filter(None, (values["street"], values["city"], values["state"])))
    return f"{place} ({county})" if place and county else place or county
