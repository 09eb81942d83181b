"""The inventory as a sheet that imports again without loss. No cell of it can run as a formula."""

import csv
import io
from collections.abc import Iterable, Iterator
from typing import IO, Any

from stations.exposure.rules.limits import TIERS
from stations.inputs.fields import Field
from stations.inputs.records import FIRST_NAMES
from stations.inputs.vocabulary import BAND_NAMES, FIELDS
from stations.models import Station

from .formats.delimited import guard
from .meanings.headings import RESULT_PREFIX

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_FIRST = ("site", "name", "diameter_m", "frequency_mhz", "gain_dbi", "power_w", "measures")
# Released columns stay where they were, for programs that read them by position.
_SECOND = ("survey_mw_cm2", "places", "roof_height_m", "tracking", "off_axis_rule", "units")
_THIRD = ("survey_lapsed", "top_height_m", "installation", "max_scan_deg", "power_control_db")
INPUT_COLUMNS = tuple(dict.fromkeys((*_FIRST, *FIRST_NAMES, *_SECOND, *_THIRD, *FIELDS)))
_RESULTS = (
    "compliant",
    "category",
    "eirp_dbw",
    "near_field_mw_cm2",
    "far_field_mw_cm2",
    *(f"safe_distance_{tier}_m" for tier in TIERS),
    *(f"keep_out_{tier}_m" for tier in TIERS),
    "conditions",
    *(f"roof_keep_out_{tier}_m" for tier in TIERS),
    "standing",
    "warning_distance_m",
)

_RESULT_COLUMNS = tuple(RESULT_PREFIX + name for name in _RESULTS)
_EXPORT_COLUMNS = (
    *INPUT_COLUMNS[: len(FIRST_NAMES)],
    *_RESULT_COLUMNS[:-2],
    *_SECOND,
    *_RESULT_COLUMNS[-2:],
    *INPUT_COLUMNS[len(FIRST_NAMES) + len(_SECOND) :],
)

Row = list[str | float | None]


def export_rows(stations: Iterable[Station]) -> Iterator[Row]:
    yield list(_EXPORT_COLUMNS)
    for station in stations:
        record = station.record()
        for index, band in enumerate(record.bands or [dict.fromkeys(BAND_NAMES)]):
            values: dict[str, Any] = {**record.values, **band}
            cells = {name: _cell(FIELDS[name], values[name]) for name in INPUT_COLUMNS}
            cells |= zip(_RESULT_COLUMNS, _results(station, index), strict=True)
            yield [cells[name] for name in _EXPORT_COLUMNS]


def _cell(field: Field, value: Any) -> str | float | None:
    if field.is_quantity or (isinstance(value, int) and not field.writer):
        return value  # type: ignore[no-any-return]
    return field.write(value) or None


def _results(station: Station, index: int) -> Row:
    if not hasattr(station, "study"):
        return [None] * len(_RESULTS)
    result = station.study.result
    band = result.bands[index]
    figures = (
        band.eirp_dbw,
        band.density_mw_cm2.get("near_field"),
        band.density_mw_cm2.get("far_field"),
        *(result.safe_distance_m[tier] for tier in TIERS),
        *(result.to_keep_m[tier] for tier in TIERS),
    )
    roof = result.roof_keep_out_m
    return [
        "yes" if result.compliant else "no",
        result.category,
        *map(_rounded, figures),
        " ".join(sorted(result.conditions)) or None,
        *(_rounded(roof[tier]) if roof else None for tier in TIERS),
        result.standing,
        _rounded(result.warning_distance_m),
    ]


def _rounded(figure: float | None) -> float | None:
    return None if figure is None else float(f"{figure:.12g}")


def write_sheet(rows: Iterable[Row], file_format: str, file: IO[bytes]) -> None:
    if file_format == "csv":
        _write_csv(rows, file)
        return
    from .workbook_writing import write_workbook

    write_workbook(rows, file)


def write_template(file_format: str, file: IO[bytes]) -> None:
    if file_format == "csv":
        _write_csv([list(INPUT_COLUMNS)], file)
        return
    from . import workbook_writing

    workbook_writing.write_template(INPUT_COLUMNS, file)


def _write_csv(rows: Iterable[Row], file: IO[bytes]) -> None:
    # Excel needs the mark to see UTF-8. Quoting keeps a semicolon in a text from starting a cell.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([guard(c) if isinstance(c, str) else c for c in row] for row in rows)
    text.detach()
