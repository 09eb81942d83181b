"""A Word file, read as plain XML."""

import io
import zipfile

from lxml import etree

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
}


class WordFile:
    def __init__(self, content):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        self.body = self.xml("word/document.xml")[0]

    def xml(self, name):
        return etree.fromstring(self.parts[name])

    def find(self, path, within=None):
        return (self.body if within is None else within).xpath(path, namespaces=NAMESPACES)

    def text_of(self, element):
        return "".join(self.find(".//w:t/text() | .//m:t/text()", element))

    def styled(self, style):
        return [self.text_of(p) for p in self.find(f".//w:p[w:pPr/w:pStyle/@w:val='{style}']")]

    @property
    def text(self):
        return " ".join(" ".join(map(self.text_of, self.find(".//w:p"))).split())
