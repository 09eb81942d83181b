"""A form for fields that are no input of a station, read with the same parsers and units."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from django import forms

from stations.inputs.fields import Field
from stations.inputs.records import Json
from stations.inputs.validation import Reading

from .widgets import TextField, add_refusals


class DeclaredForm(forms.Form):
    def __init__(self, data: Any, declared: Mapping[str, Field], initial: Json) -> None:
        super().__init__(data, initial=initial)
        self.declared = {name: replace(field, name=name) for name, field in declared.items()}
        self.fields |= {name: TextField(field) for name, field in self.declared.items()}
        self.notes: list[str] = []  # how values were read

    def is_left_empty(self, name: str) -> bool:
        """Whether the box was posted empty. A program that omits the box gets the default."""
        return name in self.data and not self.data[name].strip()

    def read(self, names: Iterable[str], needed: Iterable[str] = ()) -> Json:
        """The values of these boxes. What is unreadable, or needed and empty, becomes an error."""
        reading = Reading()
        values = reading.read((self.declared[name] for name in names), self.cleaned_data, {})
        add_refusals(self, reading.errors)
        for name in needed:
            if values[name] in (None, "") and name not in self.errors:
                self.add_error(name, f"Enter the {self.declared[name].label.lower()}.")
        self.notes += [note.after(self.declared[note.field].label) for note in reading.notes]
        return values
