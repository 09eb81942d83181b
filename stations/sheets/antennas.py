"""From a table's rows to antennas: whose each row is, how many it stands for, and where."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from stations.exposure.antenna.inputs import WIRE_TYPES
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.validation import SIZE_NAMES
from stations.inputs.vocabulary import BAND_NAMES, FIELDS

from .bands import settle_bands
from .cells import MAX_ROWS, too_many_rows
from .layouts.receive_rows import SENDS_NOTHING
from .meanings.companions import two_values
from .meanings.units import number_in
from .table import Row, Table

BLANKET_FROM = 100  # antennas
_ONE_SITE_DEG = 0.05  # about 5 km. Rows that are farther apart are more likely a slip
_HIGHEST_YAGI_MHZ, _HIGHEST_YAGI_DBI = 1000, 22
_POSITION = ("latitude", "longitude")
_ARC = ("arc_east_deg", "arc_west_deg")

Antennas = dict[tuple[str, str], list[Row]]


def settle_antennas(table: Table) -> None:
    """Rewrites the table's rows into those that a RadHaz export would have."""
    if not table.is_export:
        _fill_keys(table)
    antennas: Antennas = {}
    for row in table.rows:
        antennas.setdefault((row["site"], row["name"]), []).append(row)
    if not table.is_export:
        for key, rows in antennas.items():
            antennas[key] = settle_bands(table, rows)
            _settle_size(table, antennas[key])
            if table.is_license:
                _settle_pointing(table, antennas[key])
    _notice_twins(table, (row for rows in antennas.values() for row in rows))
    if not table.is_export:
        nowhere = _settle_positions(table, antennas)
        table.rows = [*_multiplied(table, antennas, nowhere)]


def _fill_keys(table: Table) -> None:
    """An empty site or name is that of the row above, as under a cell that was once merged."""
    filled = []
    for last, row in (each for each in pairwise(table.rows) if _are_adjacent(table, *each)):
        if not row["name"] and row["site"] in ("", last["site"]) and _goes_on(row):
            row.take("name", last)
            filled.append((row.number, f"this has no name, so it is read as {quote(row['name'])}."))
        if not row["site"] and row["name"] and last["site"]:
            row.take("site", last)
            filled.append((row.number, f"this has no site, so it is read as {quote(row['site'])}."))
    table.frame.notice_each(filled, "read as the row above")
    if table.frame.sources:
        _find_sites(table)


def _are_adjacent(table: Table, above: Row, below: Row) -> bool:
    """A title, a gap or a hidden row between them may have begun another site."""
    between, frame = range(above.number + 1, below.number), table.frame
    if frame.sideways or len(between) > 20:
        return not between
    return all(frame.ledger.has(number, SENDS_NOTHING) for number in between)


def _find_sites(table: Table) -> None:
    """Only one of a license's tables names the site, and two sites may each have an antenna 1."""
    by_name: dict[str, list[Row]] = {}
    for row in table.rows:
        by_name.setdefault(row["name"], []).append(row)
    for rows in by_name.values():
        home = next((row for row in rows if row["site"]), None)
        runs = (list(run) for _, run in groupby(rows, lambda row: bool(row["site"])))
        for run in runs if home else ():
            if len({row["site"] for row in run}) > 1:
                message = "Several sites have an antenna of this name. Import one site at a time."
                table.errors.append(table.problem(run[-1], "name", message))
            home = run[0] if run[0]["site"] else home
            for row in run:
                row.texts["site"] = row["site"] or (home["site"] if home else "")


def _goes_on(row: Row) -> bool:
    return bool(row["frequency_mhz"] or row["gain_dbi"]) and not any(
        map(row.__getitem__, SIZE_NAMES)
    )


def _settle_size(table: Table, rows: list[Row]) -> None:
    if _is_without_aperture(table, rows):
        for name in SIZE_NAMES:
            table.leave(rows, name, "this type of antenna has no aperture")
    for row in rows:
        sides = two_values(row["diameter_m"]) if re.search("[x×]", row["diameter_m"]) else []
        if sides and not re.match(r"[0-9] ?[x×]", row["diameter_m"]):  # “2 x 2.4” may be two dishes
            row.texts |= {"diameter_m": "", "major_m": sides[0], "minor_m": sides[1]}
        elif not (row["major_m"] and row["minor_m"] and row.columns["major_m"].meaning.pair):
            continue
        major, minor = (table.number(row, name) for name in SIZE_NAMES[1:])
        if major and minor and major < minor:
            row.texts["major_m"], row.texts["minor_m"] = row["minor_m"], row["major_m"]
        if major and major == minor and not row["shape"]:
            if not any(each["diameter_m"] for each in rows):
                row.texts["diameter_m"] = row["major_m"]
            elif all(table.number(each, "diameter_m") != major for each in rows):
                message = "This is not the antenna’s size in its other column. Make them agree."
                table.errors.append(table.problem(row, "major_m", message))
            row.texts |= {"major_m": "", "minor_m": ""}
        else:
            table.leave(rows, "diameter_m", "the major and minor sizes are read")


def _settle_pointing(table: Table, rows: list[Row]) -> None:
    """A license has an arc for each band, and writes 0 for what it does not give."""
    for name in ("min_elevation_deg", "top_height_m"):
        nothing = [row for row in rows if not re.search("[1-9]", row[name])]
        table.leave(nothing, name, "a license writes 0 for none")
    for name, sign in (("min_elevation_deg", 1), (_ARC[0], -1), (_ARC[1], 1)):
        values = {row: value for row in rows if (value := table.number(row, name)) is not None}
        if len(set(values.values())) > 1:
            first = next(iter(values.values()))
            # Angles are measured from the first, since an arc may cross the date line.
            widest = min(values, key=lambda row: sign * math.remainder(values[row] - first, 360))
            narrower = [row for row in values if values[row] != values[widest]]
            table.leave(narrower, name, "another band’s limit is wider")


def _is_without_aperture(table: Table, rows: list[Row]) -> bool:
    """A license has no column for the type, and asks even a Yagi for its size."""
    if typed := next(filter(None, (row["antenna_type"] for row in rows)), ""):
        return _type_named(typed) in WIRE_TYPES
    if not table.is_license or not rows:
        return False
    words = (word for row in rows for word in re.findall("[a-z]{4,}", row["model"].lower()))
    kind = next((found for word in words if (found := _type_named(word)) in WIRE_TYPES), "")
    mhz, dbi = (table.number(rows[0], name) for name in ("frequency_mhz", "gain_dbi"))
    if not (
        dbi is not None and dbi < _HIGHEST_YAGI_DBI and (kind or (mhz and mhz < _HIGHEST_YAGI_MHZ))
    ):
        return False
    rows[0].texts["antenna_type"] = kind = kind or "yagi"
    table.notices.append(
        f"{table.frame.place(rows[0].number)}: {quote(rows[0]['name'])} is given the type {kind}, "
        "by its model or its frequency and gain. If that is wrong, add a column for its type."
    )
    return True


def _type_named(text: str) -> str:
    try:
        return str(FIELDS["antenna_type"].read(text, Context())[0])
    except ParseError:
        return ""


def _settle_positions(table: Table, antennas: Antennas) -> set[str]:
    """Returns the sites whose coordinates are 0, 0, which means that they have no position."""
    sites: dict[str, list[Row]] = {}
    for (site, _), rows in antennas.items():
        sites.setdefault(site, []).extend(rows)
    nowhere = set()
    for site, rows in sites.items():
        placed = [row for row in rows if row["latitude"] and row["longitude"]]
        if placed and not any(re.search("[1-9]", row[n]) for row in placed for n in _POSITION):
            nowhere.add(site)
            for name in _POSITION:
                table.leave(placed, name, "0, 0 means no position")
            placed = []
        if len({(row["latitude"], row["longitude"]) for row in placed}) > 1:
            _place_each(table, placed)
        arcs = table.columns.get(_ARC[0])
        is_optional = arcs and (arcs.meaning.pair or table.is_license)
        if is_optional and not placed and not any(row["station_latitude"] for row in rows):
            for name in _ARC:
                table.leave(rows, name, "an arc needs the site’s coordinates")
    return nowhere


def _place_each(table: Table, rows: list[Row]) -> None:
    """Coordinates that differ a little within a site are those of its antennas."""
    state = FIELDS["state"].default
    for row in rows:
        try:
            state = state or FIELDS["state"].read(row["state"], Context())[0]
        except ParseError:
            return
    context = Context(table.mark, state)
    for name in _POSITION:
        values = [number_in(FIELDS[name], row[name], context) for row in rows]
        known = [each for each in values if each is not None]
        if len(known) < len(values) or max(known) - min(known) > _ONE_SITE_DEG:
            return
    if "station_latitude" in table.columns:
        return
    for row in rows:
        for name in _POSITION:
            row.texts[f"station_{name}"] = row[name]
            row.take(name, rows[0])
    table.notices.append(
        f"Each antenna at {quote(rows[0]['site'])} keeps its own coordinates, and the site takes "
        f"those of {table.frame.place(rows[0].number)}."
    )


def _multiplied(table: Table, antennas: Antennas, nowhere: set[str]) -> Iterator[Row]:
    told, total = [], 0
    for (site, name), rows in antennas.items():
        yield from rows
        if not (counted := [row for row in rows if row["quantity"]]):
            continue
        count, row = _quantity(table, counted), counted[0]
        if count >= BLANKET_FROM or (count > 1 and site in nowhere):
            if not any(each["installation"] for each in rows):
                row.texts["installation"] = "blanket"
            told.append((row.number, f"a quantity of {count:,} is a blanket license: one station."))
            continue
        if (total := total + (count - 1) * len(rows)) > MAX_ROWS:
            raise too_many_rows()
        for copy in (f"{name} {number}" for number in range(2, count + 1)):
            if (site, copy) in antennas:
                message = f"Its copies are numbered, and {quote(copy)} is taken. Rename one."
                table.errors.append(table.problem(row, "quantity", message))
            yield from (replace(each, texts=each.texts | {"name": copy}) for each in rows)
        if count > 1:
            last = quote(f"{name} {count}")
            told.append((row.number, f"this is {count} antennas, from {quote(name)} to {last}."))
    table.frame.notice_each(told, "with a quantity")


def _quantity(table: Table, rows: list[Row]) -> int:
    counts = set()
    for row in rows:
        try:
            counts.add(table.fields["quantity"].read(row["quantity"], Context(table.mark))[0] or 1)
        except ParseError as error:
            table.errors.append(table.problem(row, "quantity", str(error)))
    if len(counts) > 1:
        message = "The rows of this antenna have different quantities. Make them agree."
        table.errors.append(table.problem(rows[-1], "quantity", message))
    return counts.pop() if len(counts) == 1 else 1


def _notice_twins(table: Table, rows: Iterable[Row]) -> None:
    names = [name for name in BAND_NAMES if name in table.columns]
    first: dict[tuple[str, ...], int] = {}
    twins = []
    for row in rows if names and not table.is_license else ():
        # Side by side, two columns with one name may be the old and the new.
        alike = () if table.frame.sideways else names
        earlier = first.setdefault(tuple(row[n] for n in ("site", "name", *alike)), row.number)
        if earlier != row.number and row["simultaneous"] != "no":
            message = (
                f"this repeats {'' if alike else 'the name of '}{table.frame.place(earlier)}, and "
                "is read as a second band, which adds to the power. If it is not, remove it."
            )
            twins.append((row.number, message))
    table.frame.notice_each(twins, "repeated")
