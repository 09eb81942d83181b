"""What a batch's manifest says of each file's review."""

from django.utils import timezone

from reports.review.cautions import cautions_of, is_current
from reports.review.models import Review
from stations.sheets.formats.delimited import guard
from stations.studied import studied_station

from .models import BatchItem

# Programs read these by position, so new ones go last.
COLUMNS = (
    *("site", "name", "file", "sha256", "note"),
    *("holds", "revision", "decision", "decided_by", "decided_at"),
    *("latest_revision", "latest_decision", "current_differs", "cautions", "standing"),
)


def row_of(item: BatchItem, holds: str, file: str, sha256: str) -> dict[str, object]:
    """`revision` and `decision` describe the file itself, so a current exhibit has neither."""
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
    if subject := studied_station(item.station_id):
        row["standing"] = subject.standing
    if file and (revision := item.revision):
        found = cautions_of([revision])[revision.pk]
        row |= {
            "note": " ".join(each.text for each in found),
            "revision": revision.number,
            "decision": revision.decision.state,
            "decided_by": guard(revision.decision.by),
            "decided_at": timezone.localtime(revision.decision.at).isoformat(timespec="seconds"),
            "current_differs": "no" if is_current(revision, found) else "yes",
            "cautions": " ".join(found.codes),
        }
    return row
