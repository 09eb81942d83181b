"""An exhibit's own content as plain values, for the history and for revisions to compare."""

from collections.abc import Iterable
from itertools import zip_longest
from string import ascii_uppercase

from stations.inputs.differences import Difference
from stations.inputs.records import Json

from .models import Content, Enclosure

TEXTS = {
    "introduction": "Introduction",
    "site_description": "Description of the site",
    "closing": "Closing remarks",
}


def snapshot(content: Content, enclosures: Iterable[Enclosure] = ()) -> Json:
    """Only what is set, so that an exhibit without content has an empty one."""
    values: Json = {name: getattr(content, name) for name in TEXTS}
    if content.without_letterhead:
        values["letterhead"] = {"id": None, "name": "None"}
    for name, chosen in (("letterhead", content.letterhead), ("preparer", content.preparer)):
        if chosen:
            values[name] = {"id": chosen.pk, "name": str(chosen)}
    for each in enclosures:
        entry = {"caption": each.caption, "sha256": each.sha256}
        values.setdefault("attachments" if each.pages else "figures", []).append(entry)
    return {name: value for name, value in values.items() if value}


def content_differences(before: Json, after: Json) -> list[Difference]:
    found = []
    for name, unset in (("letterhead", "The default"), ("preparer", "")):
        old, new = (each.get(name, {"id": 0, "name": unset}) for each in (before, after))
        if old["id"] != new["id"]:
            found.append(Difference(name.capitalize(), old["name"], new["name"]))
    found += text_differences(before, after, TEXTS)
    for name in ("figures", "attachments"):
        for index, (old, new) in enumerate(zip_longest(before.get(name, ()), after.get(name, ()))):
            label = f"Own figure {index + 1}"
            if name == "attachments":
                label = f"Attachment {ascii_uppercase[index]}"
            if old != new:
                found.append(Difference(label, _file(old), _file(new)))
    return found


def text_differences(before: Json, after: Json, labels: dict[str, str]) -> list[Difference]:
    return [
        Difference(label, before.get(name, ""), after.get(name, ""))
        for name, label in labels.items()
        if before.get(name, "") != after.get(name, "")
    ]


def _file(entry: Json | None) -> str:
    return f"{entry['caption']} (file {entry['sha256'][:8]})" if entry else ""
