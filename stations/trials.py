"""A site as a save would leave it, for previews. Nothing here is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils import timezone

from .exposure import calculate
from .exposure.antenna.refusals import refusals
from .exposure.site.excesses import find_excesses, judged
from .exposure.station.findings import at_site
from .inputs.records import Record
from .inputs.vocabulary import SiteValues
from .models import Site, Station
from .saving import lapses, standings
from .studied import StudiedSite, StudiedStation
from .studies import up_to_date

Changed = Mapping[int | None, Record]  # by the station's id. None for a new one


def as_saved(
    site: Site | None, stored: Sequence[Station], values: SiteValues, changed: Changed
) -> dict[int | None, StudiedStation]:
    """The site's stations after the save, each studied alone, except those with no study."""
    was, before = site.values if site else None, {each.pk: each.record() for each in stored}
    after = dict([*before.items(), *changed.items()])
    changes = ((before.get(pk or 0), record) for pk, record in after.items())
    records = lapses.foreseen(was, values, changes, says=lapses.said_by(was, values))
    studies = {each.pk: each.study for each in stored if hasattr(each, "study")}
    found: dict[int | None, StudiedStation] = {}
    for pk, record in zip(after, records, strict=True):
        if pk in studies and record == before[pk]:
            study = studies[pk]
            found[pk] = StudiedStation(record, study.result, study.day_changed, pk)
        elif record.bands and not refusals(record.as_input()):
            found[pk] = StudiedStation(
                record, calculate(record.as_input()), timezone.localdate(), pk
            )
    return found


def together(stations: Mapping[int | None, StudiedStation]) -> dict[int | None, StudiedStation]:
    """Gives each station its site's verdict, skipping the site's other figures where it can."""
    summed = {pk: each for pk, each in stations.items() if each.record.is_in_sums}
    if (first := next(iter(summed.values()), None)) and first.values["surroundings"]:
        site = StudiedSite.together(first.record.site_values, list(summed.values()))
        return {**stations, **dict(zip(summed, site.stations, strict=True))}
    results = [each.result for each in summed.values()]
    places = next((each.places for each in summed.values()), ())
    pairs = zip(summed.items(), judged(results, find_excesses(results, places)), strict=True)
    return {**stations, **{pk: replace(each, result=result) for (pk, each), result in pairs}}


def trial(site: Site | None, pk: int | None, record: Record, *, quick: bool) -> StudiedStation:
    """One station, saved at this site. With `quick`, a large site's verdict is left open."""
    return next(each for each in site_trial(site, pk, record, quick=quick) if each.pk == pk)


def site_trial(
    site: Site | None, pk: int | None, record: Record, *, quick: bool
) -> Sequence[StudiedStation]:
    """Like trial(), but also returns the stations that it is added up with."""
    stored = standings.active([site.pk]) if site else Station.objects.none()
    around = record.values["surroundings"]
    is_open = quick and not standings.is_quick(
        stored.exclude(pk=pk or 0).count() + 1, record.values["places"], around
    )
    members = up_to_date(stored.filter(pk=pk or 0) if is_open else stored)
    found = as_saved(site, members, record.site_values, {pk: record})
    summed = [each for each in found.values() if each.record.is_in_sums]
    if is_open and record.is_in_sums:
        return [replace(found[pk], result=at_site(found[pk].result, None))]
    if not (record.is_in_sums and standings.needs_sum(len(summed), around)):
        return [found[pk].among((), 0, None)]
    return StudiedSite.together(found[pk].record.site_values, summed).stations
