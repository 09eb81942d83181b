"""Who changed an exhibit's own content, and from what to what."""

from dataclasses import dataclass

from stations.inputs.differences import Difference

from .models import ContentChange
from .snapshots import content_differences


@dataclass(frozen=True)
class ContentEntry:
    change: ContentChange
    differences: list[Difference]


def content_entries(kind: str, pk: int) -> list[ContentEntry]:
    """From the newest."""
    changes = list(ContentChange.objects.filter(**{f"content__{kind}": pk}))
    older = [*(change.values for change in changes[1:]), {}]
    return [
        ContentEntry(change, content_differences(before, change.values))
        for change, before in zip(changes, older, strict=False)
    ]
