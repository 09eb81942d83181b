"""Which field a heading means: by its name, its label or everyday words, perhaps with a unit."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache

from stations.exposure.antenna.ranges import between
from stations.inputs.fields import Field
from stations.inputs.parsers.base import quote
from stations.inputs.parsers.numbers import tidy
from stations.inputs.parsers.quantities import COUNT, DENSITY, EIRP
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import BAND_NAMES, FIELDS

from . import aliases
from .aliases import RECEIVE, TRANSMIT, direction_of
from .units import (
    is_coordinate,
    is_downlink,
    is_unit,
    number_in,
    same_unit,
    says_no_unit,
    unit_for,
    unwrapped,
)

RESULT_PREFIX = "result_"  # an export's columns of results, which an import passes over

# What a sheet can say and a station does not keep.
SHEET_FIELDS = (
    Field(
        "Quantity of antennas",
        COUNT,
        name="quantity",
        range=between(1, 10**8, "", "Remove an antenna that is not there."),
    ),
    Field("EIRP of one carrier", EIRP, "dBW", name="eirp_per_carrier"),
)
DATUM = re.compile(r"\b(NAD|WGS)[ -]?(83|27|84)\b", re.I)

_OTHER_NAMES = {
    "site name": "site",
    "station": "name",
    "lat": "latitude",
    "lon": "longitude",
    "long": "longitude",
    "antenna diameter": "diameter_m",
    "antenna gain": "gain_dbi",
    "aperture efficiency": "efficiency",
    "freq": "frequency_mhz",
    "power per carrier": "power_w",
}
_STAND_INS = {
    aliases.FLANGE_POWER: "power_w",
    aliases.TOTAL_POWER: "power_w",
    aliases.LICENSED_POWER: "power_w",
    aliases.LICENSED_EIRP: "schedule_b_eirp_dbw",
    aliases.LOWER_FREQUENCY: "frequency_mhz",
    aliases.CARRIER_NUMBER: "carriers",
    aliases.ARC_ELEVATION: "min_elevation_deg",
}
_PAIRS = {
    aliases.COORDINATES: ("latitude", "longitude"),
    aliases.ARC: ("arc_east_deg", "arc_west_deg"),
    aliases.LICENSED_ARC: ("arc_east_deg", "arc_west_deg"),
}
_AT = re.compile(r"[ ,]*(?:@|\bat\b) ?([0-9][0-9.,]* ?(?:[MG]Hz)?)", re.I)
_AT_A_FREQUENCY = re.compile(r"_* ?dBi (?:at|@) ?_* ?GHz", re.I)
_TOLERANCE = re.compile(r"(±|\+/-) ?[0-9.]+ ?")
_FOOTNOTE = re.compile(r"(?<![m¹²³])[¹²³⁴-⁹]+")
_UNIT_SUFFIX = re.compile(r"_(m|mhz|dbi|w|db|dbw|deg|mw_cm2)$")
_MARKED = re.compile(r"""^([^'"]+)(['"])$""")  # a foot or inch mark as the unit
_BRACKETED = re.compile(r"(.+?)\s*[(\[]\s*(.*?)\s*[)\]]")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TRAILING = re.compile(r"(.+?)[\s_,]+([^\s_,]+)|(.+?)(%)")
# What brackets may hold that is neither a unit nor part of the name.
_SYMBOL = re.compile(r"[DdFfPGgnηλ]|G(es|ES)|D[sf]|\d|note \d|equivalent( (for|to) .*)?|s")
_AXIS = r"lat|latitude|long?|longitude"
_SIDE_AND_AXIS = re.compile(rf"(north|south|east|west|[nsew])\.? ({_AXIS})\b(.*)", re.I)
_AXIS_AND_SIDE = re.compile(rf"(.*\b(?:{_AXIS})\b)[., ]*(?:°|deg\w*) ?([nsew])", re.I)
_NOT_OF_THE_ANTENNA = {"radome", "generator", "ups", "mains", "ac", "dc", "pedestal", "modem"}


class Rank(IntEnum):
    """Of two columns for one field, the higher is taken."""

    ALIAS = 1
    KNOWN = 2
    CHOSEN = 3


@dataclass(frozen=True)
class Meaning:
    field: Field | None = None
    unit: str = ""
    rank: Rank = Rank.KNOWN
    alias: str = ""  # as aliases.alias() gives it
    receive: bool = False
    fault: str = ""  # why the column cannot be read as the field that it names
    pair: tuple[str, ...] = ()  # the fields of a cell's two values, with "" for a receive value
    at: str = ""  # the frequency that the heading names

    @property
    def names(self) -> list[str]:
        return [*filter(None, self.pair)] or ([self.field.name] if self.field else [])


def _unfit(field: Field, unit: str) -> str:
    return (
        f"{quote(unit)} is not a unit that {field.name} can have. Correct it, or remove it from "
        "the heading."
    )


def split_units(text: str) -> tuple[str, list[str]]:
    """A heading's words, and the units among them."""
    text = _FOOTNOTE.sub("", _AT.sub("", aliases.unnumbered(tidy(text[:120]))))
    text = re.sub(
        r"<([^<>]*)>|\(\s*\)",
        r"(\1)",
        _TOLERANCE.sub("", DATUM.sub("", _AT_A_FREQUENCY.sub("dBi", text))),
    )
    text = _MARKED.sub(r"\1 (\2)", text.replace("()", "").strip(" *:†‡"))
    if is_unit(text) or says_no_unit(text):
        return "", [unwrapped(text)] if text else []
    text = _AXIS_AND_SIDE.sub(r"\1 (\2)", _SIDE_AND_AXIS.sub(r"\2 (\1)\3", text))
    units = []

    def taken(found: re.Match[str]) -> str:
        words, inner = split_units(found[1])
        side = re.fullmatch(r"(deg\w*|°)? ?[NSEW]|north|south|east|west", words, re.I)
        if side and not _SYMBOL.fullmatch(words):
            words, inner = "", [words]
        units.extend(inner)
        return " " if _SYMBOL.fullmatch(words) else f" {words} "

    text = _BRACKETS.sub(taken, text).strip()
    for gap in re.finditer(r"[\s_,/]+|(?=[%°])", text):
        if gap.start() and is_unit(text[gap.end() :]):
            return text[: gap.start()], [*units, unwrapped(text[gap.end() :])]
    return text, units


class Headings:
    def __init__(self, fields: Iterable[Field], chosen: Mapping[str, str] | None = None) -> None:
        self.fields = {field.name: field for field in (*fields, *SHEET_FIELDS)}
        self._names = {squash(name): FIELDS[field] for name, field in _OTHER_NAMES.items()}
        for field in self.fields.values():
            for name in (_UNIT_SUFFIX.sub("", field.name), field.label, field.name):
                self._names.setdefault(squash(name), field)
            self._names[squash(field.name)] = field
        self._chosen = {squash(heading): name for heading, name in (chosen or {}).items()}
        self.alone = cache(self._alone)

    def fields_in(self, cells: Iterable[str], at_least: Rank = Rank.ALIAS) -> set[str]:
        """The input fields that these cells are headings of."""
        found = set()
        for cell in (each for each in cells if each and not each[0].isdigit() and len(each) < 200):
            meaning = self.alone(cell)
            if (name := self._chosen.get(squash(cell))) in FIELDS:
                found.add(str(name))
            elif meaning.field and meaning.field.name in FIELDS and meaning.rank >= at_least:
                found.update(meaning.names)
        return found

    def _alone(self, heading: str) -> Meaning:
        heading = aliases.unnumbered(heading)
        if found := _AT.search(heading[:120]):
            if is_downlink(number_in(FIELDS["frequency_mhz"], found[1])):
                return Meaning(receive=True)
            return replace(self._alone(_AT.sub("", heading[:120])), at=found[1].strip())
        if aliases.key_of(heading[:120]) == ("quantity",):  # elsewhere, “qty” says “no unit”
            return Meaning(self.fields["quantity"], rank=Rank.ALIAS)
        known = self._known(heading)
        if known and known.field and not (known.field.is_numeric and direction_of(heading)):
            if not known.fault:
                return known
            other = self._everyday([heading])
            return replace(other, rank=Rank.KNOWN) if other.field and not other.fault else known
        if RECEIVE in direction_of(heading):
            return self._of_both_directions(heading) or Meaning(receive=True)
        found_alone = self._everyday([heading])
        return found_alone if found_alone.field else self._of_two_fields(heading)

    def _of_both_directions(self, heading: str) -> Meaning | None:
        """The meaning of a heading such as “Gain Tx/Rx”."""
        words = aliases.words_of(split_units(heading)[0])
        rest = " ".join(word for word in words if word not in (RECEIVE, "and", "or"))
        meaning = self._everyday([rest], [heading])
        if not (
            TRANSMIT in words and RECEIVE in words and meaning.field and meaning.field.is_numeric
        ):
            return None
        pair = meaning.field.name, ""
        return replace(
            meaning, pair=pair[:: 1 if words.index(TRANSMIT) < words.index(RECEIVE) else -1]
        )

    def _of_two_fields(self, heading: str) -> Meaning:
        """The meaning of a heading such as “Gain / Diameter” or “Lat, Long”."""
        halves = re.split(r"[/,&×]| and | x ", split_units(heading)[0])
        fields = [self._everyday([half]).field for half in halves if len(halves) == 2]
        if fields and squash(halves[0]) == "emission" and fields[1] is FIELDS["frequency_mhz"]:
            meaning = Meaning(fields[1], rank=Rank.ALIAS, pair=("", "frequency_mhz"))
            return self.with_units(meaning, [heading])
        names = tuple(each.name for each in fields if each and each.is_numeric)
        if len(set(names)) != 2:
            return Meaning()
        return self.with_units(Meaning(fields[0], rank=Rank.ALIAS, pair=names), [heading])

    def meaning(self, parts: Sequence[str], above: Sequence[str] = ()) -> Meaning:
        """`parts` are a column's header cells, from the top. `above` may or may not reach it."""
        found = self._stacked(parts)
        if not above or found.receive or found.pair:
            return found
        wider = self._stacked([*above, *parts])
        if wider.receive:
            of_a_band = not found.field or found.field.name in BAND_NAMES
            return wider if of_a_band and found.field is not FIELDS["power_w"] else found
        if (
            found.field
            and (parts[-1] == found.field.name or found.unit)
            and wider.field is found.field
        ):
            return found
        return wider if wider.field and not wider.fault else found

    def _stacked(self, parts: Sequence[str]) -> Meaning:
        if len(parts) < 2:
            return self.alone(parts[0]) if parts else Meaning()
        named = [part for part in parts if split_units(part)[0]]
        if not named:
            return Meaning()
        if len(named) > 1 and (lettered := self._with_hemisphere(parts)):
            return lettered
        leaf = self.alone(named[-1])
        if leaf.pair or (leaf.receive and not direction_of(named[-1])):
            return self.with_units(
                leaf, [part for part in parts if part is not named[-1]], named[-1]
            )
        sides = [each for each in map(direction_of, parts) if each]
        # Under “Tx/Rx”, a gain or frequency may be either one, but other fields apply to both.
        shared = leaf.field and leaf.field.name not in ("gain_dbi", "frequency_mhz")
        shared = shared and sides[-1:] == [f"{TRANSMIT} {RECEIVE}"]
        if (
            sides
            and RECEIVE in sides[-1]
            and not shared
            and (not leaf.field or leaf.field.is_numeric)
        ):
            return Meaning(receive=True)
        named = [part for part in named if aliases.key_of(part) != (RECEIVE,)] or named
        for start in range(len(named) - 1):
            joined = self._everyday(named[start:], parts)
            if joined.field and joined.field is not leaf.field:
                return joined
            if joined.field:
                break
        groups = {word for part in named[:-1] for word in aliases.words_of(part)}
        if leaf.field and leaf.field.is_numeric and groups & _NOT_OF_THE_ANTENNA:
            return Meaning()
        if leaf.field is FIELDS["gain_dbi"] and "amplifier" in groups:
            return Meaning()
        if not leaf.field or leaf.fault:
            return leaf if leaf.field else self._everyday(named[-1:], parts)
        return self.with_units(leaf, [part for part in parts if part is not named[-1]], named[-1])

    def _with_hemisphere(self, parts: Sequence[str]) -> Meaning | None:
        """A coordinate over its letter, as “Lat” over “°S”."""
        over = self._stacked(parts[:-1])
        if over.field and is_coordinate(over.field) and unit_for(over.field, unwrapped(parts[-1])):
            return self.with_units(over, parts[-1:])
        return None

    def with_units(self, meaning: Meaning, parts: Iterable[str], heading: str = "") -> Meaning:
        """With the one unit that these header cells agree on."""
        field = meaning.field
        if not field or not field.is_numeric:
            return meaning
        unit = meaning.unit
        for part in parts:
            words, units = split_units(part)
            if is_coordinate(field) and unit_for(field, unwrapped(part)):
                words, units = "", [unwrapped(part)]
            for typed in units:
                found = unit_for(field, typed)
                if found is None and words and heading:
                    continue  # a group's unit is for those of its columns that can have it
                if found is None:
                    return replace(meaning, fault=_unfit(field, typed))
                if found and unit and not same_unit(field, unit, found):
                    fault = f"The header gives it both {quote(unit)} and {quote(found)}. Keep one."
                    return replace(meaning, fault=fault)
                unit = unit or found
        return replace(meaning, unit=unit)

    def _everyday(self, named: Sequence[str], parts: Sequence[str] = ()) -> Meaning:
        words = " ".join(split_units(part)[0] for part in named)
        parts = parts or named
        units = [unit for part in parts for unit in split_units(part)[1] if is_unit(unit)]
        for name in aliases.BY_UNIT.get(aliases.key_of(words), ()) if words.strip() else ():
            if any(unit_for(FIELDS[name], unit) for unit in units):
                return self.with_units(Meaning(FIELDS[name], rank=Rank.ALIAS), parts)
        found = aliases.alias(words) or ""
        pair = _PAIRS.get(found, ())
        name = pair[0] if pair else _STAND_INS.get(found, found)
        field = self.fields.get(name) or self._names.get(squash(words))
        if not field or (units and not field.is_numeric):
            return Meaning()
        unit = "W" if found == aliases.LICENSED_ARC else ""  # a license marks only what is east
        return self.with_units(Meaning(field, unit, Rank.ALIAS, found, pair=pair), parts)

    def _known(self, heading: str) -> Meaning | None:
        """By a field's name or label."""
        text = _MARKED.sub(r"\1 (\2)", tidy(heading[:100]).strip(" *:")).strip('"')
        if (match := _BRACKETED.fullmatch(text)) and (field := self._names.get(squash(match[1]))):
            if field.name == "survey" and DENSITY.knows(match[2]):
                field = FIELDS["survey_mw_cm2"]  # a level must not pass for a report's name
            unit = unit_for(field, match[2])
            return Meaning(
                field, unit or "", fault="" if unit is not None else _unfit(field, match[2])
            )
        field = self._names.get(squash(text))
        if field and squash(text) == squash(field.name) and "%" not in text:
            return Meaning(field)
        if match := _TRAILING.fullmatch(text):
            stem, typed = filter(None, match.groups())
            named = self._names.get(squash(stem))
            if named and named.is_numeric and (unit := unit_for(named, typed)) is not None:
                return Meaning(named, unit)
        return Meaning(field) if field else None

    def named(self, name: str) -> Field | None:
        return self._names.get(squash(name))

    def nearest(self, heading: str) -> str | None:
        stem = re.split(r"[(\[]", heading[:100])[0]
        close = difflib.get_close_matches(squash(stem), self._names, n=1, cutoff=0.8)
        return aliases.perhaps(split_units(heading)[0]) or (
            self._names[close[0]].name if close else None
        )
