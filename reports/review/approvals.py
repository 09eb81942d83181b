"""Which revision stands approved, and who may approve one."""

import hashlib
from collections.abc import Iterable

from django.db.models import QuerySet

from reports.firm.models import Preparer
from stations.changes.log import Author, Who
from stations.display.headlines import Shift
from stations.models import Site, Station
from stations.transactions import chunks

from . import authorship
from .cautions import cautions
from .models import ReviewRules, Revision


def standing_approvals(owner: Station | Site | None = None) -> QuerySet[Revision]:
    """The revisions whose approval is not withdrawn, from the newest."""
    return (owner.revisions if owner else Revision.objects).approved()


def approved_revision(owner: Station | Site) -> Revision | None:
    """The latest standing approval, which is the one to file even if a later revision exists."""
    return standing_approvals(owner).select_related("decision__withdrawal").defer("pdf").first()


def approved_revisions(station_ids: Iterable[int]) -> dict[int | None, Revision]:
    """As approved_revision(), by station, with only their numbers and file names."""
    approved = standing_approvals().only("station", "number", "file_name").order_by("number")
    found = (each for ids in chunks(station_ids) for each in approved.filter(station__in=ids))
    return {revision.station_id: revision for revision in found}


def is_own_work(revision: Revision, by: Who) -> bool:
    """Whether `by` is its preparer, issued it, or edited it since the last approved revision."""
    author = Author.of(by)
    named = revision.inputs.get("presentation", {}).get("content", {}).get("preparer")
    if named and Preparer.objects.filter(pk=named["id"], user=author.account_id).exists():
        return True
    earlier = standing_approvals(revision.owner).filter(number__lt=revision.number)
    since = earlier.values_list("issued_at", flat=True).first()
    return authorship.had_a_hand_in(author, revision, since)


def understatements(revision: Revision) -> list[Shift]:
    """The results in which the present method is stricter than the one that issued it."""
    return [shift for shift in revision.method_shifts if shift.is_stricter]


def matches_its_hash(revision: Revision, pdf: bytes | memoryview) -> bool:
    return hashlib.sha256(pdf).hexdigest() == revision.sha256


def is_intact(revision: Revision) -> bool:
    """Checks the PDF's hash without keeping the PDF on `revision`, to save memory in long lists."""
    stored = Revision.objects.values_list("pdf", flat=True).get(pk=revision.pk)
    return matches_its_hash(revision, stored)


def obstacle_to_approval(revision: Revision, by: Who) -> str:
    """Why `by` cannot approve the revision, even by confirming. Empty if nothing forbids it."""
    if not is_intact(revision):
        return "Its stored PDF is damaged, so it cannot be approved. Return it, to be issued again."
    if revision.is_now_a_draft:
        return (
            "By the present method this revision is a draft, so it cannot be approved. "
            "Return it, so that the engineer can make it comply and issue a new one."
        )
    if cautions(revision).is_untrue:
        return (
            "A change at its site has made it a draft, so it cannot be approved. "
            "Return it, so that the engineer can make it comply and issue a new one."
        )
    if ReviewRules.objects.filter(forbid_own_approval=True).exists() and is_own_work(revision, by):
        return (
            "You prepared, issued or edited this revision, and an admin has forbidden approving "
            "your own work. Ask another reviewer."
        )
    return ""
