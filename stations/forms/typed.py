"""What stands in the station form's boxes, and how it reads against the inventory."""

from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import parse_qsl

from django.http import QueryDict

from stations.exposure.antenna.aperture import size_fields
from stations.exposure.antenna.inputs import WIRE_TYPES
from stations.exposure.antenna.refusals import APERTURE_ONLY, APERTURE_ONLY_OF_A_BAND, MAX_BANDS
from stations.inputs.records import Record, site_values_of
from stations.inputs.validation import SIZE_NAMES, Note, Reading, Texts, read_station
from stations.inputs.vocabulary import BAND_NAMES, SITE_BOX_NAMES, STATION_NAMES
from stations.models import Site, Station
from stations.saving.sites import contradictions, named_site

from .spellings import context_of, guessed, read_alike, remembered, spelled
from .widgets import BAND_BOX, box_name, form_texts, not_posted, taken_over

# No page has buttons for these actions or `no_roof`, but a program may still post them.
_PRESETS = {
    "fenced": ("signs", "access_control", "training", "shutdown"),
    "out_of_reach": ("signs", "out_of_reach", "shutdown"),
    "roof": ("signs", "access_control", "training", "shutdown"),
    "vehicle": ("signs", "access_control", "training", "shutdown", "mute_zones"),
    "terminal": ("label", "professional_install", "shutdown"),
}
# A preset replaces these measures, and any other preset that is fully selected. The rest stay.
_BASIC_MEASURES = ("signs", "access_control", "training", "shutdown", "out_of_reach")
FILL = "fill?"  # the prefix of an action whose query string holds texts for some boxes


@dataclass(frozen=True)
class Typed:
    texts: dict[str, str]
    bands: list[dict[str, str]]
    renames_site: bool = False  # a new name in its box is a correction, not a move to a new site

    @classmethod
    def from_post(cls, data: QueryDict, station: Station | None = None) -> Self:
        def text(name: str) -> str:
            return str(data.get(name, "")).replace("\r\n", "\n")

        texts = {name: text(name) for name in SITE_BOX_NAMES + STATION_NAMES}
        texts["measures"] = " ".join(data.getlist("measures"))
        if station:
            texts |= not_posted(data, form_texts(station.site.values_of(SITE_BOX_NAMES)))
            texts |= not_posted(data, form_texts(station.values))
        indexes = sorted({int(match[1]) for key in data if (match := BAND_BOX.fullmatch(key))})
        bands = [{name: text(box_name(name, index)) for name in BAND_NAMES} for index in indexes]
        stored = station.bands.all() if station else ()
        for index, boxes, band in zip(indexes, bands, stored, strict=False):
            boxes |= not_posted(data, form_texts(band.values), box_name("", index))
        renames_site = data.get("new_site_name") == "rename"
        return cls(texts, bands[: MAX_BANDS + 1] or [_blank_band()], renames_site)

    @classmethod
    def from_record(cls, record: Record) -> Self:
        bands = [form_texts(band) for band in record.bands]
        texts = form_texts(record.values)
        del texts["places"]
        return cls(texts, bands or [_blank_band()])

    def spelled_as(self, *spellings: Texts) -> Self:
        return self._with_boxes(spelled(self.as_texts(), *spellings))

    def _with_boxes(self, boxes: Texts) -> Self:
        found = {**self.as_texts(), **boxes}
        bands = [{n: found[box_name(n, i)] for n in band} for i, band in enumerate(self.bands)]
        return replace(self, texts={name: found[name] for name in self.texts}, bands=bands)

    def as_typed_for(self, station: Station) -> Self:
        """Respells a record's numbers as they were last typed for this station."""
        return self.spelled_as(
            guessed(self.as_texts()), remembered(station.site), remembered(station)
        )

    def as_texts(self) -> dict[str, str]:
        bands = enumerate(self.bands)
        return self.texts | {box_name(n, i): text for i, band in bands for n, text in band.items()}

    def as_data(self) -> dict[str, str | list[str]]:
        return {**self.as_texts(), "measures": self.texts["measures"].split()}

    def with_texts(self, **texts: str) -> Self:
        return replace(self, texts=self.texts | texts)

    def after(self, action: str) -> Self:
        """Applies one of the buttons that rearrange the form."""
        if action == "add_band" and len(self.bands) < MAX_BANDS:
            return replace(self, bands=[*self.bands, _blank_band()])
        if action in _PRESETS:
            return self._with_preset(action)
        if action == "no_roof":
            return self.with_texts(roof_height_m="0")
        if action.startswith(FILL):
            return self._filled(dict(parse_qsl(action.removeprefix(FILL))))
        kept = [band for index, band in enumerate(self.bands) if action != f"remove_band_{index}"]
        return replace(self, bands=kept or self.bands)

    def _filled(self, boxes: dict[str, str]) -> Self:
        """Measures are added to those that are selected."""
        measures = f"{self.texts['measures']} {boxes.get('measures', '')}".split()
        return self._with_boxes(boxes | {"measures": " ".join(dict.fromkeys(measures))})

    def _with_preset(self, name: str) -> Self:
        selected = set(self.texts["measures"].split())
        whole_sets = [codes for codes in _PRESETS.values() if selected.issuperset(codes)]
        extras = selected.difference(_BASIC_MEASURES, _PRESETS[name], *whole_sets)
        typed = self.with_texts(measures=" ".join([*_PRESETS[name], *extras]))
        return typed.with_texts(tracking="yes") if name == "vehicle" else typed

    def without_hidden_boxes(self) -> Self:
        """A copy that ignores the boxes that this type or shape hides. The page keeps them."""
        if self.texts["antenna_type"] in WIRE_TYPES:
            emptied = self.with_texts(**dict.fromkeys(("shape", *APERTURE_ONLY), ""))
            of_a_band = dict.fromkeys(APERTURE_ONLY_OF_A_BAND, "")
            return replace(emptied, bands=[band | of_a_band for band in self.bands])
        hidden = set(SIZE_NAMES) - set(size_fields(self.texts["shape"] or "circular"))
        return self.with_texts(**dict.fromkeys(hidden, ""))

    def without_blank_bands(self) -> Self:
        return replace(self, bands=[b for b in self.bands if any(b.values())] or self.bands[:1])

    def merged(self, original: "Typed", theirs: "Typed") -> Self:
        """Takes over another person's changes wherever this form was left as it opened."""
        texts = self.texts | taken_over(self.texts, original.texts, theirs.texts)
        if self.bands == original.bands:
            return replace(self, texts=texts, bands=theirs.bands)
        if theirs.bands == original.bands or not self.can_merge_bands(original, theirs):
            return replace(self, texts=texts)
        versions = zip(self.bands, original.bands, theirs.bands, strict=False)
        shared = [mine | taken_over(mine, *others) for mine, *others in versions]
        added = [*theirs.bands[len(shared) :], *self.bands[len(shared) :]]
        return replace(self, texts=texts, bands=shared + added)

    def can_merge_bands(self, original: "Typed", theirs: "Typed") -> bool:
        """Bands are matched by their order, which a removal upsets."""
        one_sided = original.bands in (self.bands, theirs.bands)
        return one_sided or min(len(self.bands), len(theirs.bands)) >= len(original.bands)


def _blank_band() -> dict[str, str]:
    return dict.fromkeys(BAND_NAMES, "")


def site_meant(typed: Typed, station: Station | None) -> Site | None:
    """The stored site that the form is about. None for a new one."""
    own = station.site if station and typed.renames_site else None
    return named_site(typed.texts["site"]) or own


def read_typed(typed: Typed, station: Station | None, site: Site | None) -> Reading:
    """`station` is the one being edited, and `site` the site_meant()."""
    reading = _read_at_site(typed.without_hidden_boxes(), station, site)
    if None not in (reading.values["top_height_m"], reading.values["center_height_m"]):
        notes = (each for each in reading.notes if each.field != "top_height_m")
        reading.notes = [*notes, Note("top_height_m", "Not used, since a center height is given.")]
    return reading


def _read_at_site(typed: Typed, station: Station | None, site: Site | None) -> Reading:
    texts = dict(typed.texts)
    notes = station.values if station else None
    if site is None:
        return _read_for_new_site(texts, typed.bands, station)
    is_own = station and station.site_id == site.pk
    if not (is_own and typed.renames_site):
        texts["site"] = site.name
    if is_own:
        untyped = Record.of(site.values_of(("places", "surroundings")))
        return read_station(texts, typed.bands, untyped, stored_notes=notes)

    # The boxes were not filled from this site, so ignore those that the user left unchanged.
    opened = form_texts(station.site.values) if station else form_texts(site_values_of({}))
    context = context_of(opened)
    for name in SITE_BOX_NAMES[1:]:
        if not texts[name].strip() or read_alike(name, texts[name], opened[name], context):
            del texts[name]
    reading = read_station(texts, typed.bands, Record.of(site.values), stored_notes=notes)
    reading.refuse(contradictions(site, reading.values))
    return reading


def _read_for_new_site(
    texts: dict[str, str], bands: list[dict[str, str]], station: Station | None
) -> Reading:
    """The boxes of a station that moves still hold the details of the site that it leaves."""
    left = station.site if station else None
    # Drop the old site's survey and level, so that compliance at the new site cannot rest on them.
    if left and left.survey and texts["survey"] == left.survey:
        texts["survey"] = texts["survey_mw_cm2"] = ""
    level = form_texts(left.values)["survey_mw_cm2"] if left else ""
    if read_alike("survey_mw_cm2", texts["survey_mw_cm2"], level, context_of(texts)):
        texts["survey_mw_cm2"] = ""
    if not texts["survey_mw_cm2"]:
        texts["survey_lapsed"] = ""
    reading = read_station(texts, bands, stored_notes=station.values if station else None)
    values = reading.values
    if left and left.position and left.position == (values["latitude"], values["longitude"]):
        message = f"The new site takes its coordinates from “{left.name}”. Check them."
        reading.notes.append(Note("site", message))
    if left and left.places:
        message = f"The places stay with “{left.name}”, and the new site has none."
        reading.notes.append(Note("site", message))
    if left and left.surroundings:
        message = f"The terrain and buildings stay with “{left.name}”, and the new site has none."
        reading.notes.append(Note("site", message))
    return reading
