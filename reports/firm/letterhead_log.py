"""Letterheads in the log. An event holds their values as text, by the form's field names."""

import hashlib

from stations.changes.log import LETTERHEAD, Author, Who
from stations.inputs.differences import Difference
from stations.inputs.records import Json

from .models import Letterhead
from .snapshots import text_differences

_LABELS = {
    "name": "Firm",
    "address": "Address",
    "logo": "Logo",
    "is_default": "The default",
    "names_product": "Names RadHaz",
    "certification": "Certification",
    "introduction": "Introduction",
    "closing": "Closing remarks",
    "preparer": "Preparer",
    "units": "Units",
    "contact": "Contact",
}


def as_logged(letterhead: Letterhead) -> Json:
    """Empty for one that is not stored."""
    if letterhead.pk is None:
        return {}
    values = {name: getattr(letterhead, name) for name in _LABELS}
    if values["logo"]:
        values["logo"] = f"File {hashlib.sha256(values['logo']).hexdigest()[:8]}"
    for name in ("is_default", "names_product"):
        values[name] = "Yes" if values[name] else "No"
    return {name: str(value) for name, value in values.items() if value}


def log_letterhead(before: Json, letterhead: Letterhead, *, by: Who) -> None:
    """Call it in the transaction that saved or deleted it."""
    if before != (after := as_logged(letterhead)):
        Author.of(by, "form").event(LETTERHEAD, before=before, after=after).save()


def letterhead_differences(before: Json, after: Json) -> list[Difference]:
    return text_differences(before, after, _LABELS)
