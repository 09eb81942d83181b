"""The zipped XML that .xlsx, .ods and .docx files are."""

import codecs
import io
import re
import zipfile
from xml.etree.ElementTree import Element, fromstring

from stations.sheets.cells import FileError

MAX_UNPACKED_BYTES = 200 * 1024 * 1024


class Package:
    def __init__(self, content: bytes, most_bytes: int = MAX_UNPACKED_BYTES) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        parts = self._archive.infolist()
        if sum(part.file_size for part in parts) > most_bytes:
            size = f"{most_bytes // 2**20} MB"
            raise FileError(f"The file unpacks to over {size}. Split it into smaller ones.")
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in parts}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        """In UTF-8, and without a document type, so that no entity can be declared."""
        xml = self._archive.read(self._parts[name.lower()])
        if xml.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            xml = re.sub(r"^<\?xml.*?\?>", "", xml.decode("utf-16")).encode()
        if b"<!DOCTYPE" in xml or b"\0" in xml[:100]:
            raise ValueError("A workbook's parts have no document type.")
        return xml

    def tree(self, name: str) -> Element:
        return fromstring(self.read(name))


class Part:
    """A large part, whose pieces are found as bytes and parsed only when they are wanted.

    A workbook can have a million empty rows with a format, which no XML parser passes quickly.
    """

    def __init__(self, xml: bytes) -> None:
        root = re.search(rb"<([\w:.-]+)[^>]*>", xml)
        if not root:
            raise ValueError("No root element.")
        self.xml, self.root_name = xml, root[1]
        self._open, self._close = root[0], b"</" + root[1] + b">"

    def parse(self, piece: bytes) -> Element:
        """The root, holding only this piece."""
        return fromstring(self._open + piece + self._close)


def local(tag: str) -> str:
    """Without its namespace."""
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}
