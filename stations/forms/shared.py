"""A form for something that several people can edit."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from django import forms
from django.http import HttpRequest, QueryDict

from stations.saving.conflicts import is_outdated
from stations.transactions import writing

from .widgets import taken_over

CROSSED = (
    "Someone else saved this meanwhile: {}. What you typed is still here, and the fields that you "
    "left alone now hold the other person’s values. Check them, and save again."
)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def writing_if_posted(request: HttpRequest) -> Iterator[QueryDict | None]:
    """Around the part of a view that reads what is stored, checks a form against it, and saves."""
    with writing() if request.method == "POST" else nullcontext():
        yield posted(request)


class SharedForm(forms.Form):
    """Refuses to save if someone else saved after it opened, and merges in their changes.

    Build it from what is stored, validate it and save, all inside one writing_if_posted().
    """

    opened = forms.CharField(required=False, widget=forms.HiddenInput)
    status = 200  # the HTTP status for its page
    needs_opened = False  # if false, a program may post without `opened`, and skips the check

    def open_on(self, stored: dict[str, str]) -> None:
        """`stored` is what each box would hold, and a digest of what no box holds."""
        self.stored = stored
        self.initial["opened"] = json.dumps(stored)

    @staticmethod
    def box(name: str) -> str:
        return name

    def what_changed(self, name: str) -> str:
        if (box := self.box(name)) not in self.fields:
            return f"the {name} have changed"
        if isinstance(self.fields[box].widget, forms.TextInput | forms.EmailInput | forms.Textarea):
            return f"{self[box].label} is now “{self.stored[name]}”"
        return f"{self[box].label} has changed"

    def full_clean(self) -> None:
        changed = self._take_in_changes() if self.is_bound else []
        super().full_clean()
        if changed:
            self.status = 409
            self.add_error(None, CROSSED.format("; ".join(map(self.what_changed, changed))))

    def _take_in_changes(self) -> list[str]:
        try:
            opened = dict(json.loads(self.data.get("opened", "")))
        except (ValueError, TypeError, RecursionError):
            opened = {}
        # A page from before a field existed does not say what it saw there.
        stored = self.stored
        seen = stored | opened if opened or not self.needs_opened else {}
        changed = [name for name, now in stored.items() if is_outdated(seen.get(name), now)]
        if changed:
            mine = {name: self.data.get(self.box(name), "") for name in stored}
            taken = {self.box(n): text for n, text in taken_over(mine, opened, stored).items()}
            self.data = dict(self.data.items()) | taken | {"opened": self.initial["opened"]}
        return changed


def texts_of(instance: object, names: tuple[str, ...]) -> dict[str, str]:
    """As a browser would post them. A picture is known by its digest."""
    return {name.removesuffix("_id"): _text_of(getattr(instance, name)) for name in names}


def _text_of(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return hashlib.sha256(value).hexdigest() if value else ""
    return "on" if value is True else str(value or "")
