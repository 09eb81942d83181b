"""Antennas that are alike, which a site's exhibit analyzes once."""

from dataclasses import dataclass, replace
from functools import cached_property

from stations.exposure.station.results import StationResult
from stations.studied import StudiedSite, StudiedStation

# Across a site, the look angles to one arc differ by hundredths of a degree at most.
LOOK_ANGLES_WITHIN_DEG = 0.1
# These are listed for each member, or are printed only for the site as a whole.
_OF_A_MEMBER = (
    *("name", "call_sign", "file_number", "station_latitude", "station_longitude"),
    *("contact", "exhibit_label", "prepared_by", "study_date", "places"),
)


@dataclass(frozen=True)
class Kind:
    members: dict[int, StudiedStation]  # by their numbers at the site
    look_angles_within_deg = LOOK_ANGLES_WITHIN_DEG

    @property
    def numbers(self) -> list[int]:
        return list(self.members)

    @property
    def first(self) -> StudiedStation:
        return next(iter(self.members.values()))

    @cached_property
    def number(self) -> int:
        """The member to analyze: the one that points lowest, and so has the longest keep-out."""
        return min(self.members, key=lambda number: self.members[number].result.min_elevation_deg)

    @property
    def station(self) -> StudiedStation:
        return self.members[self.number]

    @property
    def look_angles_differ(self) -> bool:
        arcs = {member.result.arc for member in self.members.values()}
        return len(arcs) > 1 and self.first.result.has_aperture


def kinds_of(site: StudiedSite) -> list[Kind]:
    kinds: list[Kind] = []
    alike: dict[str, list[Kind]] = {}
    for number, station in enumerate(site.stations, 1):
        candidates = alike.setdefault(_all_but_position(station), [])
        kind = next((each for each in candidates if _looks_alike(each, station.result)), None)
        if kind is None:
            candidates.append(kind := Kind({}))
            kinds.append(kind)
        kind.members[number] = station
    return kinds


def _all_but_position(station: StudiedStation) -> str:
    """A key of the inputs that members share, and of each outcome that position could change."""
    result = station.result
    inputs = {name: value for name, value in station.values.items() if name not in _OF_A_MEMBER}
    keep_outs = [*result.keep_out.values(), *(result.roof_keep_out or {}).values()]
    outcomes = (
        replace(result.ground, beam_reach_m=0),  # the beam's reach varies with the look angles
        result.survey_governs,
        result.measures,
        result.conditions,
        result.min_elevation_source,
        [region.category for region in result.regions.values()],
        [each for each in result.requirements if each.code != "places"],
        [(each.set_by, each.why_all_round, each.in_every_direction) for each in keep_outs],
    )
    return repr((inputs, station.record.bands, outcomes))


def _looks_alike(kind: Kind, result: StationResult) -> bool:
    """Compares with the first member at half the tolerance, so any two are within all of it."""
    return all(
        abs(one.elevation_deg - other.elevation_deg) <= LOOK_ANGLES_WITHIN_DEG / 2
        and abs((one.azimuth_deg - other.azimuth_deg + 180) % 360 - 180)
        <= LOOK_ANGLES_WITHIN_DEG / 2
        for one, other in zip(kind.first.result.arc, result.arc, strict=True)
    )
