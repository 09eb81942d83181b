"""What the form shows beside its fields while the user types. Nothing here is saved."""

from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import urlencode

from stations.exposure.remedies.fills import Fill
from stations.exposure.remedies.offers import Remedy
from stations.exposure.station.results import Finding, StationResult
from stations.exposure.station.standing import OVER_LIMIT
from stations.inputs.vocabulary import FIELDS, SITE_NAMES
from stations.models import Station
from stations.saving.effects import named
from stations.studied import StudiedStation
from stations.trials import site_trial

from .site_notes import site_change, what_it_names
from .typed import FILL, Typed, read_typed, site_meant
from .widgets import box_name

_SAID_OTHERWISE = ("roof_unstated", "public_too_close")


@dataclass(frozen=True)
class Remark:
    box: str
    label: str
    message: str


@dataclass(frozen=True)
class Button:
    """Fills in a way out."""

    text: str
    action: str
    box: str  # the one to go to


@dataclass(frozen=True)
class Live:
    readings: list[Remark]
    errors: list[Remark]
    missing: list[str]
    subject: StudiedStation | None
    lapses: bool  # the site's survey, if this is saved
    site_change: str
    harm: str  # to its neighbors
    band_numbers: list[int]  # in the form, of each band that is calculated
    unnamed: list[tuple[str, str]]  # what a filing needs and the results do not: each box and label

    @property
    def result(self) -> StationResult | None:
        return self.subject.result if self.subject else None

    @property
    def ways_out(self) -> list[tuple[Remedy, list[Button]]]:
        assert self.subject
        remedies = self.subject.remedies
        return [(each, [self._button(fill) for fill in each.fills]) for each in remedies]

    def _button(self, fill: Fill) -> Button:
        def box(field: str, band: int | None) -> str:
            return box_name(field, None if band is None else self.band_numbers[band])

        texts = {
            box(each.field, each.band): " ".join(each.value)
            if isinstance(each.value, tuple)
            else FIELDS[each.field].write(each.value)
            for each in fill.settings
        }
        return Button(fill.text, FILL + urlencode(texts), box(fill.field, fill.band))

    @property
    def has_buttons(self) -> bool:
        assert self.subject
        return any(each.fills for each in self.subject.remedies)

    @property
    def findings(self) -> list[Finding]:
        """The findings, except those that the panel shows in another way."""
        assert self.subject
        return [each for each in self.subject.advice if each.code not in _SAID_OTHERWISE]

    @property
    def roof_question(self) -> Finding | None:
        findings = self.result.findings if self.result else ()
        return next((each for each in findings if each.code == "roof_unstated"), None)

    @property
    def bands(self) -> list[tuple[object, dict[str, float]]]:
        assert self.result
        return list(zip(self.result.bands, self.result.complying_power_w, strict=True))


def live_results(typed: Typed, station: Station | None) -> Live:
    site = site_meant(typed, station)
    # Results do not wait for names, nor for a band that was only just added.
    with_names = typed.with_texts(**{n: typed.texts[n].strip() or "?" for n in ("site", "name")})
    filled = [index for index, band in enumerate(typed.bands) if any(band.values())] or [0]
    reading = read_typed(with_names.without_blank_bands(), station, site)

    def remark(field: str, band: int | None, message: str) -> Remark:
        band = None if band is None else filled[band]
        prefix = f"Band {band + 1}, " if band is not None and len(typed.bands) > 1 else ""
        return Remark(box_name(field, band), prefix + FIELDS[field].label, message)

    readings = [remark(note.field, note.band, note.message) for note in reading.notes]
    is_named = typed.texts["site"].strip() and reading.values["site"]
    if is_named and (message := what_it_names(site, station, reading.values["site"])):
        readings.append(remark("site", None, message))
    is_read = is_named and not any(each.field in SITE_NAMES for each in reading.errors)
    subject, harm, pk = None, "", station.pk if station else None
    if not reading.errors:
        tried = {each.pk: each for each in site_trial(site, pk, reading.record, quick=True)}
        subject, harm = tried.pop(pk), _harm_to(tried)
    return Live(
        readings,
        [remark(e.field, e.band, e.message) for e in reading.errors if not e.missing],
        list(dict.fromkeys(FIELDS[e.field].label.lower() for e in reading.errors if e.missing)),
        subject,
        lapses=bool(
            subject and subject.values["survey_lapsed"] and not reading.values["survey_lapsed"]
        ),
        harm=harm,
        band_numbers=filled,
        unnamed=list(_unnamed(subject)) if subject else [],
        site_change=site_change(site, station, reading.record.site_values)
        if site and is_read
        else "",
    )


def _harm_to(others: dict[int | None, StudiedStation]) -> str:
    over = [pk for pk, each in others.items() if pk and each.standing == OVER_LIMIT]
    newly = Station.objects.filter(pk__in=over).exclude(study__standing=OVER_LIMIT)
    names = list(newly.order_by("sort_key").values_list("name", flat=True))
    return f"Saving this puts {named(names)} over the limit." if names else ""


def _unnamed(subject: StudiedStation) -> Iterator[tuple[str, str]]:
    if not subject.values["applicant"]:
        yield "applicant", "the applicant"
    if subject.values["installation"] == "fixed" and not subject.result.position:
        yield "latitude", "the coordinates"
