from typing import Any

from django import forms

from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.validation import unnamed
from stations.inputs.vocabulary import FIELDS, NAME_LENGTH
from stations.models import Trashed
from stations.saving.restoring import APART, plan_for

from .widgets import TextField, add_refusals

_LABELS = {"site": "New name for the site", "name": "New name for the station"}


class RestoreForm(forms.Form):
    """Has a box only for a name that is taken."""

    def __init__(self, data: Any, item: Trashed, *, join: bool) -> None:
        self.item, self.join = item, join
        self.plan = self.shown = plan = plan_for(item, join=join)
        self.old = {"site": plan.site.own.name, "name": item.name}
        proposed = {key: f"{name[: NAME_LENGTH - 11]} (restored)" for key, name in self.old.items()}
        super().__init__(data, initial=proposed)
        taken = {each.field for each in plan.refusals}
        for name, label in _LABELS.items():
            if name in taken or (name == "site" and plan.site_is == APART):
                self.fields[name] = box = TextField(FIELDS[name])
                box.label, box.help_text = label, ""

    def clean(self) -> dict[str, Any]:
        names = {}
        for name in self.fields:
            try:
                # A box is missing if its name was taken after the page opened.
                names[name], _ = FIELDS[name].read(self.data.get(name, self.old[name]), Context())
            except ParseError as error:
                self.add_error(name, str(error))
        add_refusals(self, unnamed(names, *names))
        if not self.errors:
            name, site_name = names.get("name", ""), names.get("site", "")
            self.plan = plan_for(self.item, name=name, site_name=site_name, join=self.join)
            add_refusals(self, self.plan.refusals)
        return self.cleaned_data
