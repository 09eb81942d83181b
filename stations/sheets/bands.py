"""From an antenna's rows to its bands: which gain is whose, and what a license's totals cover."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from stations.exposure.rules.formulas import from_db, to_db
from stations.inputs.parsers.base import quote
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
_OF_A_BAND = (*BAND_NAMES, "eirp_per_carrier")


@dataclass(frozen=True)
class _Gain:
    row: Row
    text: str
    frequency: str
    mhz: float


def settle_bands(table: Table, rows: list[Row]) -> list[Row]:
    """One antenna's rows. Of those that come back, each that has a band's fields is one."""
    if table.is_license:
        return _of_a_license(table, rows)
    for row in rows:
        if gains := _gains_in(table, row):
            _tell_gain(table, row, row["gain_dbi"], _give_gain(table, row, gains))
        _add_up_carriers(table, row)
    return rows


def _gains_in(table: Table, row: Row) -> list[_Gain]:
    """Nothing unless each gain has its frequency, as “53.2 dBi at 14.25 GHz”."""
    cell = row["gain_dbi"]
    if len(cell) < 6 or not (found := _GAIN_AT.findall(cell[:400])) or _GAIN_AT.sub("", cell):
        return []
    gains = [
        _Gain(row, gain.strip(), at.strip(), table.number(row, "frequency_mhz", at) or 0)
        for gain, at in found
    ]
    return gains if all(each.mhz for each in gains) else []


def _give_gain(table: Table, row: Row, gains: list[_Gain]) -> _Gain | None:
    """The gain nearest to the row's frequency, or else the highest, with its frequency."""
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


def _tell_gain(table: Table, row: Row, cell: str, gain: _Gain | None) -> None:
    if gain:
        message = f"Of {quote(cell, 200)}, {gain.text} is the gain at {row['frequency_mhz']}."
        table.notes.append(table.problem(row, "gain_dbi", message))


def _add_up_carriers(table: Table, row: Row) -> None:
    """One carrier's EIRP is not the antenna's."""
    if not row["eirp_per_carrier"]:
        return
    one = table.number(row, "eirp_per_carrier")
    has_power = row["power_w"] or row["schedule_b_power_w"]
    count = table.number(row, "carriers")
    if any(each.meaning.alias == CARRIER_NUMBER for each in table.found):
        count = count or 1
    if row["schedule_b_eirp_dbw"] or (has_power and not count and not _exceeds(table, row, one)):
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
        message = f"Times {count or 1:g}, this is an EIRP of {total:.2f} dBW for all carriers."
        table.notes.append(table.problem(row, "eirp_per_carrier", message))


def _exceeds(table: Table, row: Row, eirp_dbw: float | None) -> bool:
    """Whether the row's power and gain cannot even give this."""
    watts = table.number(row, "power_w") or table.number(row, "schedule_b_power_w") or math.inf
    gain = table.number(row, "gain_dbi")
    return gain is not None and eirp_dbw is not None and from_db(eirp_dbw - gain) > watts * 1.025


def _of_a_license(table: Table, rows: list[Row]) -> list[Row]:
    gains = [gain for row in rows for gain in _gains_in(table, row)]
    received = [row for row in rows if is_downlink(table.number(row, "frequency_mhz"))]
    bands = [row for row in rows if row["frequency_mhz"] and row not in received]
    sends = any(re.search("[1-9]", row[name]) for row in rows for name in _TOTALS)
    if not sends and not bands:
        table.frame.skip([row.number for row in rows], "this antenna only receives")
        return []
    table.leave(received, "frequency_mhz", SENDS_NOTHING)
    table.leave([row for row in received if not _gains_in(table, row)], "gain_dbi", SENDS_NOTHING)
    if not bands:
        sent = {each.frequency: each.row for each in gains if not is_downlink(each.mhz)}
        bands = [Row(r.number, r.texts | {"frequency_mhz": f}, r.columns) for f, r in sent.items()]
        rows = [*bands, *rows]
    bands = bands or rows[:1]

    shared = [
        name for name in _OF_A_BAND if name != "frequency_mhz" and _share(table, rows, bands, name)
    ]
    used = {_give_gain(table, row, gains) for row in bands if gains and _lacks_own_gain(table, row)}
    _tell_gains(table, gains, used)
    if sends:
        table.leave(rows, "eirp_per_carrier", "a study takes the total of all carriers")
    for row in bands:
        _add_up_carriers(table, row)
    # A license has a row for each emission.
    distinct = [*{tuple(row[name] for name in BAND_NAMES): row for row in bands[::-1]}.values()]
    bands = [row for row in bands if row in distinct]
    if len(bands) > 1 and set(_TOTALS) & set(shared) and not any(r["simultaneous"] for r in rows):
        bands[0].texts["simultaneous"] = "no"
        table.notices.append(
            f"{table.frame.place(bands[0].number)}: {quote(bands[0]['name'])} has one power for "
            f"its {len(bands)} bands, so they are read as taking turns with all of it."
        )
    others = [row for row in rows if row not in bands]
    for row in others:
        row.texts = {name: text for name, text in row.texts.items() if name not in _OF_A_BAND}
    return bands + others


def _share(table: Table, rows: list[Row], bands: list[Row], name: str) -> bool:
    """Gives each band the antenna's value, if it has only one."""
    given = {row[name]: row for row in reversed(rows) if row[name]}
    if len(given) == 1:
        (source,) = given.values()
        for row in (each for each in bands if not each[name]):
            row.take(name, source)
    elif given and name in _TOTALS and not all(row[name] for row in bands):
        message = "This antenna has several totals. Make them agree, or give each band its own."
        table.errors.append(table.problem(next(iter(given.values())), name, message))
    return len(given) == 1


def _lacks_own_gain(table: Table, row: Row) -> bool:
    return not row["gain_dbi"] or bool(_gains_in(table, row))


def _tell_gains(table: Table, gains: Iterable[_Gain], used: set[_Gain | None]) -> None:
    taken = {(each.text, each.mhz) for each in used if each}
    for gain in gains:
        told = "is read" if (gain.text, gain.mhz) in taken else "is not read: no band is sent there"
        message = f"The gain of {gain.text} at {gain.mhz:,.8g} MHz {told}."
        table.notes.append(
            table.problem(Row(gain.row.number, {}, gain.row.columns), "gain_dbi", message)
        )
