import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.template.loader import render_to_string

from radhaz.management import terminal
from radhaz.management.sheet_arguments import add_sheet_arguments, read_options
from stations.display.summaries import site_summary, station_summary
from stations.sheets.reader import read_sheet
from stations.studied import StudiedStation, at_their_sites, sites_of


class Command(terminal.Command):
    help = "Prints the results of each station in a sheet."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_sheet_arguments(parser)
        parser.add_argument("--json", action="store_true", help="Print unrounded JSON.")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        sheet = read_sheet(terminal.read_file(file), options=read_options(options))
        self.accept(sheet)
        entries = terminal.progress(len(sheet.entries), "stations", sheet.entries)
        stations = [StudiedStation.from_record(entry.record) for entry in entries]
        sites = sites_of(stations)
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
        for site in (each for each in sites if len(each.stations) > 1):
            self.stdout.write(render_to_string("radhaz/management/site.txt", {"subject": site}))
