"""Keeps the annotations and form fields that a viewer shows, or refuses the PDF."""

from typing import Any

from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    NameObject,
    NullObject,
    NumberObject,
    StreamObject,
)

from .uploads import REPRINT, UploadError

_KEYS = (
    "/Type /Subtype /Rect /AP /F /C /IC /CA /BM /BS /BE /RD /Border /Name /Contents /DA /Q "
    "/QuadPoints /InkList /L /LE /Vertices"
)
# Viewers, and PDFium for the Word file, draw these from their entries.
_SELF_DRAWN = "/Text /Square /Circle /Highlight /Underline /Squiggly /StrikeOut /Ink"
# Without a stored appearance, each viewer draws these in its own way or not at all.
_NEED_APPEARANCE = {
    "/Stamp": "a stamp",
    "/FreeText": "a text box",
    "/Line": "a line or arrow",
    "/Polygon": "a polygon",
    "/PolyLine": "a line or arrow",
    "/Caret": "an insertion mark",
    "/Watermark": "a watermark",
    "/Redact": "a redaction mark",
}
_HIDDEN, _PRINT, _NO_VIEW = 2, 4, 32  # an annotation's flags
_PUSH_BUTTON, _COMBO_BOX = 1 << 16, 1 << 17  # a field's flags
_MAX_FIELD_BYTES = 200_000  # of an appearance whose text is read
_STALE = f"This form’s pages may not show the values that were entered. {REPRINT}"


def entry(dictionary: Any, *keys: str) -> Any:
    """Follows the keys and any references, to a value or None."""
    for key in keys:
        is_there = isinstance(dictionary, dict) and key in dictionary
        dictionary = dictionary[key] if is_there else None
    return None if isinstance(dictionary, NullObject) else dictionary


def items(array: Any) -> list[Any]:
    return [each.get_object() for each in array] if isinstance(array, list) else []


def shown_annotations(page: Any, form: Any) -> Any:
    """Copies of the visible annotations, set to print, without actions. `form` is the AcroForm."""
    kept = ArrayObject()
    for mark in items(entry(page, "/Annots")):
        kind, flags = entry(mark, "/Subtype"), int(entry(mark, "/F") or 0)
        if not kind or kind == "/Popup" or flags & (_HIDDEN | _NO_VIEW):
            continue
        look = _appearance(mark)
        copy = DictionaryObject({key: mark.raw_get(key) for key in mark if key in _KEYS.split()})
        if kind == "/Widget":
            if not _has_area(mark):
                continue
            if look is not None and "/Resources" not in look and entry(form, "/DR"):
                look[NameObject("/Resources")] = form.raw_get("/DR")
            if not _shows_its_value(page, mark, look, form):
                raise UploadError(_STALE)
        if look is not None:
            copy[NameObject("/AP")] = DictionaryObject({NameObject("/N"): look.indirect_reference})
            if kind not in _SELF_DRAWN.split() and kind not in _NEED_APPEARANCE:
                copy[NameObject("/Subtype")] = NameObject("/Stamp")  # a field, a link or a movie
        elif kind in _NEED_APPEARANCE:
            what = _NEED_APPEARANCE[kind]
            raise UploadError(f"This PDF has {what} that each viewer draws differently. {REPRINT}")
        elif kind in _SELF_DRAWN.split():
            copy.pop("/AP", None)
        elif kind == "/Widget" and not entry(mark, "/AP") and entry(mark, "/MK", "/BC"):
            _make_empty_box(copy, mark["/MK"])
        else:
            continue
        copy[NameObject("/F")] = NumberObject(flags | _PRINT)
        kept.append(copy)
    return kept


def _appearance(mark: Any) -> Any:
    """The stream that draws it in its present state, or None."""
    look = entry(mark, "/AP", "/N")
    if not isinstance(look, StreamObject):
        look = entry(look, entry(mark, "/AS") or "/Off")
    return look if isinstance(look, StreamObject) else None


def _has_area(mark: Any) -> bool:
    corners = items(entry(mark, "/Rect"))
    return len(corners) == 4 and corners[0] != corners[2] and corners[1] != corners[3]


def _make_empty_box(copy: Any, colors: Any) -> None:
    copy[NameObject("/Subtype")] = NameObject("/Square")
    copy[NameObject("/C")] = colors["/BC"]
    if fill := entry(colors, "/BG"):
        copy[NameObject("/IC")] = fill


def inherited(field: Any, key: str) -> Any:
    value = field.get_inherited(key)
    return None if isinstance(value, NullObject) else value


def _shows_its_value(page: Any, widget: Any, look: Any, form: Any) -> bool:
    kind, value = inherited(widget, "/FT"), inherited(widget, "/V")
    flags = int(inherited(widget, "/Ff") or 0)
    # With this flag, a viewer draws each field anew from its value.
    is_redrawn = getattr(entry(form, "/NeedAppearances"), "value", False)
    if kind == "/Sig" or flags & _PUSH_BUTTON or (value is None and not is_redrawn):
        return True
    if kind == "/Btn":
        return _shows_its_state(widget, f"/{str(value or 'Off').removeprefix('/')}")
    if look is None:
        return not value
    if kind == "/Ch" and not flags & _COMBO_BOX:
        return not is_redrawn  # a list shows its choice by a color, which cannot be read back
    if not is_redrawn and entry(inherited(widget, "/AA"), "/F"):
        return True  # a script formatted the value, as 1,200.00 for 1200
    if len(look.get_data()) > _MAX_FIELD_BYTES:
        return False
    return "".join(page.extract_xform_text(look).split()) == "".join(_text(widget, value).split())


def _shows_its_state(widget: Any, value: str) -> bool:
    """A check box or radio button is on if the field's value names one of its appearances."""

    def has_it(button: Any) -> bool:
        return isinstance(entry(button, "/AP", "/N", value), StreamObject)

    state = entry(widget, "/AS") or "/Off"
    if value == "/Off" or has_it(widget):
        return bool(state == value)
    return state == "/Off" and any(map(has_it, items(entry(widget, "/Parent", "/Kids"))))


def _text(widget: Any, value: Any) -> str:
    """An option can be a pair: the value that is stored, and the text that is shown."""
    if isinstance(value, list):
        return "".join(_text(widget, each) for each in items(value))
    pairs = [items(each) for each in items(inherited(widget, "/Opt"))]
    shown = next((pair[-1] for pair in pairs if pair and pair[0] == value), value)
    return "" if shown is None else str(shown)
