from dataclasses import replace
from typing import Any

from django import forms

from stations import services
from stations.changes.log import Who
from stations.exposure.antenna.refusals import Refusal
from stations.inputs.geojson import places_of, stored_text
from stations.inputs.records import Values
from stations.inputs.validation import Note, Reading, Texts, read_site
from stations.inputs.vocabulary import FIELDS, SITE_BOX_NAMES, SITE_NAMES
from stations.models import Site
from stations.saving.conflicts import to_vouch_for
from stations.saving.sites import misfits, name_refusals

from .shared import SharedForm
from .site_notes import neighbor_names
from .spellings import guessed, remember, remembered, spelled
from .widgets import TextField, add_refusals, form_texts, not_posted


def check_site(texts: Texts, site: Site) -> Reading:
    """Reads the site's boxes. An error that they cause in one of its stations names no field."""
    reading = read_site(texts, site.values_of(("places", "surroundings")))
    reading.refuse(name_refusals(reading.values["site"], site))
    if site.pk and not reading.errors:
        found = misfits(reading.record.site_values, site.stations.all())
        reading.errors += [Refusal("", message) for message in found]
    return reading


class SharedSiteForm(SharedForm):
    def open_on_site(self, site: Site, stored: dict[str, str]) -> None:
        antennas = to_vouch_for(site)
        self.open_on(stored | {"antennas": antennas} if antennas else stored)

    def what_changed(self, name: str) -> str:
        if name not in FIELDS:
            return super().what_changed(name)
        field, text = FIELDS[name], self.stored[name]
        if field.is_places:
            return f"the places have changed, and are now “{field.show(text)}”"
        return f"{field.label} is now “{text}”"


def _moved_places(site: Site, texts: Texts) -> str:
    """The places, moved to keep their distances and bearings from the typed coordinates."""
    from stations.exposure.antenna.plane import Plane  # NumPy is slow to import

    typed = Site(**read_site(texts).values).position
    if not (site.position and typed) or typed == site.position:
        return site.places
    old, new = Plane(*site.position), Plane(*typed)
    return stored_text(
        replace(place, corners=new.to_degrees(old.to_meters(place.corners)).tolist())
        for place in places_of(site.places)
    )


class SiteForm(SharedSiteForm):
    values: Values
    move_places = forms.BooleanField(required=False, initial=False)

    def __init__(self, data: Any, site: Site) -> None:
        stored = form_texts(site.values_of(SITE_BOX_NAMES))
        stored = spelled(stored, guessed(stored), remembered(site))
        if data is not None:
            data = not_posted(data, stored) | dict(data.items())
        super().__init__(data, initial=dict(stored))
        self.open_on_site(site, stored)
        self.site = site
        # The page has no box for the places, but a program may post them.
        self.names = SITE_NAMES if data and "places" in data else SITE_BOX_NAMES
        self.fields |= {name: TextField(FIELDS[name]) for name in self.names}

    @property
    def stations(self) -> str:
        return neighbor_names(self.site, None)

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        texts = self.cleaned_data
        if texts["move_places"]:
            texts.setdefault("places", _moved_places(self.site, texts))
        reading = check_site(texts, self.site)
        if self.site.places and Site(**reading.values).position != self.site.position:
            how = "stayed where they were" if "places" not in texts else "moved with the site"
            reading.notes.append(Note("places", f"They {how}. Check them on the map."))
        self.values, self.notes = reading.values, reading.notes
        add_refusals(self, reading.errors)
        return self.cleaned_data

    def save(self, *, by: Who) -> None:
        """Validate the form and call this inside one writing()."""
        site = Site(pk=self.site.pk, **self.values)
        with services.editing(by=by, source="form"):
            site.save()
        remember(site, form_texts(site.values_of(SITE_BOX_NAMES)), self.cleaned_data)
