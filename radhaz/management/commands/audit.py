import json
from argparse import ArgumentParser
from typing import Any

from django.template.loader import render_to_string

from radhaz.management import terminal
from radhaz.management.sheet_command import SheetCommand
from stations.audit import wording as auditing
from stations.audit.checks import Filed, audit, audit_refusals
from stations.inputs.validation import Reading
from stations.inputs.vocabulary import CONVENTION_NAMES
from stations.sheets.reader import Entry, Sheet


class Command(SheetCommand):
    help = "Checks the filed_ columns of a sheet against its inputs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="Print unrounded JSON.")

    def handle(self, *args: Any, **options: Any) -> None:
        sheet = self.read(options, extra=auditing.FILED_FIELDS, ignored=CONVENTION_NAMES)
        studies = [(entry.record, _filed_values(sheet, entry)) for entry in sheet.entries]
        sheet.errors.sort()
        self.accept(sheet)
        audits = [
            (record, audit(record.as_input(), filed))
            for record, filed in terminal.progress(len(studies), "studies", studies)
        ]
        if options["json"]:
            summary = {"stations": [auditing.audit_summary(*each) for each in audits]}
            self.stdout.write(json.dumps(summary, indent=1, allow_nan=False))
            return
        for record, found in audits:
            context = {
                "values": record.values,
                "headline": auditing.headline(found),
                "lines": auditing.lines(found),
            }
            self.stdout.write(render_to_string("radhaz/management/audit.txt", context))


def _filed_values(sheet: Sheet, entry: Entry) -> Filed:
    reading = Reading(sheet.table.mark)
    filed = auditing.read_filed(entry.rows[0].texts, reading)
    reading.refuse(audit_refusals(entry.record.as_input(), filed))
    sheet.errors += [
        sheet.table.problem(entry.rows[each.band or 0], each.field, each.message)
        for each in reading.errors
    ]
    return filed
