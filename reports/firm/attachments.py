"""An uploaded PDF, reduced to what its pages show: no script, link, form or embedded file."""

import io
import zlib
from collections.abc import Iterator
from typing import Any

from pypdf import PdfReader, PdfWriter, errors
from pypdf.generic import DictionaryObject, NameObject, StreamObject

from .annotations import entry, inherited, items, shown_annotations
from .binding import Attachment, append
from .uploads import REPRINT, Cleaned, UploadError

MAX_PAGES = 100
_MAX_OBJECTS = 50_000
_MAX_UNPACKED_BYTES = 1000 * 2**20
_MAX_IMAGE_PIXELS = 200 * 10**6
_PIECE = 2**22

_PAGE_KEYS = "/Type /MediaBox /CropBox /Rotate /UserUnit /Resources /Contents /Group /Annots"
_LEFT_BEHIND = ("/Metadata", "/PieceInfo", "/AF", "/StructParent")
_ACTIVE_KEYS = {"/JS", "/JavaScript", "/AA", "/OpenAction", "/EF", "/XFA"}

_DAMAGED = f"This PDF is damaged or cut short. {REPRINT}"
_PROTECTED = f"This PDF needs a password or a certificate to open. {REPRINT}"
_TOO_LARGE = f"This PDF unpacks to far more than a document needs. {REPRINT}"


def clean_pdf(data: bytes) -> Cleaned:
    try:
        reader = PdfReader(io.BytesIO(data))
        _check(reader)
        warnings = tuple(_warnings(reader))
        writer = PdfWriter()
        for page in reader.pages:
            _reduce(page, entry(reader.root_object, "/AcroForm"))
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
    return Cleaned(file.getvalue(), len(writer.pages), warnings)


def _check(reader: Any) -> None:
    # A file with only an owner's password opens with an empty one, as in any viewer.
    if reader.is_encrypted and not reader.decrypt(""):
        raise UploadError(_PROTECTED)
    if sum(map(len, reader.xref.values())) + len(reader.xref_objStm) > _MAX_OBJECTS:
        raise UploadError(_TOO_LARGE)
    if entry(reader.root_object, "/Collection") is not None:
        raise UploadError(
            "This PDF is a portfolio: a cover page with other files inside it. "
            "Save each of those as a PDF of its own, and attach them."
        )
    if (pages := len(reader.pages)) > MAX_PAGES:
        raise UploadError(f"This PDF has {pages:,} pages. Attach no more than {MAX_PAGES} of them.")
    if not pages:
        raise UploadError(_DAMAGED)
    root = reader.root_object
    # The pages alone would not look as the file does.
    layers = entry(root, "/OCProperties", "/D")
    if entry(layers, "/OFF") or entry(layers, "/BaseState") == "/OFF":
        raise UploadError(f"This PDF has hidden layers. {REPRINT}")
    if getattr(entry(root, "/NeedsRendering"), "value", False):
        raise UploadError(f"This PDF is a form that a script draws. {REPRINT}")


def _warnings(reader: Any) -> Iterator[str]:
    root = reader.root_object
    marks = [mark for page in reader.pages for mark in items(entry(page, "/Annots"))]
    if _is_signed([*marks, *items(entry(root, "/AcroForm", "/Fields"))]):
        yield (
            "This PDF’s digital signature does not carry over to the exhibit. "
            "If the signature must be verifiable, file the original too."
        )
    files = entry(root, "/Names", "/EmbeddedFiles")
    if (
        entry(files, "/Names")
        or entry(files, "/Kids")
        or any(entry(each, "/AF") for each in (root, *reader.pages))
        or any(entry(mark, "/Subtype") == "/FileAttachment" for mark in marks)
    ):
        yield (
            "The files that are embedded in this PDF are left out of the exhibit. "
            "Attach separately any that it needs."
        )


def _is_signed(fields: list[Any]) -> bool:
    """An invisible signature may be on no page, so this searches the form's tree too."""
    seen = set()
    while fields:
        field = fields.pop()
        if isinstance(field, DictionaryObject) and id(field) not in seen:
            seen.add(id(field))
            if inherited(field, "/FT") == "/Sig" and inherited(field, "/V"):
                return True
            fields += items(entry(field, "/Kids"))
    return False


def _reduce(page: Any, form: Any) -> None:
    page[NameObject("/Annots")] = shown_annotations(page, form)
    for key in set(page).difference(_PAGE_KEYS.split()):
        del page[key]


def _inspect(copy: Any) -> None:
    """Checks every kept object for scripts, files and size, since a resource can name anything."""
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
                raise UploadError(f"This PDF has a script or a file inside its pages. {REPRINT}")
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
    is_image = entry(stream, "/Subtype") == "/Image"
    if is_image and stream["/Width"] * stream["/Height"] > _MAX_IMAGE_PIXELS:
        raise UploadError(_TOO_LARGE)
    filters = entry(stream, "/Filter") or []
    filters = filters if isinstance(filters, list) else [filters]
    if filters == ["/FlateDecode"]:
        # pypdf would pass over damage, and hold all of a large scan in memory.
        size = _inflated_size(stream._data, room if is_image else room // 10)
        if not is_image and size > room // 10:
            raise UploadError(_TOO_LARGE)
        return size
    if {"/JBIG2Decode", "/CCITTFaxDecode"}.intersection(filters):
        return 0  # a scan, whose size the limit on pixels already bounds
    return len(stream.get_data())


def _inflated_size(data: bytes, most: int) -> int:
    inflater, size = zlib.decompressobj(), 0
    while data and size <= most and not inflater.eof:
        size += len(inflater.decompress(data, _PIECE))
        data = inflater.unconsumed_tail
    return size
