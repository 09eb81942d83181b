"""`make fields`: writes the tables of docs/fields.md from the vocabulary."""

import re
from pathlib import Path

from stations.inputs.fields import Field
from stations.inputs.parsers.words import Choice, Codes, Text, YesNo
from stations.inputs.vocabulary import BAND_FIELDS, SITE_FIELDS, STATION_FIELDS

PAGE = Path(__file__).with_name("fields.md")
_TABLES = {"Site": SITE_FIELDS, "Station": STATION_FIELDS, "Band": BAND_FIELDS}


def _accepts(field: Field) -> str:
    parser, default = field.parser, field.write(field.default)
    if isinstance(parser, Choice | Codes | YesNo):
        return ", ".join(f"**`{v}`**" if str(v) == default else f"`{v}`" for v in parser.labels)
    if isinstance(parser, Text):
        return f"{parser.max_length:,} characters"
    return "; ".join(filter(None, [field.range and field.range.text, default and f"**{default}**"]))


def _row(field: Field) -> str:
    notes = f"{field.hint} {field.more}".strip()
    return f"| `{field.name}` | {field.label} | {_accepts(field)} | {notes} |\n"


def with_tables(page: str) -> str:
    """Replaces the first table under each of the three headings."""
    for heading, fields in _TABLES.items():
        found = re.search(rf"^## {heading}\n(?:(?!\|).*\n)*((?:\|.*\n)+)", page, re.MULTILINE)
        assert found, heading
        table = "| Field | Label | Accepts | Notes |\n|---|---|---|---|\n" + "".join(
            map(_row, fields)
        )
        page = page[: found.start(1)] + table + page[found.end(1) :]
    return page


if __name__ == "__main__":
    PAGE.write_text(with_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
