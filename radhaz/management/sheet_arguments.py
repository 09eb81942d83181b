"""The arguments of every command that reads a sheet."""

from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from stations.sheets.options import ReadOptions


def add_sheet_arguments(parser: ArgumentParser) -> None:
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
