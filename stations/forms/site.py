import json
from dataclasses import replace
from typing import Any

from django import forms

from stations.exposure.antenna.refusals import Refusal
from stations.inputs.geojson import places_of, stored_text
from stations.inputs.records import LATER_NAMES, Values
from stations.inputs.validation import Note, Reading, Texts, read_site
from stations.inputs.vocabulary import FIELDS, SITE_BOX_NAMES, SITE_NAMES
from stations.models import Site
from stations.saving.sites import misfits

from .widgets import TextField, add_refusals, form_texts, merged_texts


def check_site(texts: Texts, site: Site) -> tuple[Reading, list[str]]:
    """The reading, and what the values would make wrong with the site's stations."""
    reading = read_site(texts, {"places": site.places})
    if Site.objects.filter(name=reading.values["site"]).exclude(pk=site.pk).exists():
        reading.refuse([Refusal("site", "Another site has this name. Choose a different one.")])
    if reading.errors or not site.pk:
        return reading, []
    return reading, misfits(reading.record.site_values, site.stations.all())


def opened_as(site: Site, names: tuple[str, ...] = SITE_NAMES) -> str:
    """For a hidden field, so that a save can tell what others have changed since."""
    return json.dumps(form_texts(site.values_of(names)))


def merge_conflict(form: forms.BaseForm, site: Site, boxes: dict[str, str]) -> None:
    """If the site changed since the form opened, stops the save and merges the changes in."""
    try:
        opened = dict(json.loads(form.data.get("opened", "")))
    except (ValueError, TypeError):
        return
    current = form_texts(site.values_of(tuple(boxes)))
    opened = current | opened  # a form may have been opened before a field existed
    if changed := [name for name in current if current[name] != opened[name]]:
        typed = {name: form.data.get(box, "") for name, box in boxes.items()}
        merged = merged_texts(typed, opened, current)
        form.data = {boxes[name]: text for name, text in merged.items()}
        form.data["opened"] = opened_as(site, tuple(boxes))
        listed = "; ".join(_now(name, current[name]) for name in changed)
        form.add_error(
            None,
            f"Someone else saved this site meanwhile: {listed}. The fields that you left alone "
            "now hold their values. Check them, and save again.",
        )


def _now(name: str, text: str) -> str:
    field = FIELDS[name]
    if field.is_places:
        return f"the places have changed, and are now “{field.show(text)}”"
    return f"{field.label} is now “{text}”"


def _moved_places(site: Site, texts: Texts) -> str:
    """At the same distances and bearings from the coordinates that are typed."""
    from stations.exposure.antenna.plane import Plane  # NumPy is slow to import

    typed = Site(**read_site(texts).values).position
    if not (site.position and typed) or typed == site.position:
        return site.places
    old, new = Plane(*site.position), Plane(*typed)
    return stored_text(
        replace(place, corners=new.to_degrees(old.to_meters(place.corners)).tolist())
        for place in places_of(site.places)
    )


class SiteForm(forms.Form):
    values: Values
    move_places = forms.BooleanField(required=False, initial=False)
    opened = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, site: Site) -> None:
        stored = form_texts(site.values_of(SITE_BOX_NAMES))
        if data is not None:  # a program that was written before a box existed leaves it as it is
            later = {name: text for name, text in stored.items() if name in LATER_NAMES}
            data = later | dict(data.items())
        super().__init__(data, initial=stored | {"opened": opened_as(site, SITE_BOX_NAMES)})
        self.site = site
        # The page has no box for the places, but a program may post them.
        self.names = SITE_NAMES if data and "places" in data else SITE_BOX_NAMES
        self.fields |= {name: TextField(FIELDS[name]) for name in self.names}

    def clean(self) -> dict[str, Any]:
        merge_conflict(self, self.site, {name: name for name in self.names})
        if self.errors:
            return self.cleaned_data
        texts = self.cleaned_data
        if texts["move_places"]:
            texts.setdefault("places", _moved_places(self.site, texts))
        reading, misfits = check_site(texts, self.site)
        if self.site.places and Site(**reading.values).position != self.site.position:
            how = "stayed where they were" if "places" not in texts else "moved with the site"
            reading.notes.append(Note("places", f"They {how}. Check them on the map."))
        self.values, self.notes = reading.values, reading.notes
        add_refusals(self, reading.errors)
        for message in misfits:
            self.add_error(None, message)
        return self.cleaned_data
