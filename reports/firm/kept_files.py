"""Files from a form that was not saved, kept so that their sender need not choose them again.

Each is an Upload, which a worker deletes after a day and backups leave out.
"""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.http import HttpRequest

from stations.models import Upload

from .uploads import Cleaned

MAX_KEPT = 4  # for one account


def kept_for(user_id: int | None) -> QuerySet[Upload]:
    return Upload.objects.filter(user=user_id or 0, options__has_key="box")


def recall(request: HttpRequest, box: str, sha256: str) -> Cleaned | None:
    """Only the account that sent a file gets it back, and only in the same box of the same page."""
    for each in kept_for(request.user.pk).filter(options__page=request.path, options__box=box):
        warnings = tuple(each.options["warnings"])
        file = Cleaned(bytes(each.content), each.options["pages"], warnings, each.name)
        if file.sha256 == sha256:
            return file
    return None


def keep_only(request: HttpRequest, files: Mapping[str, Cleaned]) -> None:
    """Replaces what this account has kept for this page. Call it under the write lock."""
    kept = kept_for(request.user.pk).only("pk")
    kept.filter(options__page=request.path).delete()
    for box, file in files.items():
        options = {"page": request.path, "box": box, "pages": file.pages, "warnings": file.warnings}
        Upload(user_id=request.user.pk, name=file.name, content=file.data, options=options).save()
    if oldest := list(kept.order_by("-pk").values_list("pk", flat=True)[MAX_KEPT:]):
        kept.filter(pk__in=oldest).delete()
