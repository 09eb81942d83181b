import json
from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.template.loader import render_to_string

from radhaz.management import terminal
from radhaz.management.sheet_command import SheetCommand, read_file, read_options
from stations.audit import wording as auditing
from stations.audit.checks import Audit, Filed, audit, audit_refusals
from stations.audit.old_exhibits.documents import is_document
from stations.audit.old_exhibits.reading import Antenna, NoStudyError, OldExhibit, read_exhibit
from stations.inputs.validation import Reading, describe, read_station
from stations.inputs.vocabulary import CONVENTION_NAMES
from stations.sheets.cells import FileError
from stations.sheets.reader import Entry, Sheet, read_sheet


@dataclass
class _Audited:
    site: str
    name: str
    audit: Audit | None
    read: Antenna | None = None  # from an old exhibit


class Command(SheetCommand):
    help = "Checks an old exhibit, or the filed_ columns of a sheet, against its inputs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="Print unrounded JSON.")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        content, sheet = read_file(file), None
        if not is_document(content):
            fields = auditing.FILED_FIELDS
            how = read_options(options)
            sheet = read_sheet(content, extra=fields, ignored=CONVENTION_NAMES, options=how)
        is_a_sheet = sheet and file.suffix.lower() in (".csv", ".tsv")
        if exhibit := not is_a_sheet and _exhibit(content, sheet, options.get("encoding") or ""):
            site = options.get("site") or exhibit.site or file.stem
            found = list(self._of_an_exhibit(exhibit, site, options.get("name")))
        else:
            assert sheet
            found = self._of_a_sheet(sheet)
        if options["json"]:
            stations = [
                auditing.audit_summary(each.site, each.name, each.audit)
                | ({"inputs": each.read.inputs} if each.read else {})
                for each in found
            ]
            self.stdout.write(json.dumps({"stations": stations}, indent=1, allow_nan=False))
            return
        for each in found:
            read = (
                sorted(each.read.found.items(), key=lambda item: item[1].start) if each.read else []
            )
            context = {
                "audited": each,
                "headline": auditing.headline(each.audit) if each.audit else "Not audited.",
                "lines": auditing.lines(each.audit) if each.audit else [],
                "read": [(auditing.LABELS[name], value) for name, value in read],
            }
            self.stdout.write(render_to_string("radhaz/management/audit.txt", context))

    def _of_a_sheet(self, sheet: Sheet) -> list[_Audited]:
        studies = [(entry.record, _filed_values(sheet, entry)) for entry in sheet.entries]
        sheet.errors.sort()
        self.accept(sheet)
        return [
            _Audited(record.key[0], record.key[1], audit(record.as_input(), filed))
            for record, filed in terminal.progress(len(studies), "studies", studies)
        ]

    def _of_an_exhibit(
        self, exhibit: OldExhibit, site: str, name: str | None
    ) -> Iterator[_Audited]:
        notices = list(exhibit.notices)
        for title, antenna in zip(exhibit.titles, exhibit.antennas, strict=True):
            title = name if name and len(exhibit.antennas) == 1 else title
            for box, question in antenna.questions.items():
                choices = "".join(
                    f" Line {each.line} has {each.words}." for each in question.choices
                )
                notices.append(f"{title}, {auditing.LABELS[box].lower()}: {question.why}{choices}")
            texts = antenna.texts | {"site": "Audited", "name": "Audited"}
            reading = read_station(texts, [texts])
            filed = auditing.read_filed(texts, reading)
            if not reading.errors:
                reading.refuse(audit_refusals(reading.record.as_input(), filed))
            if reading.errors:
                lacking = " ".join(describe(replace(each, band=None)) for each in reading.errors)
                notices.append(f"{title} is not audited. {lacking} Use the page, or a sheet.")
            found = None if reading.errors else audit(reading.record.as_input(), filed)
            yield _Audited(site, title, found, antenna)
        for notice in notices:
            self.stderr.write(f"notice: {notice}", style_func=str)


def _exhibit(content: bytes, sheet: Sheet | None, encoding: str) -> OldExhibit | None:
    """Reads the file as an old exhibit, or returns None if it is a sheet.

    An exhibit's table of inputs can look like a sheet, but has no `filed_` column.
    """
    columns = sheet.table.columns if sheet else {}
    is_workbook = sheet and content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if is_workbook or any(name.startswith(auditing.PREFIX) for name in columns):
        return None
    try:
        return read_exhibit(content, encoding)
    except FileError as error:
        is_a_sheet = {"site", "name"} & columns.keys() or auditing.PREFIX.encode() in content[:2000]
        if sheet and is_a_sheet and isinstance(error, NoStudyError):
            return None
        raise CommandError(str(error)) from None


def _filed_values(sheet: Sheet, entry: Entry) -> Filed:
    reading = Reading(sheet.table.mark)
    filed = auditing.read_filed(entry.rows[0].texts, reading)
    reading.refuse(audit_refusals(entry.record.as_input(), filed))
    sheet.errors += [
        sheet.table.problem(entry.rows[each.band or 0], each.field, each.message)
        for each in reading.errors
    ]
    return filed
