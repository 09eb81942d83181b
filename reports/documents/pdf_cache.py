"""The one cache of made files: the current PDF of a station or site, and a large site's others."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import OperationalError
from django.db.models import Q

from reports.firm.presentation import presentation_of
from stations.exposure import METHOD_VERSION
from stations.inputs.records import digest
from stations.models import Site, Study
from stations.studied import StudiedStation, Subject
from stations.transactions import writing

from .formats import made_pdf
from .models import CachedFile


@cache
def _software() -> str:
    """Any change to the code, the wording or the renderer may change a PDF."""
    packages = (Path(apps.get_app_config(label).path) for label in ("reports", "stations"))
    hashed = hashlib.sha256(version("weasyprint").encode())
    for folder in (*packages, *settings.ASSET_FOLDERS):
        for path in sorted(folder.rglob("*")):
            if path.suffix in (".py", ".html", ".css", ".svg"):
                hashed.update(path.read_bytes())
    return hashed.hexdigest()


def key_of(subject: Subject) -> str:
    """A hash of all that goes into the exhibit, in any format."""
    shown = [subject.fingerprint, subject.neighbors, str(subject.day), presentation_of(subject).key]
    return digest([*shown, METHOD_VERSION, _software()])


def cached(subject: Subject, file_format: str) -> bytes | None:
    files = CachedFile.objects.filter(format=file_format, **{subject.kind: subject.pk})
    content = files.filter(key=key_of(subject)).values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def store(subject: Subject, file_format: str, key: str, content: bytes) -> None:
    """Call it inside writing(). Stores nothing if `key`, taken before rendering, is outdated."""
    if isinstance(subject, StudiedStation):
        stands = Study.objects.filter(pk=subject.pk or 0, fingerprint=subject.fingerprint).exists()
    else:
        stands = Site.objects.filter(pk=subject.pk or 0).exists()
    if stands and key == key_of(subject):
        which = {"format": file_format, f"{subject.kind}_id": subject.pk}
        CachedFile.objects.filter(**which).delete()
        CachedFile.objects.create(key=key, content=content, **which)


def current_pdf(subject: Subject, *, wait: bool = False) -> bytes:
    """Renders it if it is not cached. Without `wait`, a busy database leaves it uncached."""
    if pdf := cached(subject, "pdf"):
        return pdf
    key, pdf = key_of(subject), made_pdf(subject)
    with suppress(OperationalError), writing(wait=wait):
        store(subject, "pdf", key, pdf)
    return pdf


def drop_superseded(*, station_ids: Iterable[int], site_ids: Iterable[int], **kwargs: Any) -> None:
    CachedFile.objects.filter(Q(station__in=station_ids) | Q(site__in=site_ids)).delete()
