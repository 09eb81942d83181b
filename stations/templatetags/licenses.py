from datetime import date
from typing import Any

from django import template
from django.utils import timezone

from stations.display.renewal import window
from stations.exposure.rules.citations import CITATIONS
from stations.models import Station

register = template.Library()


@register.simple_tag
def renewal_of(station: Station) -> dict[str, Any] | None:
    if not station.license_expires or station.status == "retired":
        return None
    found = window(station.license_expires)
    phase = found.phase(timezone.localdate())
    return {"window": found, "phase": phase, "rule": CITATIONS["renewal"]}


@register.filter
def is_past_window(expires: date) -> bool:
    return timezone.localdate() > window(expires).closes
