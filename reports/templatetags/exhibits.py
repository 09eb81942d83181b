"""What pages of the inventory borrow from the reports, and what the exhibit's wording asks."""

from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.template import Context
from django.urls import reverse

from reports.bulk.models import Batch
from reports.documents.signs import signs_for
from reports.firm.presentation import Presentation, presentation_of
from reports.review import revisions
from stations.display.region_rows import region_rows
from stations.exposure.antenna.bands import BandResult
from stations.exposure.rules.limits import CONTROLLED, TABLE_ENDS_MHZ, UNCONTROLLED, limits_mw_cm2
from stations.exposure.station.results import StationResult
from stations.models import Site, Station
from stations.studied import StudiedStation, Subject

register = template.Library()

register.filter(signs_for)


@register.inclusion_tag("reports/review/review_panel.html", takes_context=True)
def review_panel(
    context: Context, owner: Station | Site, subject: Subject | None
) -> dict[str, Any]:
    review, user_id = revisions.review_of(owner), context["user"].pk
    own = presentation_of(subject) if subject else Presentation()
    return {
        "presentation_key": own.key,
        "preparer": own.preparer,
        "is_preparer": own.preparer and own.preparer.user_id == user_id,
        "signature": str(own.issued(0, user_id).signature or ""),
        "perms": context["perms"],
        "issue_url": reverse(f"{owner.kind}-issue", args=[owner.pk]),
        "subject": subject,
        "review": review,
        "obstacle": revisions.obstacle_to_issue(subject, review, user_id),
        "revisions": owner.revisions.for_cautions(),
    }


@register.simple_tag
def recent_batches(user: User) -> QuerySet[Batch]:
    return Batch.objects.filter(user=user).order_by("-pk")[:3]


@register.filter
def public_share(band: BandResult, region: str) -> float:
    return band.share(region, UNCONTROLLED)


@register.filter
def regions_over_public_only(result: StationResult) -> list[str]:
    rows = region_rows(result)
    return [row.phrase for row in rows if row.exceeds[UNCONTROLLED] and not row.exceeds[CONTROLLED]]


@register.filter
def any_of(selected: tuple[str, ...], codes: str) -> bool:
    return any(code in selected for code in codes.split())


@register.filter
def limit_rows(stations: list[StudiedStation]) -> list[tuple[float, dict[str, float]]]:
    """The limits that apply: at each frequency where they vary, and once for each level range."""
    every = {band.frequency_mhz for station in stations for band in station.result.bands}
    frequencies = {30 if mhz < 300 else min(mhz, 1500) for mhz in every}
    return [(mhz, limits_mw_cm2(mhz)) for mhz in sorted(frequencies)]


@register.filter
def is_above_table(stations: list[StudiedStation]) -> bool:
    return any(b.frequency_mhz > TABLE_ENDS_MHZ for each in stations for b in each.result.bands)


@register.filter
def distinct(stations: list[StudiedStation], field: str) -> list[str]:
    return list(
        dict.fromkeys(filter(None, (station.record.as_json()[field] for station in stations)))
    )
