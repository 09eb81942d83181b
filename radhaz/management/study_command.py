"""A command that studies a sheet's stations, on their sites' terrain and among their buildings."""

from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from stations.display.surroundings import gap_sentences
from stations.exposure.antenna.surroundings import Surroundings
from stations.inputs.parsers.base import ParseError
from stations.inputs.surroundings import Layers
from stations.studied import StudiedSite, StudiedStation, by_site
from stations.surroundings.limits import MOST_BUILDING_BYTES

from .sheet_command import SheetCommand


class StudyCommand(SheetCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--terrain",
            type=Path,
            action="append",
            metavar="FILE",
            help="The ground around each site: a GeoTIFF or an SRTM .hgt tile. Repeatable.",
        )
        parser.add_argument(
            "--buildings",
            type=Path,
            metavar="FILE",
            help="The buildings around each site: GeoJSON, KML or a zipped shapefile.",
        )

    def sites(
        self, stations: Sequence[StudiedStation], options: Mapping[str, Any]
    ) -> list[StudiedSite]:
        terrain = [Path(each) for each in options.get("terrain") or ()]
        buildings = Path(options["buildings"]) if options.get("buildings") else None
        for path in (*terrain, buildings):
            if path and not path.is_file():
                raise CommandError(f"{path} is not a file.")
        sites = []
        for values, members in by_site(stations):
            if not (members and (terrain or buildings)):
                sites.append(StudiedSite.together(values, members))
                continue
            try:
                stored, found = self._read(members, terrain, buildings)
            except ParseError as error:
                raise CommandError(f"{values['site']}: {error}") from None
            values["surroundings"] = stored
            members = [StudiedStation.from_record(each.record.at_site(values)) for each in members]
            sites.append(site := StudiedSite.together(values, members, surroundings=found))
            assert site.around
            self._tell(site.title, *gap_sentences(site.around.found, site.around.layers))
        return sites

    def _read(
        self, stations: Sequence[StudiedStation], terrain: Sequence[Path], buildings: Path | None
    ) -> tuple[str, Surroundings]:
        # Their libraries are slow to import.
        from stations.surroundings.area import Area
        from stations.surroundings.packing import assembled

        values, layers, contents = stations[0].values, Layers(), {}
        latitude, longitude = values["latitude"], values["longitude"]
        position = None if latitude is None or longitude is None else (latitude, longitude)
        area = Area.of(position, [each.result for each in stations])
        if terrain:
            from stations.surroundings.terrain_files import read_terrain

            read = read_terrain(
                [(path.name, path) for path in terrain], area, "", values["ground_elevation_m"]
            )
            layers, contents[read.layer.digest] = Layers(terrain=read.layer), read.content
            self._tell(values["site"], *read.notices, *read.layer.warnings)
        if buildings:
            from stations.surroundings.building_files import read_buildings

            with buildings.open("rb") as opened:
                file = read_buildings(buildings.name, opened.read(MOST_BUILDING_BYTES + 1), area)
            layer, content = file.layer(*file.guess())
            layers, contents[layer.digest] = Layers(layers.terrain, layer), content
            self._tell(values["site"], *file.notices, file.summary(*file.guess()))
        return layers.text, assembled(layers, contents.__getitem__)

    def _tell(self, site: str, *notices: str) -> None:
        for notice in notices:
            self.stderr.write(f"notice: {site}: {notice}", style_func=str)
