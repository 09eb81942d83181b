"""A station or a site with its results: all that a page or an exhibit is made from.

They come from the inventory or straight from a sheet, and need no database once built.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Self

from django.utils import timezone

from .exposure import calculate, calculate_site
from .exposure.antenna.places import Place
from .exposure.antenna.surroundings import Surroundings
from .exposure.remedies.offers import Remedy, remedies, site_remedies
from .exposure.site.excesses import judged_one
from .exposure.site.sums import Part, SiteResult
from .exposure.site.surroundings import SurroundingsResult
from .exposure.station.findings import at_site
from .exposure.station.headroom import Headroom, headroom_table
from .exposure.station.results import Finding, StationResult
from .exposure.station.standing import COMPLIES, INCOMPLETE, worst_of
from .inputs.geojson import places_of
from .inputs.records import Record, neighbors_key, site_fingerprint
from .inputs.surroundings import Layers, layers_of
from .inputs.vocabulary import CONVENTION_NAMES, FIELDS, SiteValues, StationValues
from .models import Site, Station, Study
from .saving import standings
from .saving.layers import surroundings_of
from .studies import up_to_date, with_neighbors

if TYPE_CHECKING:
    from .exposure.remedies.surroundings import Tried


@dataclass(frozen=True)
class Around:
    """A site's surroundings, and what was found in them."""

    stored: str
    found: SurroundingsResult
    names: Sequence[str]  # of the stations that were added up
    index: int = 0  # of the station that it is shown for
    given: Surroundings | None = None  # if they are not in the database

    @classmethod
    def of(
        cls, stored: str, site: SiteResult, names: Sequence[str], given: Surroundings | None = None
    ) -> Self | None:
        return cls(stored, site.surroundings, names, given=given) if site.surroundings else None

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        """The process that renders a large site has no database."""
        return type(self), (self.stored, self.found, self.names, self.index, self.surroundings)

    @property
    def layers(self) -> Layers:
        return layers_of(self.stored)

    @property
    def surroundings(self) -> Surroundings:
        found = self.given or surroundings_of(self.stored)
        assert found
        return found


@dataclass(frozen=True)
class StudiedStation:
    """A station with its result. studied_station() and StudiedSite add its site's verdict."""

    kind = "station"  # as in the names of routes and of columns

    record: Record
    result: StationResult  # with its site's verdict on it
    day_changed: date
    pk: int | None = None
    site_result: SiteResult | None = None  # None if it is alone, or retired
    neighbors: str = ""  # their neighbors_key()
    public_level: float = 0.0  # its part of the site's public_share_of_limit
    around: Around | None = None  # None without surroundings, or if it is retired

    @classmethod
    def from_study(cls, study: Study) -> Self:
        return cls(study.record, study.result, study.day_changed, study.pk)

    @classmethod
    def from_record(cls, record: Record) -> Self:
        return cls(record.exhibited, calculate(record.as_input()), timezone.localdate())

    def among(
        self,
        exposure_keys: Sequence[str],
        index: int,
        site: SiteResult | None,
        around: Around | None = None,
    ) -> Self:
        """This station with its site's verdict. `index` is its position in the site's sum."""
        if site is None:
            return replace(self, result=at_site(self.result, ()))
        result = judged_one(self.result, index, site.excesses, site.surroundings)
        self = replace(self, result=result, around=around and replace(around, index=index))
        if len(exposure_keys) < 2:
            return self
        others = neighbors_key([*exposure_keys[:index], *exposure_keys[index + 1 :]])
        level = site.public_levels[index].share_of_limit
        return replace(self, site_result=site, neighbors=others, public_level=level)

    @property
    def values(self) -> StationValues:
        return self.record.values

    @property
    def title(self) -> str:
        return "{1} at {0}".format(*self.record.key)

    @property
    def antennas(self) -> tuple[Self]:
        return (self,)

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
    def standing(self) -> str:
        return self.result.standing

    @property
    def compliant(self) -> bool:
        return self.result.compliant

    @cached_property
    def remedies(self) -> tuple[Remedy, ...]:
        return remedies(self.record.as_input(), self.result, self.site_result)

    @property
    def condition_count(self) -> int:
        """Its own and its site's."""
        of_site = self.site_result.joint_conditions if self.site_result else ()
        return len(self.result.conditions) + len(of_site)

    @cached_property
    def headroom(self) -> tuple[Headroom, ...]:
        return headroom_table(self.result)

    @property
    def advice(self) -> list[Finding]:
        """The findings, less one that only repeats the remedies."""
        says_more = self.result.within_reach == "height"
        return [f for f in self.result.findings if says_more or f.code != "measures_missing"]

    @property
    def conventions(self) -> list[tuple[str, int | None]]:
        """Each field that departs from the standard conventions, with the index of its band."""
        values: Mapping[str, object] = self.values
        names = (name for name in CONVENTION_NAMES if name in values)
        bands = enumerate(self.record.bands)
        return [
            *((name, None) for name in names if values[name] != FIELDS[name].default),
            *(("wavelength_m", index) for index, band in bands if band["wavelength_m"]),
        ]

    @property
    def rounded_wavelengths(self) -> list[str]:
        return [str(band["wavelength_m"]) for band in self.record.bands if band["wavelength_m"]]

    @property
    def stands_at_site(self) -> bool:
        """Whether it has no coordinates of its own."""
        return self.values["station_latitude"] is None


@dataclass(frozen=True)
class StudiedSite:
    kind, neighbors, site_result = "site", "", None  # nothing is added up with it

    values: SiteValues
    stations: tuple[StudiedStation, ...]  # none is retired
    result: SiteResult
    unstudied: tuple[str, ...] = ()  # the names of stations without a band
    pk: int | None = None

    @classmethod
    def from_site(cls, site: Site) -> Self:
        return cls.of(site, up_to_date(standings.active([site.pk]).order_by("sort_key")))

    @classmethod
    def of(cls, site: Site, stations: Iterable[Station]) -> Self:
        """The stations are in order, and have their studies."""
        active = [station for station in stations if station.status != "retired"]
        studied = [StudiedStation.from_study(s.study) for s in active if hasattr(s, "study")]
        result = None
        is_summed = standings.needs_sum(len(studied), site.surroundings)
        if is_summed and not (result := standings.stored_sum(site, active)):
            standings.keep(added_up := standings.add_up(site, active))
            result = added_up.result
        unstudied = tuple(station.name for station in active if not hasattr(station, "study"))
        return replace(cls.together(site.values, studied, result), unstudied=unstudied, pk=site.pk)

    @classmethod
    def together(
        cls,
        values: SiteValues,
        stations: Sequence[StudiedStation],
        result: SiteResult | None = None,
        surroundings: Surroundings | None = None,
    ) -> Self:
        """Adds the stations up, unless `result` is given. `surroundings` replace stored ones."""
        own, stored = [station.result for station in stations], values["surroundings"]
        result = result or calculate_site(
            own,
            places=places_of(values["places"]),
            surroundings=surroundings or (surroundings_of(stored) if own else None),
        )
        keys = [station.record.exposure_key for station in stations]
        around = Around.of(stored, result, [s.values["name"] for s in stations], surroundings)
        judged = tuple(each.among(keys, n, result, around) for n, each in enumerate(stations))
        return cls(values, judged, result)

    @property
    def around(self) -> Around | None:
        return self.stations[0].around if self.stations else None

    @property
    def title(self) -> str:
        return self.values["site"]

    @property
    def antennas(self) -> tuple[StudiedStation, ...]:
        return self.stations

    @property
    def places(self) -> tuple[Place, ...]:
        return places_of(self.values["places"])

    @cached_property
    def remedies(self) -> tuple[Remedy, ...]:
        inputs = [station.record.as_input() for station in self.stations]
        return site_remedies(inputs, [station.result for station in self.stations], self.result)

    @cached_property
    def ways_out(self) -> Sequence["Tried"]:
        """The remedies for an excess in the surroundings. Finding them takes dozens of searches."""
        if not (self.around and self.around.found.hits):
            return ()
        from .exposure.remedies.surroundings import ways_out  # NumPy is slow to import

        inputs = [station.record.as_input() for station in self.stations]
        results = [station.result for station in self.stations]
        return ways_out(inputs, results, self.around.surroundings, self.around.found)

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
    def standing(self) -> str:
        return site_standing([self.result.standing, *(None for _ in self.unstudied)])

    @property
    def compliant(self) -> bool:
        return self.standing == COMPLIES


def site_standing(of_stations: Iterable[str | None]) -> str:
    """The worst of the stations' standings, where None is a station without a study.

    That covers the site's own excesses too, since some station shares in each.
    """
    return worst_of(each or INCOMPLETE for each in of_stations)


def by_site(stations: Iterable[StudiedStation]) -> list[tuple[SiteValues, list[StudiedStation]]]:
    """Each site of a sheet, in its order, with the stations that are in its sums."""
    groups: dict[str, list[StudiedStation]] = {}
    for station in stations:
        groups.setdefault(station.values["site"], []).append(station)
    return [
        (group[0].record.site_values, [each for each in group if each.record.is_in_sums])
        for group in groups.values()
    ]


def sites_of(stations: Iterable[StudiedStation]) -> list[StudiedSite]:
    return [StudiedSite.together(*each) for each in by_site(stations)]


def at_their_sites(
    stations: Iterable[StudiedStation], sites: Iterable[StudiedSite]
) -> list[StudiedStation]:
    """A sheet's stations as their sites judge them. A retired one is judged alone."""
    found = {each.record.key: each for site in sites for each in site.stations}
    return [found.get(each.record.key, each) for each in stations]


Subject = StudiedStation | StudiedSite


def studied_station(station_id: int) -> StudiedStation | None:
    stations = with_neighbors(station_id)
    station = next((each for each in stations if each.pk == station_id), None)
    study = Study.objects.filter(pk=station_id).first() if station else None
    if not (station and study and hasattr(station, "study")):
        return None
    if study.fingerprint != station.study.fingerprint:  # someone has just saved it
        return studied_station(station_id)
    study.station, studied = station, [each for each in stations if hasattr(each, "study")]
    subject = StudiedStation.from_study(study)
    stored = station.site.surroundings
    if station.status == "retired" or not standings.needs_sum(len(studied), stored):
        return subject.among((), 0, None)
    if result := standings.stored_sum(station.site, stations):
        keys = [each.study.exposure_key for each in studied]
        around = Around.of(stored, result, [each.name for each in studied])
        return subject.among(keys, studied.index(station), result, around)
    members = StudiedSite.from_site(Site.objects.get(pk=station.site_id)).stations
    return next((each for each in members if each.pk == station_id), None) or studied_station(
        station_id
    )


def subject_of(owner: Station | Site) -> Subject | None:
    """None if there is nothing to make an exhibit of."""
    if isinstance(owner, Station):
        return studied_station(owner.pk)
    site = StudiedSite.from_site(Site.objects.get(pk=owner.pk))
    return site if site.stations else None
