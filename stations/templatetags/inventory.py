from typing import Any

from django import template

from stations.display.standings import why_a_draft

register = template.Library()


@register.filter
def reason(station: Any) -> str:
    """Why a listed station is a draft. It needs the `requirements` that the inventory annotates."""
    lacking = [each["code"] for each in station.requirements if not each["met"]]
    of_site = (
        "surroundings" if each.get("around") else "site" for each in station.study.site_excesses
    )
    return why_a_draft([*lacking, *of_site])
