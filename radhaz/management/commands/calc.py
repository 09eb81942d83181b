import json
from argparse import ArgumentParser
from typing import Any

from django.template.loader import render_to_string

from radhaz.management import terminal
from radhaz.management.study_command import StudyCommand
from stations.display.summaries import site_summary, station_summary
from stations.studied import StudiedStation, at_their_sites


class Command(StudyCommand):
    help = "Prints the results of each station in a sheet."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="Print unrounded JSON.")

    def handle(self, *args: Any, **options: Any) -> None:
        self.accept(sheet := self.read(options))
        entries = terminal.progress(len(sheet.entries), "stations", sheet.entries)
        stations = [StudiedStation.from_record(entry.record) for entry in entries]
        sites = self.sites(stations, options)
        stations = at_their_sites(stations, sites)
        if options["json"]:
            summary = {
                "stations": [station_summary(each.record, each.result) for each in stations],
                "sites": [
                    site_summary(each.values["site"], each.result, each.station_names)
                    for each in sites
                ],
            }
            self.stdout.write(json.dumps(summary, indent=1, allow_nan=False))
            return
        for station in stations:
            self.stdout.write(
                render_to_string("radhaz/management/station.txt", {"subject": station})
            )
        for site in (each for each in sites if len(each.stations) > 1 or each.around):
            self.stdout.write(render_to_string("radhaz/management/site.txt", {"subject": site}))
