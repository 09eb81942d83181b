"""What a batch's manifest says of each file's review."""

from django.utils import timezone

from reports.review.approvals import understatements
from reports.review.comparison import departure_from
from reports.review.models import Review, Revision
from stations.sheets.formats.delimited import guard
from stations.studied import studied_station

from .models import BatchItem

# Programs read these by position, so new ones go last.
COLUMNS = (
    *("site", "name", "file", "sha256", "note"),
    *("holds", "revision", "decision", "decided_by", "decided_at"),
    *("latest_revision", "latest_decision", "current_differs"),
)


def row_of(item: BatchItem, holds: str, file: str, sha256: str) -> dict[str, object]:
    """`revision` and `decision` speak of the file alone: a current exhibit has neither."""
    row: dict[str, object] = {
        "site": guard(item.site_name),
        "name": guard(item.station_name),
        "file": file,
        "sha256": sha256,
        "note": item.note,
        "holds": holds,
    }
    reviews = Review.objects.filter(station=item.station_id)
    if latest := reviews.values_list("revision__number", "state").first():
        row["latest_revision"], row["latest_decision"] = latest
    if file and (revision := item.revision):
        differs = departure_from(revision, studied_station(item.station_id))
        row |= {
            "note": caution(revision),
            "revision": revision.number,
            "decision": revision.decision.state,
            "decided_by": guard(revision.decision.by),
            "decided_at": timezone.localtime(revision.decision.at).isoformat(timespec="seconds"),
            "current_differs": "yes" if differs else "no",
        }
    return row


def caution(revision: Revision) -> str:
    if revision.is_now_a_draft:
        return "Do not file it: by the present method it is a draft."
    if understatements(revision):
        return "The present method gives a longer keep-out than it states."
    return ""
