"""A station or a site with its results: all that a page or an exhibit is made from.

They come from the inventory or straight from a sheet, and need no database once built.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

from django.utils import timezone

from .exposure import calculate, calculate_site
from .exposure.antenna.places import Place
from .exposure.remedies import Remedy, remedies, site_remedies
from .exposure.site.sums import Part, SiteResult
from .exposure.station.headroom import Headroom, headroom_table
from .exposure.station.results import Finding, StationResult
from .inputs.geojson import places_of
from .inputs.records import Record, digest
from .inputs.vocabulary import SiteValues, StationValues
from .models import Site, Station, Study
from .studies import current_study, up_to_date


@dataclass(frozen=True)
class StudiedStation:
    record: Record
    result: StationResult
    day_changed: date
    pk: int | None = None

    @classmethod
    def from_study(cls, study: Study) -> Self:
        return cls(study.record, study.result, study.day_changed, study.pk)

    @classmethod
    def from_record(cls, record: Record) -> Self:
        return cls(record, calculate(record.as_input()), timezone.localdate())

    @property
    def values(self) -> StationValues:
        return self.record.values

    @property
    def places(self) -> tuple[Place, ...]:
        return places_of(self.values["places"])

    @property
    def day(self) -> date:
        given = self.values["study_date"]
        return date.fromisoformat(given) if given else self.day_changed

    @property
    def fingerprint(self) -> str:
        return self.record.fingerprint

    @property
    def compliant(self) -> bool:
        return self.result.compliant

    @cached_property
    def remedies(self) -> tuple[Remedy, ...]:
        return remedies(self.record.as_input(), self.result)

    @cached_property
    def headroom(self) -> tuple[Headroom, ...]:
        return headroom_table(self.result)

    @property
    def advice(self) -> list[Finding]:
        """The findings, less one that only repeats the remedies."""
        says_more = self.result.within_reach == "height"
        return [f for f in self.result.findings if says_more or f.code != "measures_missing"]

    @property
    def rounded_wavelengths(self) -> list[str]:
        return [str(band["wavelength_m"]) for band in self.record.bands if band["wavelength_m"]]

    @property
    def stands_at_site(self) -> bool:
        """Whether it has no coordinates of its own."""
        return self.values["station_latitude"] is None


@dataclass(frozen=True)
class StudiedSite:
    values: SiteValues
    stations: tuple[StudiedStation, ...]  # none is retired
    unstudied: tuple[str, ...] = ()  # the names of stations without a band
    pk: int | None = None

    @classmethod
    def from_site(cls, site: Site) -> Self:
        return cls.of(
            site, up_to_date(site.stations.exclude(status="retired").order_by("sort_key"))
        )

    @classmethod
    def of(cls, site: Site, stations: Iterable[Station]) -> Self:
        """The stations are in order, and have their studies."""
        active = [station for station in stations if station.status != "retired"]
        return cls(
            site.values,
            tuple(StudiedStation.from_study(s.study) for s in active if hasattr(s, "study")),
            tuple(station.name for station in active if not hasattr(station, "study")),
            site.pk,
        )

    @property
    def places(self) -> tuple[Place, ...]:
        return places_of(self.values["places"])

    @cached_property
    def result(self) -> SiteResult:
        results = [station.result for station in self.stations]
        return calculate_site(results, self.values["survey"], self.places)

    @cached_property
    def remedies(self) -> tuple[Remedy, ...]:
        return site_remedies(
            [station.result for station in self.stations], self.result, self.places
        )

    @property
    def has_roofs(self) -> bool:
        return any(station.result.roof_keep_out for station in self.stations)

    @property
    def parts(self) -> list[tuple[StudiedStation, Part]]:
        return list(zip(self.stations, self.result.parts, strict=True))

    @property
    def position(self) -> tuple[float, float] | None:
        latitude, longitude = self.values["latitude"], self.values["longitude"]
        return None if latitude is None or longitude is None else (latitude, longitude)

    @property
    def is_mapped(self) -> bool:
        return any(station.result.position for station in self.stations)

    @property
    def numbers_at_site(self) -> list[str]:
        """The stations without coordinates of their own, as the plan numbers them."""
        return [str(n) for n, station in enumerate(self.stations, 1) if station.stands_at_site]

    @property
    def station_names(self) -> list[str]:
        return [station.values["name"] for station in self.stations]

    @property
    def named_stations(self) -> list[str]:
        return [station.values["name"] for station, part in self.parts if part.named]

    @property
    def needs_measures(self) -> bool:
        return any(station.result.category > 1 for station in self.stations)

    @property
    def drafts(self) -> list[StudiedStation]:
        return [station for station in self.stations if not station.compliant]

    @property
    def day(self) -> date:
        return max(station.day for station in self.stations)

    @property
    def fingerprint(self) -> str:
        return site_fingerprint([*(each.fingerprint for each in self.stations), *self.unstudied])

    @property
    def compliant(self) -> bool:
        return self.result.compliant and not self.unstudied


def site_fingerprint(stations: Iterable[str]) -> str:
    """From the fingerprint of each station that is not retired, or its name if it has no study."""
    return digest(sorted(stations))


def sites_of(stations: Iterable[StudiedStation]) -> list[StudiedSite]:
    """Groups a sheet's stations, in its order."""
    groups: dict[str, list[StudiedStation]] = {}
    for station in stations:
        groups.setdefault(station.values["site"], []).append(station)
    return [
        StudiedSite(
            group[0].record.site_values,
            tuple(station for station in group if station.values["status"] != "retired"),
        )
        for group in groups.values()
    ]


Subject = StudiedStation | StudiedSite


def studied_station(station_id: int) -> StudiedStation | None:
    study = current_study(station_id)
    return StudiedStation.from_study(study) if study else None


def subject_of(owner: Station | Site) -> Subject | None:
    """None if there is nothing to make an exhibit of."""
    if isinstance(owner, Station):
        return studied_station(owner.pk)
    site = StudiedSite.from_site(Site.objects.get(pk=owner.pk))
    return site if site.stations else None
