"""What the firm's forms share: boxes for words, pictures and preparers, and crossed edits."""

import json
from typing import Any

from django import forms
from django.db.models import Q

from reports.firm.models import Preparer
from reports.firm.pictures import Box, clean_picture
from reports.firm.uploads import MAX_UPLOAD_BYTES, UploadError, bytes_of
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.parsers.words import Text

PICTURE_TYPES = "image/jpeg,image/png,image/webp,image/tiff"
MAX_ADDRESS_LINES = 5


class Words(forms.Field):
    """Text, read as a station's is. With `rows` it keeps its lines."""

    def __init__(self, label: str, length: int, hint: str = "", rows: int = 0) -> None:
        widget = forms.Textarea({"rows": rows}) if rows else forms.TextInput()
        super().__init__(label=label, help_text=hint, required=False, widget=widget)
        self.parser = Text(length, multiline=bool(rows))

    def to_python(self, value: Any) -> str:
        try:
            return self.parser(value or "", Context())
        except ParseError as error:
            raise forms.ValidationError(str(error)) from None


class Address(Words):
    def __init__(self, hint: str = "") -> None:
        super().__init__("Address", 300, hint, rows=3)

    def validate(self, value: str) -> None:
        if len(value.splitlines()) > MAX_ADDRESS_LINES:
            raise forms.ValidationError(f"Shorten this to {MAX_ADDRESS_LINES} lines.")


class UploadBox(forms.FileField):
    """Gives the file's bytes, or None."""

    def __init__(self, label: str, hint: str, accept: str) -> None:
        widget = forms.FileInput({"accept": accept, "data-max-bytes": MAX_UPLOAD_BYTES})
        super().__init__(label=label, help_text=hint, required=False, widget=widget)

    def clean(self, data: Any, initial: Any = None) -> Any:
        upload = super().clean(data)
        try:
            return self.read(bytes_of(upload)) if upload else None
        except UploadError as error:
            raise forms.ValidationError(str(error)) from None

    def read(self, data: bytes) -> Any:
        return data


class PictureBox(UploadBox):
    def __init__(self, label: str, box: Box, hint: str) -> None:
        super().__init__(label, hint, PICTURE_TYPES)
        self.box = box

    def read(self, data: bytes) -> bytes:
        return clean_picture(data, self.box)


def preparer_box(chosen: int | None, hint: str) -> "forms.ModelChoiceField[Preparer]":
    offered = Preparer.objects.filter(Q(user__is_active=True) | Q(pk=chosen))
    return forms.ModelChoiceField(
        offered.select_related("user").defer("signature", "seal"),
        label="Preparer",
        help_text=hint,
        empty_label="None",
        required=False,
    )


class CarefulForm(forms.Form):
    """If someone else saved since it opened, it does not save, and takes in their changes."""

    opened = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, files: Any, stored: dict[str, str]) -> None:
        self.is_crossed = False
        now = json.dumps(stored)
        if data is not None:
            data = dict(data.items())
            opened = _opened(data.get("opened", "")) or {}
            self.is_crossed = opened != stored
            for name, theirs in stored.items():
                mine = data.get(name, "").replace("\r\n", "\n")
                if mine == opened.get(name, ""):
                    data[name] = theirs
            data["opened"] = now
        super().__init__(data, files, initial=stored | {"opened": now})

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_crossed:
            self.add_error(
                None,
                "Someone else saved this meanwhile. What you typed is still here, and the boxes "
                "that you left alone now hold their values. Check them, and save again.",
            )
        if self.errors:
            for name in self.files:
                if name in self.fields and name not in self.errors:
                    self.add_error(name, "Nothing was saved, so choose this file again.")


def _opened(text: str) -> dict[str, str] | None:
    try:
        return dict(json.loads(text))
    except (ValueError, TypeError, RecursionError):
        return None


def texts_of(instance: object, names: tuple[str, ...]) -> dict[str, str]:
    """As a browser would post them."""
    values = {name: getattr(instance, name) for name in names}
    return {
        name.removesuffix("_id"): "on" if value is True else str(value or "")
        for name, value in values.items()
    }
