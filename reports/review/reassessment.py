"""What this version of the method makes of a revision that an earlier one issued."""

from dataclasses import replace

from stations.display.headlines import Shift, shifts
from stations.display.summaries import station_summary
from stations.exposure.antenna.refusals import RefusedError
from stations.inputs.records import Json, Record
from stations.studied import StudiedStation, site_fingerprint, sites_of


def shifts_since(inputs: Json, results: Json) -> list[Shift]:
    """From the revision's own inputs, so that no later edit is put down to the method."""
    try:
        stations = [
            StudiedStation.from_record(Record.from_json(each))
            for each in inputs.get("stations", [inputs])
        ]
    except RefusedError:
        return [Shift("Verdict", results["compliant"], False, is_verdict=True)]
    if "stations" not in inputs:
        return _of_station(stations[0], results)
    (site,) = sites_of(stations)
    return shifts(results, {"compliant": site.compliant}) + [
        replace(shift, label=f"{station.values['name']}: {shift.label}")
        for station, issued in zip(stations, results["stations"], strict=True)
        for shift in _of_station(station, issued)
    ]


def _of_station(station: StudiedStation, issued: Json) -> list[Shift]:
    return shifts(issued, station_summary(station.record, station.result))


def fingerprint_as_issued(inputs: Json) -> str:
    """That of the station or the site, when the revision with these inputs was issued."""
    if "stations" in inputs:
        return site_fingerprint(map(fingerprint_as_issued, inputs["stations"]))
    return Record.from_json(inputs).fingerprint
