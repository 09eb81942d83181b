"""An OpenDocument spreadsheet's styles, with number styles as other workbooks' format codes."""

from collections.abc import Iterable
from functools import cache
from xml.etree.ElementTree import Element

from .packages import attributes, local

_PARTS = {
    "text-content": "@",
    "hours": "[h]",
    "minutes": "m",
    "seconds": "s",
    "day": "d",
    "month": "m",
    "year": "y",
    "fraction": "General",
    "scientific-number": "General",
}
_DEEPEST_INHERITANCE = 20


class Styles:
    def __init__(self, roots: Iterable[Element]) -> None:
        self._styles: dict[str, dict[str, str]] = {}  # of cells and of runs of text
        self._numbers: dict[str, Element] = {}
        self.hidden: set[str] = set()  # the styles of worksheets that are not shown
        self.code, self._inherited = cache(self._code), cache(self._look_up)
        for style in (each for root in roots for group in root for each in group):
            found = attributes(style)
            if found.get("family") in ("table-cell", "text"):
                font = style.find("{*}text-properties")
                self._styles[found.get("name", "")] = found | attributes(
                    style if font is None else font
                )
            elif found.get("family") == "table":
                if any(attributes(each).get("display") == "false" for each in style):
                    self.hidden.add(found.get("name", ""))
            elif "datastyle" in style.tag:
                self._numbers[found.get("name", "")] = style

    def _look_up(self, style: str, name: str) -> str:
        for _ in range(_DEEPEST_INHERITANCE):
            found = self._styles.get(style, {})
            if name in found:
                return found[name]
            style = found.get("parent-style-name", "")
        return ""

    def _code(self, cell_style: str) -> str:
        style = self._numbers.get(self._inherited(cell_style, "data-style-name"))
        return "" if style is None else self._sections(style)

    def is_struck(self, style: str, otherwise: bool) -> bool:
        said = {self._inherited(style, f"text-line-through-{each}") for each in ("style", "type")}
        return "none" not in said if any(said) else otherwise

    def is_raised(self, style: str) -> bool:
        """Its position is “super”, “sub” or a percentage, and then its size."""
        return self._inherited(style, "text-position").startswith(("super", *"123456789"))

    def _sections(self, style: Element) -> str:
        cases = [
            (case["condition"].replace("value()", "").replace(" ", ""), case["apply-style-name"])
            for case in map(attributes, style.iterfind("{*}map"))
        ]
        by_sign = [condition for condition, _ in cases] in ([">=0"], [">0", "<0"])
        sections = [
            ("" if by_sign else f"[{condition}]") + _section(self._numbers[name])
            for condition, name in cases
            if name in self._numbers
        ]
        return ";".join([*sections, _section(style)])


def _section(style: Element) -> str:
    code = ""
    for part in style:
        kind = local(part.tag)
        if kind == "number":
            code += _number(part)
        elif kind in ("text", "currency-symbol"):
            text = _quoted(part.text or "")
            code += text.replace("%", '"%"') if local(style.tag) == "percentage-style" else text
        else:
            code += _PARTS.get(kind, "")
    return code


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '"\\""') + '"'


def _number(part: Element) -> str:
    found = attributes(part)
    decimals = int(found.get("min-decimal-places", found.get("decimal-places", 0)))
    between = {int(attributes(each)["position"]): each.text or "" for each in part}
    zeros = int(found.get("min-integer-digits", 1))
    places = range(min(max(zeros, 1, *(position + 1 for position in between)), 30))
    whole = "".join(
        ("0" if place < zeros else "#") + (_quoted(between[place]) if place in between else "")
        for place in reversed(places)
    )
    thousands = (len(str(int(float(found.get("display-factor", 1))))) - 1) // 3
    return whole + ("." + "0" * min(decimals, 30) if decimals else "") + "," * thousands
