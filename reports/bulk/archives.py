"""A finished batch as a ZIP."""

import csv
import hashlib
import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress

from django.db import OperationalError
from django.utils import timezone

from reports.documents.exhibits import UniqueNames
from reports.review.approvals import matches_its_hash
from stations.transactions import writing

from .batches import why_left_out
from .manifest import COLUMNS, row_of
from .models import Batch, BatchItem

_DAMAGED = "The stored PDF of its approved revision does not match its SHA-256."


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
    made = timezone.localtime(batch.at).timetuple()[:6]

    def add(name: str, content: bytes) -> None:
        entry = zipfile.ZipInfo(name, made)
        entry.external_attr = 0o644 << 16
        bundle.writestr(entry, content, zipfile.ZIP_DEFLATED)

    with zipfile.ZipFile(pipe, "w") as bundle:
        for pk in list(batch.items.order_by("pk").values_list("pk", flat=True)):
            item, name, sha256 = BatchItem.objects.get(pk=pk), "", ""
            pdf = bytes(item.revision.pdf if item.revision else item.pdf)
            if item.revision and not matches_its_hash(item.revision, pdf):
                item.state, item.note = BatchItem.FAILED, _DAMAGED
                with suppress(OperationalError), writing(wait=False):
                    item.save(update_fields=["state", "note"])  # for the batch's page to say so
            if reason := why_left_out(item):
                item.note = reason
            else:
                name, sha256 = unique(item.file_name), hashlib.sha256(pdf).hexdigest()
                add(name, pdf)
                sums.append(f"{sha256}  {name}\n")
                yield pipe.drain()
            rows.writerow(row_of(item, batch.holds, name, sha256))
        add("manifest.csv", manifest.getvalue().encode("utf-8-sig"))
        add("SHA256SUMS", "".join(sums).encode())
    yield pipe.drain()
