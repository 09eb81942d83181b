"""Form fields for the vocabulary. They only carry text: the shared parsers read it."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms

from stations.exposure.antenna.measures import MEASURES
from stations.exposure.antenna.refusals import Refusal
from stations.inputs.fields import Field
from stations.inputs.parsers.words import Choice, Codes, Text, YesNo
from stations.inputs.records import LATER_NAMES, Values
from stations.inputs.validation import Texts
from stations.inputs.vocabulary import FIELDS

BAND_BOX = re.compile(r"bands-([0-9]{1,4})-(\w+)")  # matches box_name(): the index and the field


class TextField(forms.Field):
    def __init__(self, field: Field) -> None:
        super().__init__(
            label=field.label, help_text=field.hint, required=False, widget=_widget(field)
        )
        self.unit = "" if field.writer else field.unit
        self.group, self.width = field.group, field.width
        self.hint_without_aperture = field.hint_without_aperture

    def to_python(self, value: Any) -> str:
        return " ".join(value) if isinstance(value, list) else value or ""

    def prepare_value(self, value: Any) -> Any:
        return value.split() if self._is_list and isinstance(value, str) else value

    @property
    def _is_list(self) -> bool:
        return isinstance(self.widget, forms.CheckboxSelectMultiple)


def _widget(field: Field) -> forms.Widget:
    if isinstance(field.parser, Codes):
        return forms.CheckboxSelectMultiple(choices=list(field.parser.labels.items()))
    if isinstance(field.parser, Choice | YesNo):
        return forms.Select(choices=list(field.parser.labels.items()))
    if isinstance(field.parser, Text) and field.parser.multiline:
        return forms.Textarea({"rows": 3, "placeholder": " "})
    if field.is_places:
        return forms.Textarea({"rows": 6, "cols": 80, "spellcheck": "false"})
    # No maxlength: a browser would cut pasted text short without a word.
    # A blank placeholder lets the stylesheet tell that a box is empty.
    return forms.TextInput(
        {"autocomplete": "off", "placeholder": field.write(field.default) or " "}
    )


def form_texts(values: Values) -> dict[str, str]:
    """What the boxes show. A default number stays a placeholder."""
    return {
        name: "" if field.is_quantity and value == field.default else field.write(value)
        for name, value in values.items()
        if (field := FIELDS.get(name))
    }


def taken_over(mine: Values, opened: Texts, theirs: Texts) -> dict[str, str]:
    """The other person's saved text, for each box that this user left unchanged."""
    typed = {name: mine.get(name, "").replace("\r\n", "\n") for name in theirs}
    taken = {name: text for name, text in theirs.items() if typed[name] == opened.get(name, "")}
    if "measures" in theirs:  # each measure is a box of its own
        own, was, now = (set(each["measures"].split()) for each in (typed, opened, theirs))
        merged = (now - (was - own)) | (own - was)
        taken["measures"] = " ".join(code for code in MEASURES if code in merged)
    return taken


def not_posted(data: Values, stored: Texts, prefix: str = "") -> dict[str, str]:
    """The stored texts of newer fields that were not posted, so an older program keeps them."""
    return {n: text for n, text in stored.items() if n in LATER_NAMES and prefix + n not in data}


def box_name(field: str, band: int | None) -> str:
    return field if band is None else f"bands-{band}-{field}"


def field_name(box: str) -> str:
    return box.rpartition("-")[2]


def add_refusals(form: forms.BaseForm, refusals: Iterable[Refusal]) -> None:
    for refusal in refusals:
        name = box_name(refusal.field, refusal.band)
        form.add_error(name if name in form.fields else None, refusal.message)
