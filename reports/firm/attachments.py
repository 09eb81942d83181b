"""An uploaded PDF, reduced to what its pages show: no script, link, form or embedded file."""

import io
import zlib
from typing import Any

from .binding import Attachment, append
from .uploads import UploadError

MAX_PAGES = 100
_MAX_OBJECTS = 50_000
_MAX_UNPACKED_BYTES = 1000 * 2**20
_MAX_IMAGE_PIXELS = 200 * 10**6
_PIECE = 2**22

_PAGE_KEYS = "/Type /MediaBox /CropBox /Rotate /UserUnit /Resources /Contents /Group /Annots"
# What draws a stamp, a highlight or a filled-in box.
_MARK_KEYS = (
    "/Type /Subtype /Rect /AP /AS /F /C /IC /CA /BS /Border /Contents /DA /Q /QuadPoints "
    "/InkList /L /LE /Vertices"
)
_MARKS = (
    "/Text /FreeText /Line /Square /Circle /Polygon /PolyLine /Highlight /Underline /Squiggly "
    "/StrikeOut /Stamp /Caret /Ink /Watermark /Redact /Widget"
)
_LEFT_BEHIND = ("/Metadata", "/PieceInfo", "/AF", "/StructParent")
_ACTIVE_KEYS = {"/JS", "/JavaScript", "/AA", "/OpenAction", "/EF", "/XFA"}

_REPRINT = "Print it to a new PDF, and attach that."
_DAMAGED = f"This PDF is damaged or cut short. {_REPRINT}"
_PROTECTED = f"This PDF needs a password or a certificate to open. {_REPRINT}"
_TOO_LARGE = f"This PDF unpacks to far more than a document needs. {_REPRINT}"


def clean_pdf(data: bytes) -> tuple[bytes, int]:
    """The copy to keep, and its number of pages."""
    from pypdf import PdfReader, PdfWriter, errors

    try:
        reader = PdfReader(io.BytesIO(data))
        _check(reader)
        writer = PdfWriter()
        for page in reader.pages:
            _reduce(page)
            writer.add_page(page, excluded_keys=_LEFT_BEHIND)
        writer.metadata = None
        file = io.BytesIO()
        writer.write(file)
        _inspect(PdfReader(file))
        # A file that cannot be appended must fail now, and not at each download.
        append(PdfWriter(), Attachment("A", "", len(writer.pages), file.getvalue()), None)
    except UploadError:
        raise
    except (errors.DependencyError, NotImplementedError):  # for a cipher or a filter
        raise UploadError(_PROTECTED if b"/Encrypt" in data else _DAMAGED) from None
    except errors.LimitReachedError:
        raise UploadError(_TOO_LARGE) from None
    except Exception:  # a malformed file can make the reader raise anything
        raise UploadError(_DAMAGED) from None
    return file.getvalue(), len(writer.pages)


def _check(reader: Any) -> None:
    # A file with only an owner's password opens with an empty one, as in any viewer.
    if reader.is_encrypted and not reader.decrypt(""):
        raise UploadError(_PROTECTED)
    if sum(map(len, reader.xref.values())) + len(reader.xref_objStm) > _MAX_OBJECTS:
        raise UploadError(_TOO_LARGE)
    if (pages := len(reader.pages)) > MAX_PAGES:
        raise UploadError(f"This PDF has {pages:,} pages. Attach no more than {MAX_PAGES} of them.")
    if not pages:
        raise UploadError(_DAMAGED)
    root = reader.root_object
    # The pages alone would not look as the file does.
    layers = _entry(_entry(root, "/OCProperties"), "/D")
    if _entry(layers, "/OFF") or _entry(layers, "/BaseState") == "/OFF":
        raise UploadError(f"This PDF has hidden layers. {_REPRINT}")
    if getattr(_entry(root, "/NeedsRendering"), "value", False):
        raise UploadError(f"This PDF is a form that a script draws. {_REPRINT}")


def _entry(dictionary: Any, key: str) -> Any:
    """Unlike get(), indexing follows a reference."""
    return dictionary[key] if isinstance(dictionary, dict) and key in dictionary else None


def _keep_only(dictionary: Any, keys: str) -> None:
    for key in set(dictionary).difference(keys.split()):
        del dictionary[key]


def _reduce(page: Any) -> None:
    from pypdf.generic import ArrayObject, NameObject

    marks, given = ArrayObject(), _entry(page, "/Annots")
    for reference in given if isinstance(given, list) else ():
        mark = reference.get_object()
        if _entry(mark, "/Subtype") not in _MARKS.split():
            continue
        if mark["/Subtype"] == "/Widget":
            if "/AP" not in mark:
                if _entry(mark, "/V") or _entry(_entry(mark, "/Parent"), "/V"):
                    raise UploadError(f"This form’s entries are not on its pages. {_REPRINT}")
                continue
            mark[NameObject("/Subtype")] = NameObject("/Stamp")
        _keep_only(mark, _MARK_KEYS)
        marks.append(reference)
    page[NameObject("/Annots")] = marks
    _keep_only(page, _PAGE_KEYS)


def _inspect(copy: Any) -> None:
    """Goes through all that was kept, since a resource can refer to anything."""
    from pypdf.generic import StreamObject

    if any(_lacks_its_content(page) for page in copy.pages):
        raise UploadError(_DAMAGED)
    room = _MAX_UNPACKED_BYTES
    waiting = [copy.get_object(number) for number in copy.xref[0]]
    while waiting:
        each = waiting.pop()
        if isinstance(each, list):
            waiting += each
        elif isinstance(each, dict):
            if _ACTIVE_KEYS.intersection(each):
                raise UploadError(f"This PDF has a script or a file inside its pages. {_REPRINT}")
            waiting += dict.values(each)
        if isinstance(each, StreamObject):
            room -= _unpacked_size(each, room)
            if room < 0:
                raise UploadError(_TOO_LARGE)


def _lacks_its_content(page: Any) -> bool:
    if not (page.cropbox.width and page.cropbox.height):
        return True
    if "/Contents" not in page:
        return False  # a blank page
    contents = page["/Contents"]
    streams = contents if isinstance(contents, list) else [contents]
    return not all(hasattr(each.get_object(), "get_data") for each in streams)


def _unpacked_size(stream: Any, room: int) -> int:
    is_image = _entry(stream, "/Subtype") == "/Image"
    if is_image and stream["/Width"] * stream["/Height"] > _MAX_IMAGE_PIXELS:
        raise UploadError(_TOO_LARGE)
    filters = _entry(stream, "/Filter") or []
    filters = filters if isinstance(filters, list) else [filters]
    if filters == ["/FlateDecode"]:
        # pypdf would pass over damage, and hold all of a large scan in memory.
        size = _inflated_size(stream._data, room if is_image else room // 10)
        if not is_image and size > room // 10:
            raise UploadError(_TOO_LARGE)
        return size
    if {"/JBIG2Decode", "/CCITTFaxDecode"}.intersection(filters):
        return 0  # a scan, which its pixels bound
    return len(stream.get_data())


def _inflated_size(data: bytes, most: int) -> int:
    inflater, size = zlib.decompressobj(), 0
    while data and size <= most and not inflater.eof:
        size += len(inflater.decompress(data, _PIECE))
        data = inflater.unconsumed_tail
    return size
