"""Keeps the current PDF of each station and site, so that a download need not wait for it."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import IntegrityError, connection, transaction

import stations
from reports.firm.presentation import presentation_of
from stations.exposure import METHOD_VERSION
from stations.inputs.records import digest
from stations.models import Station, Study
from stations.studied import StudiedStation

from .exhibits import Subject, exhibit_pdf
from .models import ReadyExhibit, Rendering
from .render_process import made


@cache
def _software() -> str:
    """Any change to the code, the wording or the renderer may change a PDF."""
    folders = (Path(__file__).parents[1], Path(stations.__file__).parent, *settings.ASSET_FOLDERS)
    hashed = hashlib.sha256(version("weasyprint").encode())
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.suffix in (".py", ".html", ".css", ".svg"):
                hashed.update(path.read_bytes())
    return hashed.hexdigest()


def key_of(subject: Subject) -> str:
    """All that goes into an exhibit, in any format."""
    own = presentation_of(subject).key
    return digest([subject.fingerprint, str(subject.day), own, METHOD_VERSION, _software()])


def release_connection() -> None:
    """Before a long wait, so that the pool can lend it to another request."""
    if getattr(connection, "pool", None) and not connection.in_atomic_block:
        connection.close()


def made_pdf(subject: Subject, **context: Any) -> bytes:
    """Renders it now, and stores nothing."""
    release_connection()
    return made(exhibit_pdf, subject, **context)


def new_pdf(subject: Subject) -> bytes:
    """The PDF that `key_of` names."""
    return made_pdf(subject)


def current_pdf(subject: Subject) -> bytes:
    """Renders it if it is not ready."""
    key = key_of(subject)
    ready = ReadyExhibit.objects.filter(key=key).values_list("pdf", flat=True)
    if pdf := next(iter(ready[:1]), None):
        return bytes(pdf)
    pdf = new_pdf(subject)
    owner = "station" if isinstance(subject, StudiedStation) else "site"
    # The station may have been saved again, or deleted, while this was rendered.
    with suppress(IntegrityError), transaction.atomic():
        studies = Study.objects.filter(pk=subject.pk or 0, fingerprint=subject.fingerprint)
        if (owner == "site" or studies.exists()) and key == key_of(subject):
            ReadyExhibit.objects.bulk_create(
                [ReadyExhibit(key=key, pdf=pdf, **{f"{owner}_id": subject.pk})],
                update_conflicts=True,
                unique_fields=[owner],
                update_fields=["key", "pdf"],
            )
    return pdf


def drop_superseded(*, station_ids: Iterable[int], **kwargs: Any) -> None:
    ReadyExhibit.objects.filter(station__in=station_ids).delete()
    sites = Station.objects.filter(pk__in=station_ids).values("site")
    ReadyExhibit.objects.filter(site__in=sites).delete()
    Rendering.objects.filter(site__in=sites).delete()
