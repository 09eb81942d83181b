"""What pages of the inventory show of review."""

from dataclasses import dataclass

from django import template
from django.template import Context

from reports.bulk.batches import implied_by
from reports.documents.exhibits import Subject
from reports.review.approvals import approved_revision
from reports.review.comparison import Departure, departure_from, verdict_of
from reports.review.history import review_events, whole_history
from reports.review.models import Revision
from stations.models import Site, Station

register = template.Library()

for _function in (implied_by, review_events, verdict_of, whole_history):
    register.filter(_function)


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
