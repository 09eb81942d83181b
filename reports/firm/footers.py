"""A line at the foot of an attached page. The page's own content shrinks to make room for it."""

import copy
import zlib
from dataclasses import dataclass
from typing import Any

from pypdf import apply_configuration
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
)

Rectangle = tuple[float, float, float, float]  # left, bottom, right, top

# In points on a letter page. On a larger sheet the footer grows in proportion.
_STRIP, _INSET, _BASELINE, _TYPE_SIZE = 24, 26, 13, 7.5
_LETTER_WIDTH = 612
_SMALLEST_SIDE = 288  # a smaller page grows to this, and its content keeps its size
_MAX_STREAM_BYTES = 100 * 2**20  # the most that a stored attachment can have
_PRINT_AND_LOCK = 4 | 64 | 128


@dataclass(frozen=True)
class _Layout:
    """In the page's own coordinates, which its rotation does not change."""

    shown: Rectangle  # what a viewer showed of the page
    placed: Rectangle  # where that goes
    sheet: Rectangle  # the new page
    upright: tuple[float, ...]  # the matrix from the upright footer's points to these coordinates

    @property
    def scale(self) -> float:
        return (self.placed[2] - self.placed[0]) / (self.shown[2] - self.shown[0])

    @property
    def bleed(self) -> Rectangle:
        """Past the sheet's edges, which a viewer rounds outward to whole pixels."""
        left, bottom, right, top = self.sheet
        return left - _STRIP, bottom - _STRIP, right + _STRIP, top + _STRIP

    def moved(self, points: Any) -> list[float]:
        """`points` holds x and y by turns."""
        return [
            (each - self.shown[index % 2]) * self.scale + self.placed[index % 2]
            for index, each in enumerate(_numbers(points))
        ]


def add_with_footer(writer: Any, page: Any, text: str, user_unit: float) -> None:
    """`page` belongs to a PdfReader, and is modified in place."""
    layout = _layout(page, user_unit)
    own = _own_content(page, layout.shown)
    footer = _footer(layout, text)
    matrix = _written(layout.scale, 0, 0, layout.scale, *layout.moved((0, 0)))
    given = page.get("/Annots", ArrayObject()).get_object()
    marks = [each.get_object() for each in given if _is_placed(each.get_object())]
    moved = [_moved_mark(each, layout) for each in marks]
    if any(_overlap(box := _rectangle(each["/Rect"]), layout.shown) != box for each in marks):
        # The original page's edge clipped this annotation, and only another annotation can mask it.
        cover = {"Type": "/Annot", "Subtype": "/Stamp", "F": NumberObject(_PRINT_AND_LOCK)}
        moved.append(_object(cover | {"Rect": layout.bleed, "AP": {"N": footer}}))
    entries = {
        "MediaBox": layout.sheet,
        "CropBox": layout.sheet,
        "Resources": {"XObject": {"Own": own, "Footer": footer}},
        "Contents": _stream(f"q {matrix} cm /Own Do Q /Footer Do".encode()),
        "Annots": moved,
    }
    page.update(_object(entries))
    added = writer.add_page(page)
    for mark in added.pop("/Annots"):  # each must become an indirect object
        writer.add_annotation(added, mark)


def _layout(page: Any, user_unit: float) -> _Layout:
    media = _rectangle(page.mediabox)
    shown = _overlap(media, _rectangle(page.cropbox)) or _overlap(media, media) or (0, 0, 612, 792)
    turn = page.rotation % 360
    width, height = shown[2] - shown[0], shown[3] - shown[1]
    if turn in (90, 270):
        width, height = height, width
    point = max(1 / user_unit, min(width, height) / _LETTER_WIDTH)
    strip, smallest = _STRIP * point, _SMALLEST_SIDE * point
    across, up = max(width, smallest), height + strip if height < smallest else height
    scale = (up - strip) / height
    margin = (across - scale * width) / 2
    a, b, c, d, x, y = {
        90: (0, 1, -1, 0, up, 0),
        180: (-1, 0, 0, -1, across, up),
        270: (0, -1, 1, 0, 0, across),
    }.get(turn, (1, 0, 0, 1, 0, 0))

    def turned(*corners: tuple[float, float]) -> Rectangle:
        return _rectangle([n for u, v in corners for n in (a * u + c * v + x, b * u + d * v + y)])

    return _Layout(
        shown=shown,
        placed=turned((margin, strip), (across - margin, up)),
        sheet=turned((0, 0), (across, up)),
        upright=(a * point, b * point, c * point, d * point, x, y),
    )


def _own_content(page: Any, shown: Rectangle) -> Any:
    """Wraps the content in a form XObject, which clips it and scales its patterns too.

    The content stays unparsed: merge_page() would parse all of a large drawing.
    """
    contents = page.get("/Contents", ArrayObject()).get_object()
    if isinstance(contents, list):
        packer, packed = zlib.compressobj(), bytearray()
        with apply_configuration(zlib_maximum_output_length=_MAX_STREAM_BYTES):
            for each in contents:
                # A copy, since a stream keeps what it has unpacked.
                part = copy.copy(each.get_object()).get_data()
                packed += packer.compress(part) + packer.compress(b"\n")
        form = _stream(bytes(packed + packer.flush()))
        form.update(_object({"Filter": "/FlateDecode"}))
    else:
        form = copy.copy(contents)  # other pages may share the stream
        form.indirect_reference = None
    form.pop("/Matrix", None)
    return _form(form, shown, page.get("/Resources", {}))


def _footer(layout: _Layout, text: str) -> Any:
    """White margins around the page's own content, and the line of text."""
    frame = " ".join(
        f"{_written(left, bottom, right - left, top - bottom)} re"
        for left, bottom, right, top in (layout.bleed, layout.placed)
    )
    content = (
        f"1 g {frame} f* {_written(*layout.upright)} cm "
        f"0.2 g BT /F {_TYPE_SIZE} Tf {_INSET} {_BASELINE} Td ({text}) Tj ET"
    )
    font = {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}
    return _form(_stream(content.encode("ascii")), layout.bleed, {"Font": {"F": font}})


def _is_placed(mark: Any) -> bool:
    return isinstance(mark, dict) and len(_numbers(mark.get("/Rect"))) == 4


def _moved_mark(mark: Any, layout: _Layout) -> Any:
    """A copy, since pages may share an annotation. A viewer fits its appearance to its Rect."""
    moved = DictionaryObject(mark)
    for key in ("/Rect", "/QuadPoints", "/L", "/Vertices"):
        if key in mark:
            moved[NameObject(key)] = _object(layout.moved(mark[key]))
    if "/InkList" in mark and isinstance(strokes := mark["/InkList"], list):
        moved[NameObject("/InkList")] = _object([layout.moved(each) for each in strokes])
    return moved


def _numbers(array: Any) -> list[float]:
    """An upload may hold anything where numbers belong."""
    array = array.get_object() if isinstance(array, PdfObject) else array
    items = array if isinstance(array, list | tuple) else ()
    values = (each.get_object() if isinstance(each, PdfObject) else each for each in items)
    return [float(each) for each in values if isinstance(each, int | float)]


def _rectangle(corners: Any) -> Rectangle:
    x1, y1, x2, y2 = _numbers(corners)
    return min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)


def _overlap(one: Rectangle, other: Rectangle) -> Rectangle | None:
    left, bottom = max(one[0], other[0]), max(one[1], other[1])
    right, top = min(one[2], other[2]), min(one[3], other[3])
    return (left, bottom, right, top) if left < right and bottom < top else None


def _written(*numbers: float) -> str:
    return " ".join(f"{each:.6f}" for each in numbers)


def _stream(content: bytes) -> Any:
    stream = DecodedStreamObject()
    stream.set_data(content)
    return stream


def _form(stream: Any, box: Rectangle, resources: Any) -> Any:
    entries = {"Type": "/XObject", "Subtype": "/Form", "BBox": box, "Resources": resources}
    stream.update(_object(entries))
    return stream


def _object(value: Any) -> Any:
    """The PDF object for a Python value, in which a string is a name."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{k}"): _object(v) for k, v in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(_object, value))
    return NameObject(value) if isinstance(value, str) else FloatObject(value)
