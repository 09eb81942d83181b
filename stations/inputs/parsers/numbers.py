"""Numbers with decimal points, decimal commas and thousands separators."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from .base import DecimalMark, ParseError, quote

_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u2032\u2018\u2019\u00b4", "'")
    | dict.fromkeys("\u2033\u201c\u201d", '"')
    | dict.fromkeys("\u00ba\u02da", "°")
    | {"\uff08": "(", "\uff09": ")"}
    | dict.fromkeys("\u200b\ufeff\u200e\u200f")
)
_DIGITS = r"(?:\d{1,3}(?: \d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)"
_NUMBER = re.compile(rf"([+-]?) ?({_DIGITS})([eE][+-]?\d{{1,4}})? ?(.*)", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d*,\d{3}|[1-9]\d{0,2}\.\d{3}")
_GROUPED = {
    DecimalMark.POINT: re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    DecimalMark.COMMA: re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}


class Exact(str):
    """A workbook's numeric cell. Its decimal mark is a point, whatever the text cells use."""


def tidy(text: str) -> str:
    """Plain signs and quotes for the typographic ones that pasted text brings."""
    return " ".join(text.translate(_LOOKALIKES).replace("''", '"').split())


def split_number(text: str, mark: DecimalMark) -> tuple[Decimal, str]:
    """The leading number, with its printed digits, and what follows it."""
    if re.search(r"[0-9]\s*[\n\r\t]\s*[0-9]", text):
        raise ParseError(f"{quote(text)} is two numbers, one above the other. Keep one.")
    match = _NUMBER.fullmatch(tidy(text))
    if not match:
        raise ParseError(f"{quote(text)} is not a number. Enter digits, with a unit if you like.")
    sign, digits, exponent, rest = match.groups()
    if exponent and _EITHER_WAY.fullmatch(digits):
        digits = digits.replace(",", ".")
    else:
        digits = _without_separators(digits, mark)
    number = Decimal(sign + digits + (exponent or ""))
    if not math.isfinite(number):
        raise ParseError(f"{quote(text)} is too large to be right. Check the exponent.")
    return number, rest


def _without_separators(digits: str, mark: DecimalMark) -> str:
    used = _mark_proved_by(digits) or mark
    if used is DecimalMark.UNKNOWN and _EITHER_WAY.fullmatch(digits):
        whole, part = re.split("[.,]", digits)
        raise ParseError(
            f"{quote(digits)} is ambiguous in this file: it could be {whole}{part} or "
            f"{whole}.{part}. Write {whole}{part}, or add a fourth decimal: {digits}0."
        )
    if digits.count(",") + digits.count(".") > 1 and not any(
        pattern.fullmatch(digits) for pattern in _GROUPED.values()
    ):
        raise ParseError(f"{quote(digits)} has misplaced commas or points. Enter one number.")
    digits = digits.replace(" ", "")
    if used is DecimalMark.COMMA:
        return digits.replace(".", "").replace(",", ".")
    return digits.replace(",", "")


def _mark_proved_by(digits: str) -> DecimalMark | None:
    marks = re.sub(r"[^.,]", "", digits)
    if not marks or _EITHER_WAY.fullmatch(digits):
        return None
    if len(marks) > 1:
        return next((mark for mark, form in _GROUPED.items() if form.fullmatch(digits)), None)
    return DecimalMark.COMMA if marks == "," else DecimalMark.POINT


def decimal_mark_of(cells: Iterable[str], semicolons: bool) -> DecimalMark:
    """How a file's "1,500" and "1.500" are to be read, from what its other numbers prove."""
    proved = {
        _mark_proved_by(digits)
        for cell in cells
        if not isinstance(cell, Exact)
        for digits in re.findall(r"[0-9]*(?:[.,][0-9]+)+", cell[:100])
    } - {None}
    if len(proved) == 1:
        return proved.pop() or DecimalMark.POINT
    return DecimalMark.UNKNOWN if proved or semicolons else DecimalMark.POINT


def plain(value: float) -> str:
    """The shortest digits that read back as this value, with no exponent or separator."""
    digits = format(Decimal(repr(value + 0.0)), "f")
    return digits.removesuffix(".0")
