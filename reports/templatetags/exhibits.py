"""What pages of the inventory borrow from the reports, and what the exhibit's wording asks."""

from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.template import Context
from django.urls import reverse

from reports.bulk.models import Batch
from reports.firm.presentation import Presentation, presentation_of
from reports.review import revisions
from reports.review.cautions import cautions_of
from reports.review.models import State
from stations.models import Site, Station
from stations.studied import StudiedStation, Subject

register = template.Library()


@register.inclusion_tag("reports/review/review_panel.html", takes_context=True)
def review_panel(
    context: Context, owner: Station | Site, subject: Subject | None
) -> dict[str, Any]:
    review, user_id = revisions.review_of(owner), context["user"].pk
    own = presentation_of(subject) if subject else Presentation()
    waiting = owner.revisions.for_cautions().filter(review__state=State.PENDING)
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
        "cautions": next(iter(cautions_of(waiting).values()), None),
    }


@register.simple_tag
def recent_batches(user: User) -> QuerySet[Batch]:
    return Batch.objects.filter(user=user).order_by("-pk")[:3]


@register.filter
def any_of(selected: tuple[str, ...], codes: str) -> bool:
    return any(code in selected for code in codes.split())


@register.filter
def distinct(stations: list[StudiedStation], field: str) -> list[str]:
    return list(
        dict.fromkeys(filter(None, (station.record.as_json()[field] for station in stations)))
    )


@register.filter
def filed_as(station: StudiedStation, applicants: list[str]) -> list[str]:
    """Its name and its filing, with its applicant where the site has several."""
    values = station.values
    applicant = values["applicant"] if len(applicants) > 1 else ""
    return list(
        filter(None, [values["name"], applicant, values["call_sign"], values["file_number"]])
    )
