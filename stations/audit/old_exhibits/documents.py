"""A study's file as plain text, whose columns are set apart by two spaces or more."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby
from xml.etree.ElementTree import Element

from stations.sheets.cells import MAX_FILE_BYTES, FileError, Run, Unseen
from stations.sheets.formats.charsets import decode
from stations.sheets.formats.packages import Package, attributes, local

from .pdf_text import MAX_CHARACTERS, TOO_LONG, pdf_text

_WORD_PART = "word/document.xml"
_OTHER_FORMAT = "This is not a readable .txt, .pdf or .docx file. Save it as one of them."
_WIDEST_COLUMN = 60  # characters. A longer cell pushes the rest of its own row along
_SIGNS = str.maketrans(
    dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("\xa0\u2002\u2003\u2009\u202f", " ")
    | {"\f": "\n", "º": "°", "’": "'", "″": '"', "ﬁ": "fi", "ﬂ": "fl"}
)
_TEX = {"lambda": "λ", "pi": "π", "eta": "η", "div": "/", "times": "×", "deg": "deg", "circ": "°"}
# What converters leave of a document's form: Markdown, HTML and TeX. In this order.
_MARKUP = (
    (r"\\(?=[*_#%])", ""),
    (r"⁻([⁰¹²³⁴-⁹]+)", lambda found: "-" + unicodedata.normalize("NFKC", found[1])),
    (r"(?<=[A-Za-z])\^?\*\*2(?![0-9.])|\s?<sup>2</sup>|\^\{2\}", "²"),
    (r"\^\{?\\circ\}?", "°"),
    (r"</?(?:su[bp]|[biu]|em|strong|pre|span)>|\*\*|\$|^#+ |!\[\]\([^)\n]*\)", ""),
    (r"<br ?/?>|\\[ ,;\\]", " "),
    (r"\\frac\{([^{}]*)\}", r"(\1)/"),
    (r"\\(?:tag|begin|end)(?:\{[^{}]*\})+", ""),
    (r"\\([a-zA-Z]+)", lambda found: _TEX.get(found[1], "")),
    (r"(?<=[A-Za-z])_(?=\{)|[{}]", ""),
    (r"^ *[+|][-+|:= ]{3,}$", "\t"),  # a table's rule, which must not end the table
    (r"^[-|:=_ \t]{3,}$|^\| ?| ?\|[ \t]*$", ""),
    (r"(?<! ) *\| *|\| *", "\t"),
    (r"(?<=[0-9]) ?[x×] ?10 ?\^? ?\(?-([0-9]{1,2})\b\)?(?![.,][0-9])", r"E-\1"),
    (r"(\b(?:What|How)\b[^?\n]{0,200})\?", r"\1:"),  # any other “?” may stand for a lost “²”
    (r"(?<=[0-9])\*(?=  |\t|$)", " "),  # a footnote's mark
    (r"(?<=[a-z]{4})(?=[0-9][0-9.]+ [A-Za-z])", " "),
    (r"(?: ?[.…]){3,}|_{3,}", lambda found: " " * len(found[0])),
)


def is_document(content: bytes) -> bool:
    """Whether it is a PDF or a Word file, and so no sheet."""
    if content.startswith(b"PK"):
        return _WORD_PART.encode() in content
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return "WordDocument".encode("utf-16-le") in content
    return b"%PDF-" in content[:1024]


def text_of(content: bytes, encoding: str = "") -> tuple[str, list[str]]:
    """The text, and notices. The content decides the format, not the name. Raises FileError."""
    notices: list[str] = []
    if len(content) > MAX_FILE_BYTES:
        raise FileError("The file is over 20 MB. Save the study’s pages as a file of their own.")
    if b"%PDF-" in content[:1024]:
        text, notices = pdf_text(content)
    elif content.startswith(b"PK") and is_document(content):
        text = _word_text(content)
    elif content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
        raise FileError(_OTHER_FORMAT)
    elif len(content) > 4 * MAX_CHARACTERS:
        raise FileError(TOO_LONG)
    elif content.startswith((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")):
        raise FileError("This is a picture, with no text. Run text recognition (OCR) on it first.")
    else:
        text = _decoded(content, encoding)
    if len(text) > MAX_CHARACTERS:
        raise FileError(TOO_LONG)
    if not text.strip():
        raise FileError("The file has no text. If it is a scan, run text recognition (OCR) first.")
    return _plain(text), notices


def _decoded(content: bytes, encoding: str) -> str:
    try:
        return decode(content, encoding)[0]
    except FileError:
        if encoding:
            raise
        raise FileError(_OTHER_FORMAT) from None


def _plain(text: str) -> str:
    text = re.sub(r"\r+\n?", "\n", text).translate(_SIGNS)
    text = "".join(
        c for c in text if c in "\n\t" or unicodedata.category(c) not in ("Cc", "Cf", "Cs")
    )
    for pattern, plain in _MARKUP:
        text = re.sub(pattern, plain, text, flags=re.MULTILINE)
    blocks = groupby(text.split("\n"), lambda line: "\t" in line)
    lines = (line for tabbed, block in blocks for line in (_aligned(block) if tabbed else block))
    return "\n".join(line.rstrip() for line in lines).rstrip("\n")


def _aligned(lines: Iterable[str]) -> Iterator[str]:
    rows = [[cell.strip() for cell in line.split("\t")][:100] for line in lines]
    widths = [
        min(max(len(row[index]) for row in rows if index < len(row)), _WIDEST_COLUMN)
        for index in range(max(map(len, rows)))
    ]
    if sum(widths) * len(rows) > 5 * MAX_CHARACTERS:
        widths = [0] * len(widths)
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False))


def _word_text(content: bytes) -> str:
    try:
        package = Package(content, most_bytes=50 * 2**20)
        return re.sub(r"\n{3,}", "\n\n", "\n".join(_lines(package.tree(_WORD_PART))))
    except FileError:
        raise
    except Exception:  # a damaged part can raise nearly anything
        raise FileError("This Word file is damaged. Save it again, or as a PDF.") from None


def _lines(element: Element) -> Iterator[str]:
    for child in element:
        kind = local(child.tag)
        if kind == "p":
            yield Unseen().current(0, 0, list(_runs(child))) + "\n" * _ends_a_sentence(child)
        elif kind == "tr" and child.find("{*}trPr/{*}del") is None:
            yield "\t".join(text for cell in child.iterfind(".//{*}tc") for text in _spanned(cell))
        elif kind == "tbl":
            yield from ("", *_lines(child), "")
        else:
            yield from _lines(child)


def _ends_a_sentence(paragraph: Element) -> bool:
    return "".join(paragraph.itertext()).rstrip().endswith(".")


def _spanned(cell: Element) -> list[str]:
    """A heading holds for each column that it spans."""
    text = " ".join(" ".join(_lines(cell)).split())
    span = cell.find("{*}tcPr/{*}gridSpan")
    count = 1 if span is None else min(int(attributes(span)["val"]), 100)
    return [text, *["" if re.search(r"[0-9]\.[0-9]", text) else text] * (count - 1)]


def _runs(element: Element) -> Iterator[Run]:
    """Without what is deleted or hidden. An equation's runs are among them."""
    for child in element:
        kind = local(child.tag)
        if kind == "r":
            font = {local(e.tag): attributes(e).get("val", "1") for e in child.iterfind("{*}rPr/*")}
            gone = any(
                font.get(n, "0") not in ("0", "false") for n in ("strike", "dstrike", "vanish")
            )
            marks = {"tab": "\t", "br": "\n", "noBreakHyphen": "-"}
            texts = (
                e.text or "" if local(e.tag) == "t" else marks.get(local(e.tag), "") for e in child
            )
            yield Run("".join(texts), gone, font.get("vertAlign") == "superscript")
        elif kind not in ("del", "moveFrom", "pPr"):
            yield Run({"den": "/", "sup": "^"}.get(kind, ""), False, False)
            yield from _runs(child)
