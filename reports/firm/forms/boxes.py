"""What the firm's forms share: boxes for words, pictures and preparers."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest

from reports.firm import kept_files
from reports.firm.models import Preparer
from reports.firm.pictures import Box, clean_picture
from reports.firm.uploads import MAX_UPLOAD_BYTES, Cleaned, UploadError, bytes_of
from stations.forms.shared import SharedForm
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.parsers.words import Text

PICTURE_TYPES = "image/jpeg,image/png,image/webp,image/tiff"
MAX_ADDRESS_LINES = 5
_GONE = "The file that you chose before is no longer kept. Choose it again."


class Words(forms.Field):
    """Text, parsed like a station's. `rows` makes it multiline. `ask` is its error if empty."""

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
    """A file box whose cleaned value is a Cleaned, or None."""

    kept: Cleaned | None = None  # the file from a submission that was not saved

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
            return replace(self.read(bytes_of(super().clean(upload))), name=upload.name)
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
    def read_uploads(cls, request: HttpRequest) -> dict[str, Any]:
        """Call it before taking the write lock, since a large picture takes seconds."""
        files = {}
        for name, box in cls.base_fields.items():
            if not isinstance(box, UploadBox):
                continue
            if name in request.FILES:
                files[name] = box.read_upload(request.FILES[name])
            elif sha256 := request.POST.get(f"kept_{name}"):
                kept = kept_files.recall(request, name, sha256)
                files[name] = kept or forms.ValidationError(_GONE)
        return files

    @property
    def _good_files(self) -> dict[str, Cleaned]:
        files: dict[str, Any] = dict(self.files.items())
        return {name: file for name, file in files.items() if isinstance(file, Cleaned)}

    def keep_files(self, request: HttpRequest) -> None:
        """Call it when the form is not saved. Its page then offers the files for the next save."""
        if self.is_bound:
            kept_files.keep_only(request, self._good_files)
        for name, box in self.fields.items():
            if isinstance(box, UploadBox):
                box.kept = self._good_files.get(name)

    def finish_files(self, request: HttpRequest) -> bool:
        """After a save, drops the kept files. Shows any warnings, and returns True if it did."""
        kept_files.keep_only(request, {})
        for name, file in self._good_files.items():
            for warning in file.warnings:
                messages.warning(request, f"{self[name].label}: {warning}")
        return any(file.warnings for file in self._good_files.values())
