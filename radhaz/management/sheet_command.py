"""What the commands that read a sheet share."""

from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from stations.sheets.cells import MAX_FILE_BYTES
from stations.sheets.options import ReadOptions
from stations.sheets.reader import Sheet, read_sheet

from .terminal import Command


class SheetCommand(Command):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--column",
            action="append",
            metavar='"HEADING=field"',
            help="What a column holds: a field, field:unit, or ignore. Repeatable.",
        )
        parser.add_argument("--tab", help="The worksheet to read.")
        parser.add_argument("--encoding", help="That of a CSV file, such as cp1251.")
        parser.add_argument("--site", help="The site, for a sheet with no such column.")
        parser.add_argument("--name", help="The station’s name, for a sheet with no such column.")

    def read(self, arguments: Mapping[str, Any]) -> Sheet:
        return read_sheet(read_file(arguments["file"]), options=read_options(arguments))

    def accept(self, sheet: Sheet) -> None:
        """Prints the sheet's notices, and ends the command if it has errors."""
        for notice in (*sheet.table.notices, *sheet.table.unread, *sheet.notes):
            self.stderr.write(f"notice: {notice}", style_func=str)
        for error in sheet.errors:
            self.stderr.write(f"error: {error}")
        if count := len(sheet.errors):
            raise CommandError(f"{count:,} error{'s' * (count > 1)}. Nothing was done.")


def read_file(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def read_options(arguments: Mapping[str, Any]) -> ReadOptions:
    columns, units = {}, {}
    typed = arguments.get("column") or []
    for each in [typed] if isinstance(typed, str) else typed:
        heading, _, meaning = map(str.strip, each.rpartition("="))
        name, _, unit = map(str.strip, meaning.partition(":"))
        if not heading or not name:
            raise CommandError(f'Write --column as "HEADING=field", not "{each}".')
        columns[heading] = name
        if unit:
            units[heading] = unit
    given = {name: arguments.get(name) or "" for name in ("tab", "encoding", "site", "name")}
    return ReadOptions.from_json({"columns": columns, "units": units, **given})
