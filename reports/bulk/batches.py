"""Many exhibits at once: starting a batch, and its archive."""

import csv
import hashlib
import io
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Count, QuerySet
from django.utils import timezone

from reports.documents.exhibits import UniqueNames
from reports.review.approvals import matches_its_hash, standing_approvals
from reports.review.models import State
from reports.tasks import queue_batch
from stations.models import Station
from stations.transactions import chunks, writing

from .manifest import COLUMNS, row_of
from .models import Batch, BatchItem, Holds

_DAMAGED = "The stored PDF of its approved revision does not match its SHA-256."


def implied_by(query: Mapping[str, object]) -> Holds:
    """What someone expects who downloads this view of the inventory."""
    return Holds.APPROVED if query.get("review") == State.APPROVED else Holds.CURRENT


def start_batch(*, stations: QuerySet[Station], user_id: int, holds: str = Holds.CURRENT) -> Batch:
    """Approved revisions are stored already, so a batch of them is finished at once."""
    is_approved = Holds(holds) == Holds.APPROVED
    # Under the lock, no approval is withdrawn between reading it and storing its item.
    with writing() if is_approved else transaction.atomic():
        batch = Batch.objects.create(user_id=user_id, holds=holds)
        for chunk in chunks(list(stations.values_list("pk", "site__name", "name"))):
            items = [
                BatchItem(batch=batch, station_id=pk, site_name=site, station_name=name)
                for pk, site, name in chunk
            ]
            if is_approved:
                _give_approved_revisions(items)
            BatchItem.objects.bulk_create(items)
        if not is_approved:
            queue_batch.enqueue(batch.pk)
    return batch


def _give_approved_revisions(items: list[BatchItem]) -> None:
    approved = standing_approvals().filter(station__in=[item.station_id for item in items])
    rows = approved.order_by("number").values_list("station", "pk", "file_name")
    latest = {station: (pk, file_name) for station, pk, file_name in rows}
    for item in items:
        if item.station_id in latest:
            item.state = BatchItem.DONE
            item.revision_id, item.file_name = latest[item.station_id]
        else:
            item.state, item.note = BatchItem.FAILED, "It has no approved revision."


@dataclass(frozen=True)
class Progress:
    total: int
    done: int
    failed: int

    @property
    def settled(self) -> int:
        return self.done + self.failed

    @property
    def is_finished(self) -> bool:
        return self.settled == self.total


def progress_of(batch: Batch) -> Progress:
    counts = dict(batch.items.values_list("state").annotate(Count("pk")))
    done, failed = counts.get(BatchItem.DONE, 0), counts.get(BatchItem.FAILED, 0)
    return Progress(sum(counts.values()), done, failed)


class _Pipe(io.RawIOBase):
    """Takes what zipfile writes, for the response to pass on."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self._parts.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        parts, self._parts = self._parts, []
        return b"".join(parts)


def archive(batch: Batch) -> Iterator[bytes]:
    """A ZIP, piece by piece, with one PDF in memory at a time."""
    pipe, unique, manifest, sums = _Pipe(), UniqueNames(), io.StringIO(), []
    rows = csv.DictWriter(manifest, COLUMNS, quoting=csv.QUOTE_ALL)
    rows.writeheader()
    made = timezone.localtime(batch.created_at).timetuple()[:6]

    def add(name: str, content: bytes) -> None:
        entry = zipfile.ZipInfo(name, made)
        entry.external_attr = 0o644 << 16
        bundle.writestr(entry, content, zipfile.ZIP_DEFLATED)

    with zipfile.ZipFile(pipe, "w") as bundle:
        for pk in list(batch.items.order_by("pk").values_list("pk", flat=True)):
            item, name, sha256 = BatchItem.objects.get(pk=pk), "", ""
            pdf = bytes(item.revision.pdf if item.revision else item.pdf)
            if item.revision and not matches_its_hash(item.revision, pdf):
                item.note = _DAMAGED
                item.state = BatchItem.FAILED
                item.save(update_fields=["state", "note"])  # for the batch's page to say so
            if item.state == BatchItem.DONE:
                name, sha256 = unique(item.file_name), hashlib.sha256(pdf).hexdigest()
                add(name, pdf)
                sums.append(f"{sha256}  {name}\n")
                yield pipe.drain()
            rows.writerow(row_of(item, batch.holds, name, sha256))
        add("manifest.csv", manifest.getvalue().encode("utf-8-sig"))
        add("SHA256SUMS", "".join(sums).encode())
    yield pipe.drain()
