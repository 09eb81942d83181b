"""A PDF's text, set in lines and columns as its pages show it."""

import ctypes
import math
import statistics
import threading
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from stations.sheets.cells import RAISED, FileError, listed

MAX_PAGES, MAX_CHARACTERS = 50, 200_000
TOO_LONG = f"The text has over {MAX_CHARACTERS:,} characters. Save the study’s pages by themselves."
# PDFium is not thread-safe. Each object is closed under this lock, since the garbage collector
# would close it in any thread.
PDFIUM = threading.Lock()

_LEAST_CHARACTERS = 40  # on a page that is no scan. One may carry a stamp
_WIDEST_LINE = 400


@dataclass
class _Word:
    text: str
    left: float
    right: float
    baseline: float
    size: float  # of its font


def pdf_text(content: bytes) -> tuple[str, list[str]]:
    """The text, and notices. Raises FileError."""
    from pypdfium2 import PdfDocument, PdfiumError

    pages, room = [], MAX_CHARACTERS
    try:
        with PDFIUM, closing(PdfDocument(content)) as document:
            if len(document) > MAX_PAGES:
                raise FileError(
                    f"This PDF has {len(document):,} pages, and the limit is {MAX_PAGES}. Save the "
                    "study’s pages as a file of their own."
                )
            for index in range(len(document)):
                with closing(document[index]) as page, closing(page.get_textpage()) as text:
                    if (room := room - text.count_chars()) < 0:
                        raise FileError(TOO_LONG)
                    pages.append(_words(text))
    except PdfiumError as error:
        cause = "needs a password" if "password" in str(error).lower() else "is damaged"
        raise FileError(f"This PDF {cause}. Open it, and print it to a new PDF.") from None
    sizes = [sum(len(word.text) for word in words) for words in pages]
    blank = [str(number) for number, size in enumerate(sizes, 1) if size < _LEAST_CHARACTERS]
    if len(blank) == len(pages):
        raise FileError(
            "This PDF has no text, so it is probably a scan. Run text recognition (OCR) on it "
            "first, or type its values."
        )
    notices = [f"These pages have no text, and may be scans: {listed(blank)}."] if blank else []
    return "\n\n".join(_laid_out(part) for words in pages for part in _columns(words)), notices


def _words(text: Any) -> list[_Word]:
    """The words that run in the page's main direction, which leaves out a watermark."""
    from pypdfium2 import raw

    found: dict[int, list[_Word]] = {}
    x, y, matrix, last = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), None
    for index in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(text, index)
        letter = (
            "-" if code in (2, 0xFFFE) else chr(min(code, 0x10FFFF))
        )  # a hyphen at a line's end
        if letter.isspace() or not raw.FPDFText_GetMatrix(text, index, matrix):
            last = last if raw.FPDFText_IsGenerated(text, index) == 1 else None
            continue
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        left, bottom, right, top = text.get_charbox(index, loose=True)
        angle = math.atan2(matrix.b, matrix.a)
        cos, sin = math.cos(angle), math.sin(angle)
        along, across = x.value * cos + y.value * sin, y.value * cos - x.value * sin
        width = right - left if abs(cos) > 0.5 else top - bottom
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
        if not math.isfinite(along + across + width + size) or size <= 0:
            continue
        if (
            last
            and abs(across - last.baseline) < size / 20
            and -size < along - last.right < size / 8
        ):
            last.text, last.right = last.text + letter, max(last.right, along + width)
        else:
            last = _Word(letter, along, along + width, across, size)
            found.setdefault(round(math.degrees(angle) / 10), []).append(last)
    return max(found.values(), key=len, default=[])


def _columns(words: list[_Word]) -> list[list[_Word]]:
    """Splits a two-column page of prose into its title, its left column and its right column."""
    if len(words) < 100:
        return [words]
    left, right = min(each.left for each in words), max(each.right for each in words)
    middles = (left + (right - left) * step / 100 for step in range(45, 56))
    middle = min(middles, key=lambda x: sum(each.left - 3 < x < each.right + 3 for each in words))
    lines = _lines(words)
    across = [any(each.left - 3 < middle < each.right + 3 for each in line) for line in lines]
    start = max((n + 1 for n, is_across in enumerate(across[:6]) if is_across), default=0)
    body = [word for line in lines[start:] for word in line]
    sides = [
        [each for each in body if (each.left < middle) is is_left] for is_left in (True, False)
    ]
    are_sentences = all(
        sum(w.text.islower() for w in side) > max(len(side) / 2, 40) for side in sides
    )
    if sum(across[start:]) > 2 or not are_sentences:
        return [words]
    return [[word for line in lines[:start] for word in line], *sides]


def _laid_out(words: list[_Word]) -> str:
    if not words:
        return ""
    pitch = statistics.median((each.right - each.left) / len(each.text) for each in words) or 1
    margin, lines, above = min(each.left for each in words), [], None
    for line in _lines(words):
        size, baseline = line[0].size, line[0].baseline
        if above is not None and above - baseline > 1.9 * size:
            lines.append("")
        text, right, above = "", margin, baseline
        for word in sorted(line, key=lambda each: each.left):
            gap = word.left - right
            if not text or gap > 0.8 * size:
                column = min(round((word.left - margin) / pitch), _WIDEST_LINE)
                text = (text + "  " * bool(text)).ljust(column)
            elif gap > size / 8:
                text += " "
            is_raised = word.baseline - baseline > size / 8 and word.size < size
            text += word.text.translate(RAISED) if is_raised else word.text
            right = max(right, word.right)
        lines.append(text)
    return "\n".join(lines)


def _lines(words: list[_Word]) -> list[list[_Word]]:
    """From the top. The first word of each is on its baseline."""
    step = max(statistics.median(each.size for each in words), 1) / 10
    lines: dict[int, list[_Word]] = {}  # by their baseline, in steps
    for word in sorted(words, key=lambda each: (-round(each.size), -len(each.text))):
        level = round(word.baseline / step)
        near = (lines[each] for each in range(level - 8, level + 9) if each in lines)
        line = min(near, key=lambda each: _apart(word, each), default=None)
        if line and _apart(word, line) < 0.35:
            line.append(word)
        else:
            lines.setdefault(level, []).append(word)
    return [lines[level] for level in sorted(lines, reverse=True)]


def _apart(word: _Word, line: list[_Word]) -> float:
    """The word's distance from the line, in font sizes. 0 for a superscript or a subscript."""
    size, rise = line[0].size, abs(word.baseline - line[0].baseline)
    is_small = word.size < 0.92 * size and rise < 0.7 * size
    is_attached = is_small and any(abs(word.left - each.right) < size / 4 for each in line[:200])
    return 0 if is_attached else rise / size
