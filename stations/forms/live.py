"""What the form shows beside its fields while the user types. Nothing here is saved."""

from dataclasses import dataclass

from stations.exposure.station.compliance import MEASURE_REQUIREMENTS, Requirement
from stations.exposure.station.results import Finding, StationResult
from stations.inputs.vocabulary import FIELDS, SITE_NAMES
from stations.models import Station
from stations.studied import StudiedStation
from stations.trials import trial

from .site_notes import site_change, what_it_names
from .typed import Typed, read_typed, site_meant
from .widgets import box_name


@dataclass(frozen=True)
class Remark:
    box: str
    label: str
    message: str


@dataclass(frozen=True)
class Live:
    readings: list[Remark]
    errors: list[Remark]
    missing: list[str]
    subject: StudiedStation | None
    lapses: bool  # the site's survey, if this is saved
    site_change: str

    @property
    def result(self) -> StationResult | None:
        return self.subject.result if self.subject else None

    @property
    def needed_measures(self) -> list[Requirement]:
        assert self.result
        return [each for each in self.result.requirements if each.code in MEASURE_REQUIREMENTS]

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
    named = typed.with_texts(**{n: typed.texts[n].strip() or "?" for n in ("site", "name")})
    filled = [index for index, band in enumerate(typed.bands) if any(band.values())] or [0]
    reading = read_typed(named.without_blank_bands(), station, site)

    def remark(field: str, band: int | None, message: str) -> Remark:
        band = None if band is None else filled[band]
        prefix = f"Band {band + 1}, " if band is not None and len(typed.bands) > 1 else ""
        return Remark(box_name(field, band), prefix + FIELDS[field].label, message)

    readings = [remark(note.field, note.band, note.message) for note in reading.notes]
    is_named = typed.texts["site"].strip() and reading.values["site"]
    if is_named and (message := what_it_names(site, station, reading.values["site"])):
        readings.append(remark("site", None, message))
    is_read = is_named and not any(each.field in SITE_NAMES for each in reading.errors)
    subject, pk = None, station.pk if station else None
    if not reading.errors:
        subject = trial(site, pk, reading.record, quick=True)
    return Live(
        readings,
        [remark(e.field, e.band, e.message) for e in reading.errors if not e.missing],
        list(dict.fromkeys(FIELDS[e.field].label.lower() for e in reading.errors if e.missing)),
        subject,
        lapses=bool(
            subject and subject.values["survey_lapsed"] and not reading.values["survey_lapsed"]
        ),
        site_change=site_change(site, station, reading.record.site_values)
        if site and is_read
        else "",
    )
