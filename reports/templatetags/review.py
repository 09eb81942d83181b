"""What pages of the inventory show of review."""

from collections.abc import Iterable
from dataclasses import dataclass

from django import template
from django.template import Context

from reports.bulk.batches import implied_by
from reports.review.approvals import approved_revision
from reports.review.authorship import takeover_warnings
from reports.review.cautions import Cautions, cautions, cautions_of, is_current
from reports.review.comparison import verdict_of
from reports.review.models import Revision
from stations.models import Event, Site, Station

register = template.Library()

register.filter(implied_by)
register.filter(takeover_warnings)
register.filter(verdict_of)


@register.filter
def revision_of(event: Event) -> Revision:
    assert event.revision_id
    return Revision.objects.brief().select_related("decision__withdrawal").get(pk=event.revision_id)


@dataclass(frozen=True)
class Approval:
    revision: Revision
    cautions: Cautions
    is_current: bool
    comes_first: bool  # false for an engineer, whose edits are in the current exhibit

    @property
    def leads(self) -> bool:
        """Whether it is the page's primary download."""
        return (self.comes_first or self.is_current) and "draft" not in self.cautions.codes


@register.simple_tag(takes_context=True)
def approval_of(context: Context, owner: Station | Site) -> Approval | None:
    revision = approved_revision(owner)
    if revision is None:
        return None
    may = context["perms"]["reports"]
    comes_first = may["add_decision"] or not may["add_revision"]
    found = cautions(revision)
    return Approval(revision, found, is_current(revision, found), comes_first)


@register.filter
def with_cautions(revisions: Iterable[Revision]) -> list[tuple[Revision, Cautions]]:
    found = cautions_of(listed := list(revisions))
    return [(each, found[each.pk]) for each in listed]


@register.simple_tag
def latest_revisions(kind: str, owners: list[Station] | list[Site]) -> dict[int, object]:
    """Of each station or site in a list: its latest revision with its cautions, or None."""
    latest = Revision.objects.for_cautions().filter(**{f"review__{kind}__in": owners})
    found = {getattr(pair[0], f"{kind}_id"): pair for pair in with_cautions(latest)}
    return {each.pk: found.get(each.pk) for each in owners}
