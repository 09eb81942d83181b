from argparse import ArgumentParser
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from radhaz.management import terminal
from radhaz.management.study_command import StudyCommand
from reports.documents.exhibits import UniqueNames, file_name
from reports.documents.formats import FORMATS
from reports.documents.pdf.render import load_weasyprint
from reports.documents.render_process import check_size
from stations.studied import StudiedStation, Subject, at_their_sites


class Command(StudyCommand):
    help = "Writes an exhibit for each station in a sheet."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--out", type=Path, required=True, metavar="DIR")
        parser.add_argument("--by-site", action="store_true", help="One exhibit for each site.")
        parser.add_argument(
            "--format",
            choices=("pdf", "docx"),
            default="pdf",
            help="pdf, the default, or docx for Word.",
        )

    def handle(self, *args: Any, out: Path, by_site: bool, **options: Any) -> None:
        self.accept(sheet := self.read(options))
        file_format = options["format"]
        if file_format == "pdf":
            load_weasyprint()
        stations = [StudiedStation.from_record(entry.record) for entry in sheet.entries]
        if by_site:
            counts = Counter(each.values["site"] for each in stations if each.record.is_in_sums)
            for name, count in counts.items():
                check_size(name, count)
        sites = self.sites(stations, options)
        subjects: Sequence[Subject] = at_their_sites(stations, sites)
        if by_site:
            subjects = [site for site in sites if site.stations]
            for name in (site.values["site"] for site in sites if not site.stations):
                self.stderr.write(f"notice: “{name}” has only retired stations, so no exhibit.")
        out.mkdir(parents=True, exist_ok=True)
        unique = UniqueNames()
        with terminal.progress(len(subjects), "exhibits") as bar:
            for subject in subjects:
                path = out / unique(file_name(subject, file_format=file_format))
                path.write_bytes(FORMATS[file_format].make(subject))
                with bar.external_write_mode():
                    self.stdout.write(str(path))
                bar.update()
