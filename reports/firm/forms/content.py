"""The form for what an engineer adds to one exhibit."""

from dataclasses import dataclass
from typing import Any

from django import forms

from reports.firm.models import Content, Enclosure, Letterhead
from reports.firm.pictures import FIGURE, clean_picture
from reports.firm.presentation import enclosures_of
from reports.firm.snapshots import TEXTS
from reports.firm.uploads import MAX_UPLOAD_MB, Cleaned, is_pdf
from stations.forms.shared import texts_of
from stations.inputs.vocabulary import LINE_LENGTH, NOTES_LENGTH

from .boxes import PICTURE_TYPES, FirmForm, UploadBox, Words, preparer_box

MAX_FIGURES = 12
MAX_ATTACHMENTS = 8
MAX_TOTAL_MB = 40
MAX_TOTAL_PAGES = 200
_NONE = "none"


class _EnclosureBox(UploadBox):
    def read(self, data: bytes) -> Cleaned:
        from reports.firm.attachments import clean_pdf  # which loads pypdf

        return clean_pdf(data) if is_pdf(data) else clean_picture(data, FIGURE)


def _enclosure(file: Cleaned, caption: str = "") -> Enclosure:
    return Enclosure(
        caption=caption, data=file.data, pages=file.pages, size=len(file.data), sha256=file.sha256
    )


@dataclass(frozen=True)
class Row:
    enclosure: Enclosure
    caption: forms.BoundField
    remove: forms.BoundField


class ContentForm(FirmForm):
    introduction = Words(TEXTS["introduction"], NOTES_LENGTH, "After the conclusion.", rows=4)
    site_description = Words(
        TEXTS["site_description"], NOTES_LENGTH, "After the appendix, with your figures.", rows=4
    )
    closing = Words(TEXTS["closing"], NOTES_LENGTH, "Before the certification.", rows=4)
    file = _EnclosureBox(
        "File",
        f"A JPEG, PNG, WebP or TIFF becomes a figure, and a PDF an attachment. "
        f"Up to {MAX_UPLOAD_MB} MB.",
        f"{PICTURE_TYPES},application/pdf",
    )
    caption = Words("Caption or title", LINE_LENGTH, "Such as “The antenna, seen from the gate.”")

    def __init__(self, data: Any, files: Any, content: Content) -> None:
        self.content, self.enclosures = content, enclosures_of(content)
        texts = texts_of(content, (*TEXTS, "letterhead_id", "preparer_id"))
        if content.without_letterhead:
            texts["letterhead"] = _NONE
        texts |= {f"caption_{each.pk}": each.caption for each in self.enclosures}
        texts["files"] = " ".join(str(each.pk) for each in self.enclosures)
        super().__init__(data, files, texts)
        self.letterheads = {str(each.pk): each for each in Letterhead.objects.defer("logo")}
        self.default = next((each for each in self.letterheads.values() if each.is_default), None)
        self.fields["letterhead"] = forms.ChoiceField(
            choices=[
                ("", f"The default: {self.default or 'none'}"),
                *((pk, str(each)) for pk, each in self.letterheads.items()),
                (_NONE, "None"),
            ],
            required=False,
        )
        self.fields["preparer"] = preparer_box(
            content.preparer_id,
            "Their block ends the exhibit, and replaces any “Prepared by” line.",
        )
        for each in self.enclosures:
            label = "Title" if each.pages else "Caption"
            self.fields[f"caption_{each.pk}"] = Words(label, LINE_LENGTH)
            self.fields[f"remove_{each.pk}"] = forms.BooleanField(label="Remove", required=False)

    @property
    def groups(self) -> list[tuple[str, list[Row]]]:
        rows = [Row(e, self[f"caption_{e.pk}"], self[f"remove_{e.pk}"]) for e in self.enclosures]
        return [
            ("Figures", [row for row in rows if not row.enclosure.pages]),
            ("Attachments", [row for row in rows if row.enclosure.pages]),
        ]

    def fill_from_letterhead(self) -> None:
        """Puts the chosen letterhead's defaults in the boxes that are empty."""
        chosen = self.data.get("letterhead", "")
        if letterhead := self.letterheads.get(chosen) if chosen else self.default:
            defaults = texts_of(letterhead, ("introduction", "closing", "preparer_id"))
            empty = {name: text for name, text in defaults.items() if not self.data.get(name)}
            self.data = {**self.data, **empty}

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        kept = [each for each in self.enclosures if not data[f"remove_{each.pk}"]]
        for name in [f"caption_{each.pk}" for each in kept] + ["caption"] * bool(data.get("file")):
            if data.get(name) == "":
                self.add_error(name, "Enter a few words that say what it is.")
        if new := data.get("file"):
            if excess := _excess([*kept, _enclosure(new)]):
                self.add_error("file", f"{excess} Remove one to make room.")
        elif data.get("caption") and "file" not in self.errors:
            self.add_error("file", "Choose the file that the caption is for, or clear the caption.")
        return data

    def edited(self) -> tuple[Content, list[Enclosure]]:
        data, content = self.cleaned_data, self.content
        for name in (*TEXTS, "preparer"):
            setattr(content, name, data[name])
        content.letterhead = self.letterheads.get(data["letterhead"])
        content.without_letterhead = data["letterhead"] == _NONE
        enclosures = [each for each in self.enclosures if not data[f"remove_{each.pk}"]]
        for each in enclosures:
            each.caption = data[f"caption_{each.pk}"]
        if new := data["file"]:
            enclosures.append(_enclosure(new, data["caption"]))
        enclosures.sort(key=lambda each: bool(each.pages))
        for index, each in enumerate(enclosures[1:], 1):
            if str(each.pk) == self.data.get("move_up"):
                enclosures[index - 1 : index + 1] = each, enclosures[index - 1]
        return content, enclosures


def _excess(enclosures: list[Enclosure]) -> str:
    attached = sum(bool(each.pages) for each in enclosures)
    if len(enclosures) - attached > MAX_FIGURES:
        return f"An exhibit can have up to {MAX_FIGURES} figures of your own."
    if attached > MAX_ATTACHMENTS:
        return f"An exhibit can have up to {MAX_ATTACHMENTS} attachments."
    if sum(each.pages for each in enclosures) > MAX_TOTAL_PAGES:
        return f"An exhibit’s attachments can have {MAX_TOTAL_PAGES} pages in all."
    if sum(each.size for each in enclosures) > MAX_TOTAL_MB * 2**20:
        return f"An exhibit’s figures and attachments can be {MAX_TOTAL_MB} MB in all."
    return ""
