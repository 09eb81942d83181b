"""What this version of the method makes of a revision that an earlier one issued."""

from dataclasses import replace
from datetime import datetime

from django.db.models import Max

from stations.changes.log import INPUTS
from stations.display.headlines import Shift, shifts
from stations.display.summaries import station_summary
from stations.exposure.antenna.refusals import RefusedError
from stations.inputs.records import Json, Record, neighbors_key, site_fingerprint
from stations.models import Event
from stations.studied import StudiedStation, sites_of


def shifts_since(inputs: Json, results: Json) -> list[Shift]:
    """Recalculates the revision's own inputs, so that later edits are not blamed on the method."""
    try:
        stations = [
            StudiedStation.from_record(Record.from_json(each))
            for each in inputs.get("stations", [inputs])
        ]
    except RefusedError:
        return [Shift("Verdict", results["compliant"], False, is_verdict=True)]
    (site,) = sites_of(stations)
    if "stations" not in inputs:
        return _of_station((site.stations or stations)[0], results)
    return shifts(results, {"compliant": site.compliant}) + [
        replace(shift, label=f"{station.values['name']}: {shift.label}")
        for station, issued in zip(site.stations, results["stations"], strict=True)
        for shift in _of_station(station, issued)
    ]


def _of_station(station: StudiedStation, issued: Json) -> list[Shift]:
    return shifts(issued, station_summary(station.record, station.result))


def neighbors_then(station_id: int, moment: datetime) -> str:
    """Rebuilds a neighbors_key() from the log, for a revision that did not store one."""
    events = Event.objects.filter(action__in=INPUTS, at__lte=moment).exclude(station_id=None)
    own = events.filter(station_id=station_id).order_by("pk").last()
    site_id = own.site_id if own else 0
    ever_there = events.filter(site_id=site_id).exclude(station_id=station_id).values("station_id")
    latest = events.filter(station_id__in=ever_there).values("station_id").annotate(last=Max("pk"))
    there = Event.objects.filter(pk__in=latest.values("last"), site_id=site_id)
    records = (Record.from_json(after) for after in there.values_list("after", flat=True) if after)
    return neighbors_key(record.exposure_key for record in records if record.is_in_sums)


def fingerprint_as_issued(inputs: Json) -> str:
    """The fingerprint that the station or site had when these inputs were issued."""
    if "stations" in inputs:
        return site_fingerprint(map(fingerprint_as_issued, inputs["stations"]))
    return Record.from_json(inputs).fingerprint
