"""From an antenna's rows to its bands: which gain is whose, and what a license's totals cover."""

import re
from dataclasses import dataclass

from stations.exposure.antenna.refusals import MAX_BANDS
from stations.exposure.rules.formulas import to_db
from stations.inputs.parsers.base import quote
from stations.inputs.parsers.numbers import tidy
from stations.inputs.parsers.quantities import WIDEST_RANGE
from stations.inputs.vocabulary import BAND_NAMES

from .layouts.receive_rows import SENDS_NOTHING
from .meanings.aliases import CARRIER_NUMBER
from .meanings.units import is_downlink
from .table import Row, Table

_GAIN_AT = re.compile(
    r"([-+]?[0-9][0-9.,]* ?(?:dB[a-z]*)?)[ ,]*\(?(?:at|@) ?([0-9][0-9.,]*[0-9] ?(?:[MG]Hz)?"
    r"|[0-9] ?(?:GHz)?)\)?[\s;,/]*",
    re.I,
)
_TOTALS = ("power_w", "schedule_b_eirp_dbw")


@dataclass(frozen=True)
class _Gain:
    row: Row
    text: str
    frequency: str
    mhz: float


def settle_bands(table: Table, rows: list[Row]) -> list[Row]:
    """Rewrites one antenna's rows, so that each row with band fields is one band."""
    if table.is_license or table.frame.sources:
        return _joined(table, rows)
    for row in rows:
        if (gains := _gains_in(table, row)) and (cell := row["gain_dbi"]):
            gain = _give_gain(table, row, gains)
            message = f"Of {quote(cell, 200)}, the gain {gain.text if gain else ''} is read."
            table.notes += [table.problem(row, "gain_dbi", message)] * bool(gain)
        _add_up_carriers(table, row)
    edges = {row.edge for row in rows}
    if "mid" in edges and "" not in edges and len(edges) == len(rows) > 1:
        found = [table.number(row, "frequency_mhz") or 0 for row in rows]
        if max(found) - min(found) <= WIDEST_RANGE * max(found):
            _take_in_turn(table, rows, "is given at the low, mid and high frequencies of a band")
    return rows


def _take_in_turn(table: Table, rows: list[Row], because: str) -> None:
    if not any(row["simultaneous"] for row in rows):
        rows[0].texts["simultaneous"] = "no"
        table.notices.append(
            f"{table.frame.place(rows[0].number)}: {quote(rows[0]['name'])} {because}, so they are "
            "read as taking turns, and the worst counts."
        )


def _gains_in(table: Table, row: Row) -> list[_Gain]:
    """The gains in the row's cell, if each has its frequency, as “53.2 dBi at 14.25 GHz”."""
    cell = tidy(row["gain_dbi"][:400]) if len(row["gain_dbi"]) > 5 else ""
    if not (found := _GAIN_AT.findall(cell)) or _GAIN_AT.sub("", cell):
        return []
    gains = [
        _Gain(row, gain.strip(), at.strip(), table.number(row, "frequency_mhz", at) or 0)
        for gain, at in found
    ]
    return gains if all(each.mhz for each in gains) else []


def _give_gain(table: Table, row: Row, gains: list[_Gain]) -> _Gain | None:
    """Gives the row the gain nearest to its frequency, or reports that none is near.

    A row without a frequency takes that of the only transmit gain.
    """
    mhz = table.number(row, "frequency_mhz")
    sent = [each for each in gains if is_downlink(mhz) or not is_downlink(each.mhz)]
    if not row["frequency_mhz"] and len(sent) == 1:
        row.texts["frequency_mhz"], mhz = sent[0].frequency, sent[0].mhz
    near = [each for each in sent if mhz and abs(each.mhz - mhz) <= WIDEST_RANGE * mhz]
    if not mhz or not near:
        row.take("gain_dbi", gains[0].row)
        row.texts["gain_dbi"] = gains[0].text
        if mhz or not row["frequency_mhz"]:
            table.errors.append(table.problem(row, "gain_dbi", _no_gain(row, gains, mhz)))
        return None
    gain = min(near, key=lambda each: abs(each.mhz - mhz))
    row.take("gain_dbi", gain.row)
    row.texts["gain_dbi"] = gain.text
    return gain


def _no_gain(row: Row, gains: list[_Gain], mhz: float | None) -> str:
    given = f"The gain is given at {' and '.join(f'{each.mhz:,.8g}' for each in gains)} MHz"
    if not mhz:
        return f"{given}. Enter the frequency that is sent, and its gain."
    if any(abs(each.mhz * 10 - mhz) <= WIDEST_RANGE * mhz for each in gains):
        return f"{given}, so {mhz:,.8g} MHz may be a slip for {mhz / 10:,.8g}. Correct it."
    return f"{given}, and the band is {quote(row['frequency_mhz'])}. Enter its transmit gain."


def _add_up_carriers(table: Table, row: Row) -> None:
    """Turns an EIRP per carrier into the total, unless the row's own total or power is used."""
    if not row["eirp_per_carrier"]:
        return
    one = table.number(row, "eirp_per_carrier")
    has_power = any(row[name] for name in (*_TOTALS, "schedule_b_power_w"))
    count = table.number(row, "carriers")
    if any(each.meaning.alias == CARRIER_NUMBER for each in table.found):
        count = count or 1
    if has_power and (row["schedule_b_eirp_dbw"] or not count) and not _exceeds(table, row, one):
        table.leave([row], "eirp_per_carrier", "a study takes the total of all carriers")
    elif one is None or not (count or has_power):
        message = (
            f"{quote(row['eirp_per_carrier'])} is not the EIRP of all carriers. Add the number of "
            "carriers, the total EIRP or the power."
        )
        table.errors.append(table.problem(row, "eirp_per_carrier", message))
    else:
        total = one + to_db(count or 1)
        row.texts["schedule_b_eirp_dbw"] = f"{total:.9f}"
        if not row["power_w"]:
            row.texts["carriers"] = ""
        message = f"With a count of {count or 1:g}, the EIRP of all carriers is {total:.2f} dBW."
        table.notes.append(table.problem(row, "eirp_per_carrier", message))


def _exceeds(table: Table, row: Row, eirp_dbw: float | None) -> bool:
    """Whether the EIRP is above the row's total, or else above what its power and gain give."""
    watts = table.number(row, "power_w") or table.number(row, "schedule_b_power_w")
    gain, total = table.number(row, "gain_dbi"), table.number(row, "schedule_b_eirp_dbw")
    if total is None and watts and gain is not None:
        total = to_db(watts) + gain
    return eirp_dbw is not None and total is not None and eirp_dbw > total + 0.1


def _joined(table: Table, rows: list[Row]) -> list[Row]:
    """Joins the rows that are an antenna's bands with those that apply to all its bands."""
    gains = [*{(g.text, g.mhz): g for row in rows[::-1] for g in _gains_in(table, row)}.values()]
    sent = {each.frequency: each.row for each in gains[::-1] if not is_downlink(each.mhz)}
    if not any(each.is_heeded for each in table.found):  # no column says which way a band goes
        received = [row for row in rows if is_downlink(table.number(row, "frequency_mhz"))]
        table.leave(received, "frequency_mhz", SENDS_NOTHING)
        table.leave([r for r in received if not _gains_in(table, r)], "gain_dbi", SENDS_NOTHING)
    bands = [row for row in rows if row["frequency_mhz"]]
    totals = "".join(row[name] for row in rows for name in _TOTALS)
    if not (bands or re.search("[1-9]", totals)) and (totals or (gains and not sent)):
        table.frame.skip([row.number for row in rows], "this antenna only receives")
        return []
    if not bands:
        bands = [Row(r.number, r.texts | {"frequency_mhz": f}, r.columns) for f, r in sent.items()]
        rows = [*bands, *rows]
    bands = bands or rows[:1]
    if table.is_license:
        bands = _without_further_emissions(table, bands)
    if len(bands) > MAX_BANDS:
        return bands  # which is refused

    own = "power_w" if any(row["power_w"] for row in rows) else "schedule_b_eirp_dbw"
    has_one_power = _share(table, rows, bands, own)
    for name in (name for name in BAND_NAMES if name not in ("frequency_mhz", own)):
        if has_one_power or name not in _TOTALS:
            _share(table, rows, bands, name)
    used = {_give_gain(table, row, gains) for row in bands if gains and _lacks_own_gain(table, row)}
    for gain in gains[::-1]:
        told = "is read" if gain in used else "is not read: no band uses it"
        message = f"The gain of {gain.text} at {gain.mhz:,.8g} MHz {told}."
        where = Row(gain.row.number, {}, gain.row.columns)
        table.notes.append(table.problem(where, "gain_dbi", message))
    for row in bands:
        _add_up_carriers(table, row)
    others = [row for row in rows if row not in bands]
    for row in others:
        row.texts = {name: text for name, text in row.texts.items() if name not in BAND_NAMES}
    if len(bands) > 1 and table.is_license:
        if has_one_power:
            _take_in_turn(table, [*bands, *others], f"has one power for its {len(bands)} bands")
        bands[0].texts.setdefault("simultaneous", "")  # an earlier import may have said “no”
    return bands + others


def _without_further_emissions(table: Table, rows: list[Row]) -> list[Row]:
    """A license has a row for each emission of a band. Only the strongest one is kept."""
    bands: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        bands.setdefault(tuple(row[name] for name in BAND_NAMES), []).append(row)
    kept = []
    for emissions in bands.values():
        strongest = max(emissions, key=lambda row: table.number(row, "eirp_per_carrier") or 0)
        kept.append(strongest)
        further = [row for row in emissions if row is not strongest]
        for name in ("frequency_mhz", "eirp_per_carrier"):
            table.leave(further, name, "it repeats a band that the license’s total power covers")
    return kept


def _share(table: Table, rows: list[Row], bands: list[Row], name: str) -> bool:
    """Gives each band the antenna's value, if it has only one."""
    given = {row[name]: row for row in reversed(rows) if row[name]}
    if len(given) == 1:
        (source,) = given.values()
        for row in (each for each in bands if not each[name]):
            row.take(name, source)
    elif given and name != "gain_dbi" and not all(row[name] for row in bands):
        message = "This antenna has several values here. Make them agree, or give each band one."
        table.errors.append(table.problem(next(iter(given.values())), name, message))
    return len(given) == 1


def _lacks_own_gain(table: Table, row: Row) -> bool:
    return not row["gain_dbi"] or bool(_gains_in(table, row))
