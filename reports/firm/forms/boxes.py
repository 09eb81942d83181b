"""What the firm's forms share: boxes for words, pictures and preparers."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest

from reports.firm.models import Preparer
from reports.firm.pictures import Box, clean_picture
from reports.firm.uploads import MAX_UPLOAD_BYTES, Cleaned, UploadError, bytes_of
from stations.forms.shared import SharedForm
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.parsers.words import Text

PICTURE_TYPES = "image/jpeg,image/png,image/webp,image/tiff"
MAX_ADDRESS_LINES = 5


class Words(forms.Field):
    """Text, read as a station's is. With `rows` it keeps its lines. `ask` is its error if empty."""

    def __init__(self, label: str, most: int, hint: str = "", rows: int = 0, ask: str = "") -> None:
        widget = forms.Textarea({"rows": rows}) if rows else forms.TextInput()
        super().__init__(label=label, help_text=hint, required=False, widget=widget)
        self.parser = Text(most, multiline=bool(rows))
        self.ask = ask

    def to_python(self, value: Any) -> str:
        try:
            text = self.parser(value or "", Context())
        except ParseError as error:
            raise forms.ValidationError(str(error)) from None
        if self.ask and not text:
            raise forms.ValidationError(self.ask)
        return text


class Address(Words):
    def __init__(self, hint: str = "") -> None:
        super().__init__("Address", 300, hint, rows=3)

    def validate(self, value: str) -> None:
        if len(value.splitlines()) > MAX_ADDRESS_LINES:
            raise forms.ValidationError(f"Shorten this to {MAX_ADDRESS_LINES} lines.")


class UploadBox(forms.FileField):
    """Gives a Cleaned, or None."""

    def __init__(self, label: str, hint: str, accept: str) -> None:
        widget = forms.FileInput({"accept": accept, "data-max-bytes": MAX_UPLOAD_BYTES})
        super().__init__(label=label, help_text=hint, required=False, widget=widget)

    def clean(self, data: Any, initial: Any = None) -> Any:
        if isinstance(data, forms.ValidationError):
            raise data
        return data

    def read_upload(self, upload: Any) -> Any:
        """What the file holds, or the error for clean() to raise."""
        try:
            return self.read(bytes_of(super().clean(upload)))
        except UploadError as error:
            return forms.ValidationError(str(error))
        except forms.ValidationError as error:
            return error

    def read(self, data: bytes) -> Cleaned:
        raise NotImplementedError


class PictureBox(UploadBox):
    def __init__(self, label: str, box: Box, hint: str) -> None:
        super().__init__(label, hint, PICTURE_TYPES)
        self.box = box

    def read(self, data: bytes) -> Cleaned:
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


class FirmForm(SharedForm):
    """`files` come from read_uploads()."""

    needs_opened = True

    def __init__(self, data: Any, files: Any, stored: dict[str, str]) -> None:
        super().__init__(data, files or None, initial=dict(stored))
        self.open_on(stored)

    @classmethod
    def read_uploads(cls, files: Mapping[str, Any]) -> dict[str, Any]:
        """Call it before taking the write lock, since a large picture takes seconds."""
        return {
            name: box.read_upload(files[name])
            for name, box in cls.base_fields.items()
            if isinstance(box, UploadBox) and name in files
        }

    def warn_of_files(self, request: HttpRequest) -> bool:
        """Call it after a save. Returns whether there was a warning."""
        warnings = [
            f"{self[name].label}: {warning}"
            for name, file in self.cleaned_data.items()
            if isinstance(file, Cleaned)
            for warning in file.warnings
        ]
        for warning in warnings:
            messages.warning(request, warning)
        return bool(warnings)

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors:
            for name in self.files:
                if name not in self.errors:
                    self.add_error(name, "Nothing was saved, so choose this file again.")
