"""The one typeface, and how wide text is in it."""

from functools import cache
from pathlib import Path

import font_source_sans_pro
from fontTools.ttLib import TTFont

FAMILY = "RadHaz Sans"  # named in static/fonts.css, so that no installed font can stand in for it
FONT_FOLDER = Path(font_source_sans_pro.font_directory)


@cache
def _advances(bold: bool) -> dict[int, float]:
    with TTFont(FONT_FOLDER / f"SourceSansPro-{'Semibold' if bold else 'Regular'}.ttf") as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {code: metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def text_width(text: str, size: float, bold: bool = False) -> float:
    advances = _advances(bold)
    return size * sum(advances.get(ord(char), 1.0) for char in text)


def has_glyphs(text: str) -> bool:
    return all(ord(char) in _advances(False) for char in text)
