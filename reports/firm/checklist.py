"""What an exhibit still assumes or lacks, and the field that mends each."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from stations.studied import StudiedStation, Subject

from .models import Preparer
from .presentation import stored_content

_MISSING = (
    "applicant",
    "coordinates",
    "longitude_doubtful",
    "preparer",
    "contact",
    "schedule_b_mismatch",
)
_ASSUMED = ("feed", "elevation", "height", "from_top", "conventions", "schedule_b")
_CONDITION_FIELDS = {
    "keep_out": "public_distance_m",
    "site_keep_out": "public_distance_m",
    "roof_keep_out": "roof_height_m",
    "site_roof_keep_out": "roof_height_m",
    "clear_beam": "min_elevation_deg",
    "mounting": "center_height_m",
    "fixed_beam": "max_scan_deg",
    "survey": "survey",
}


@dataclass(frozen=True)
class Link:
    station: str  # its name, if there are several
    url: str


@dataclass(frozen=True)
class Item:
    code: str
    links: list[Link]


@dataclass(frozen=True)
class Checklist:
    missing: list[Item]
    assumed: list[Item]  # the exhibit states these, and can be filed with them
    without_beams: bool


def checklist(subject: Subject) -> Checklist:
    assert subject.pk
    kind, stations = subject.kind, subject.antennas
    gaps: dict[str, list[Link]] = {}
    for station in stations:
        name = station.values["name"] if len(stations) > 1 else ""
        form = reverse("station-edit", args=[station.pk])
        for code, box in _gaps(station):
            gaps.setdefault(code, []).append(Link(name, f"{form}#id_{box}"))
    if kind == "site" and "coordinates" in gaps:
        gaps["coordinates"] = [Link("", f"{reverse('site-edit', args=[subject.pk])}#id_latitude")]
    is_named = any(station.values["prepared_by"] for station in stations)
    if not is_named and not stored_content(kind, subject.pk).preparer_id:
        url = f"{reverse('station-edit', args=[stations[0].pk])}#id_prepared_by"
        if Preparer.objects.exists():
            url = f"{reverse(f'{kind}-content', args=[subject.pk])}#id_preparer"
        gaps["preparer"] = [Link("", url)]
    return Checklist(
        [Item(code, gaps[code]) for code in _MISSING if code in gaps],
        [Item(code, gaps[code]) for code in _ASSUMED if code in gaps],
        not any(station.result.has_aperture for station in stations),
    )


def _gaps(station: StudiedStation) -> Iterator[tuple[str, str]]:
    """Yields the code of each gap, with the name of its box in the station's form."""
    result = station.result
    if not station.values["applicant"]:
        yield "applicant", "applicant"
    if result.position is None and station.values["installation"] == "fixed":
        yield "coordinates", "latitude"
    if result.category > 1 and not station.values["contact"]:
        yield "contact", "contact"
    if result.feed_presumed:
        yield "feed", "feed_diameter_m"
    if result.has_aperture and result.min_elevation_source == "assumed":
        yield "elevation", "min_elevation_deg"
    if result.mounting.center_is_assumed:
        from_top = result.has_aperture and station.values["top_height_m"] is not None
        yield "from_top" if from_top else "height", "center_height_m"
    for field, number in station.conventions[:1]:
        yield "conventions", field if number is None else f"bands-{number}-{field}"
    for index, band in enumerate(station.record.bands):
        if band["schedule_b_power_w"] is None and band["schedule_b_eirp_dbw"] is None:
            yield "schedule_b", f"bands-{index}-schedule_b_power_w"
            break
    for finding in result.findings:
        if finding.code == "longitude_doubtful":
            yield finding.code, finding.field or ""
    for finding in result.findings:
        if finding.code == "schedule_b_mismatch":
            yield finding.code, f"bands-{finding.band}-{finding.field}"
            break


def condition_box(station: StudiedStation, code: str) -> str:
    """The box in the station's form that bears on a condition. Empty if there is no one box."""
    if code == "duty_cycle":
        index = next(n for n, band in enumerate(station.record.bands) if band["duty_cycle"] < 1)
        return f"bands-{index}-duty_cycle"
    if code == "clear_beam" and not station.result.has_aperture:
        return "center_height_m"
    return _CONDITION_FIELDS.get(code, "")
