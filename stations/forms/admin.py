"""The Django admin's forms, on the same parsers and validation as every other way in."""

from dataclasses import replace
from itertools import count, takewhile
from typing import Any

from django import forms
from django.http import QueryDict

from stations.inputs.records import Record, Values
from stations.inputs.validation import Reading, describe, record_refusals, unnamed
from stations.inputs.vocabulary import BAND_NAMES, FIELDS, SITE_NAMES, STATION_NAMES
from stations.models import Band, Site, Station
from stations.saving.conflicts import changes_since

from .shared import CROSSED
from .site import SharedSiteForm, check_site
from .typed import Typed
from .widgets import BAND_BOX, TextField, add_refusals, box_name, form_texts, not_posted, taken_over

_BANDS_NOT_MERGED = (
    "The bands could not be merged: those below are yours, with any that they added."
)


class _TypedForm(forms.ModelForm[Any]):
    names: tuple[str, ...]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        texts = form_texts(self.instance.values)
        for name in self.names:
            box = self.fields[self.box(name)] = TextField(FIELDS[name])
            box.label = f"{box.label} ({box.unit})" if box.unit else box.label
            self.initial[self.box(name)] = texts[name]
        if self.is_bound and self.instance.pk:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            for name, text in not_posted(self.data, texts, self.add_prefix("")).items():
                self.data[self.add_prefix(name)] = text  # type: ignore[index]

    @staticmethod
    def box(name: str) -> str:
        return "name" if name == "site" else name

    def read(self, known: Values) -> dict[str, Any]:
        reading = Reading(values=dict(known))
        self.cleaned_data |= reading.read((FIELDS[n] for n in self.names), self.cleaned_data, {})
        add_refusals(self, reading.errors)
        return self.cleaned_data


class SiteAdminForm(_TypedForm, SharedSiteForm):
    names = SITE_NAMES

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.open_on_site(self.instance, form_texts(self.instance.values))

    def clean(self) -> dict[str, Any]:
        texts = {name: self.cleaned_data[self.box(name)] for name in self.names}
        reading = check_site(texts, self.instance)
        self.cleaned_data |= {self.box(name): value for name, value in reading.values.items()}
        for refusal in reading.errors:
            self.add_error(self.box(refusal.field) or None, refusal.message)
        return self.cleaned_data


class StationAdminForm(_TypedForm):
    names = STATION_NAMES
    fingerprint = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["fingerprint"] = self.instance.record().edit_tag

    def clean(self) -> dict[str, Any]:
        seen = self.cleaned_data.get("fingerprint")
        if seen and self.instance.pk and (since := changes_since(self.instance, seen)):
            self.data["fingerprint"] = self.initial["fingerprint"]  # type: ignore[index]
            listed = "; ".join(
                f"{d.label} is now “{d.after or 'empty'}”" for d in since.differences
            )
            self.add_error(None, CROSSED.format(listed or "its inputs have changed"))
            if not (since.original and _bands_are_in_place(self.data, self.instance)):
                self.add_error(None, _BANDS_NOT_MERGED)
        site: Site | None = self.cleaned_data.get("site")
        values = self.read(site.values if site else {})
        if values.get("name") == "":
            add_refusals(self, unnamed(values, "name"))
        return values


def _bands_are_in_place(data: Any, station: Station) -> bool:
    """Whether the posted bands are still the first stored ones, as merging by position requires."""
    posted = list(takewhile(bool, (data.get(box_name("id", index)) for index in count())))
    return posted == [str(band.pk) for band in station.bands.all()][: len(posted)]


def with_their_changes(data: QueryDict, station: Station) -> QueryDict:
    """Merges in what someone else has saved since, for each box that the user left unchanged."""
    seen = data.get("fingerprint")
    if not (seen and (since := changes_since(station, seen)) and since.original):
        return data
    was, now = (Typed.from_record(each) for each in (since.original, station.record()))
    merged = data.copy()
    if len(now.bands) < len(was.bands) or not _bands_are_in_place(data, station):
        is_deleting = any(key.endswith("-DELETE") for key in data)
        if Typed.from_post(data).without_blank_bands().bands == was.bands and not is_deleting:
            for key in filter(BAND_BOX.fullmatch, data):  # so the stored ones take their place
                del merged[key]
        was = replace(was, bands=[])
    left = Site.objects.filter(name=since.original.key[0]).first() or station.site
    opened = was.with_texts(site=str(left.pk)).as_texts()
    theirs = now.with_texts(site=str(station.site_id)).as_texts()
    mine = data.dict() | {"measures": " ".join(data.getlist("measures"))}
    for box, text in taken_over(mine, opened, {box: theirs[box] for box in opened}).items():
        merged.setlist(box, text.split() if box == "measures" else [text])
    return merged


class BandAdminForm(_TypedForm):
    names = BAND_NAMES

    def clean(self) -> dict[str, Any]:
        # The station's own box, which decides the unit of a bare frequency.
        return self.read({"antenna_type": self.data.get("antenna_type")})


class BandAdminFormSet(forms.BaseInlineFormSet[Band, Station, forms.ModelForm[Band]]):
    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        station = kwargs.get("instance")
        if data and station and station.pk:
            data = _with_current_bands(data, station) | {"antenna_type": data.get("antenna_type")}
        super().__init__(data, *args, **kwargs)

    def clean(self) -> None:
        """Only here are the station's new values and its bands' known together."""
        station = self.instance
        if any(self.errors) or not station.site_id or not station.name:
            return
        bands = tuple(
            {name: form.cleaned_data[name] for name in BAND_NAMES}
            for form in self.forms
            if form.cleaned_data and not form.cleaned_data.get("DELETE")
        )
        if refused := record_refusals(Record.of({**station.site.values, **station.values}, bands)):
            raise forms.ValidationError([describe(each) for each in refused])


def _with_current_bands(data: QueryDict, station: Station) -> dict[str, str]:
    """Bands that someone added meanwhile join the form. Those removed meanwhile become new ones."""
    posted: dict[str, dict[str, str]] = {}
    for key, text in data.dict().items():
        if match := BAND_BOX.fullmatch(key):
            posted.setdefault(match[1], {})[match[2]] = str(text)
    stored = {str(band.pk): form_texts(band.values) for band in station.bands.all()}
    by_id = {boxes.get("id"): boxes for boxes in posted.values()}
    bands = [by_id.get(pk, texts | {"id": pk}) for pk, texts in stored.items()]
    bands += [boxes | {"id": ""} for boxes in posted.values() if boxes.get("id") not in stored]
    counts = {"bands-TOTAL_FORMS": str(len(bands)), "bands-INITIAL_FORMS": str(len(stored))}
    return counts | {
        box_name(name, index): text
        for index, band in enumerate(bands)
        for name, text in band.items()
    }
