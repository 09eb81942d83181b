"""What pages of the inventory show of review."""

from dataclasses import dataclass

from django import template
from django.db.models import QuerySet
from django.template import Context

from reports.bulk.batches import implied_by
from reports.review.approvals import approved_revision
from reports.review.authorship import takeover_warnings
from reports.review.comparison import Departure, departure_from, verdict_of
from reports.review.models import Revision
from stations.changes import log
from stations.models import Event, Site, Station
from stations.studied import Subject

register = template.Library()

register.filter(implied_by)
register.filter(takeover_warnings)
register.filter(verdict_of)


@register.filter
def review_events(site: Site) -> QuerySet[Event]:
    return log.events_of(site).filter(action__in=log.REVIEWS).reverse()


@register.filter
def revision_of(event: Event) -> Revision:
    assert event.revision_id
    return Revision.objects.brief().select_related("decision__withdrawal").get(pk=event.revision_id)


@dataclass(frozen=True)
class Approval:
    revision: Revision
    departure: Departure
    comes_first: bool  # for all but an engineer, whose work is the current exhibit


@register.simple_tag(takes_context=True)
def approval_of(
    context: Context, owner: Station | Site, subject: Subject | None
) -> Approval | None:
    revision = approved_revision(owner)
    if revision is None:
        return None
    may = context["perms"]["reports"]
    comes_first = may["add_decision"] or not may["add_revision"]
    return Approval(revision, departure_from(revision, subject), comes_first)
