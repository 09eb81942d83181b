"""Figures and photographs. A drawing is an SVG, with a PNG for programs that cannot show one."""

import base64
import copy
import io
from xml.etree import ElementTree

import resvg_py
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import qn
from docx.oxml.parser import parse_xml
from docx.oxml.shape import CT_Inline
from docx.shared import Pt
from PIL import Image

from reports.documents.pdf.fonts import FAMILY, FONT_FOLDER, has_glyphs

from .markup import Element, run, tag
from .source import Node, points

DOTS_PER_INCH = 300
TALLEST_PT = 600  # leaves room on the page for a caption

_SVG = "http://www.w3.org/2000/svg"
_FONTS = [str(FONT_FOLDER / f"SourceSansPro-{face}.ttf") for face in ("Regular", "Semibold", "It")]
_EMBEDDED = {"data:image/png;base64": "png", "data:image/jpeg;base64": "jpeg"}
_SVG_EXTENSION = (
    '<a:extLst xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">'
    '<a:ext uri="{96DAC541-7B7A-43D3-8B79-37D633B846F1}">'
    '<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main"/>'
    "</a:ext></a:extLst>"
)


class Pictures:
    """Stores each picture once. python-docx's own way searches the whole file for each."""

    def __init__(self, document: Part) -> None:
        self._document = document
        self._stored: dict[bytes, str] = {}
        self._drawn: dict[tuple[bytes, int], bytes] = {}
        self._count = 0

    def run(self, node: Node, room_pt: float) -> Element:
        description = node.attributes.get("alt") or node.attributes.get("aria-label", "")
        width, height = size_of(node, room_pt)
        if not width:
            return run(description)
        svg = _svg(node, "Calibri", width, height) if node.tag == "svg" else None
        content, kind = (self._png(node, width, height), "png") if svg else _embedded(node)
        self._count += 1
        inline: Element = CT_Inline.new_pic_inline(
            self._count, self._store(content, kind), f"picture.{kind}", Pt(width), Pt(height)
        )
        inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        inline.docPr.set("descr", description)
        if svg:
            extension: Element = parse_xml(_SVG_EXTENSION)
            extension[0][0].set(qn("r:embed"), self._store(svg, "svg+xml"))
            next(inline.iter(qn("a:blip"))).append(extension)
        return tag("w:r", tag("w:drawing", inline))

    def _png(self, node: Node, width: float, height: float) -> bytes:
        svg, dots = _svg(node, "Source Sans Pro", width, height), round(width / 72 * DOTS_PER_INCH)
        if (svg, dots) not in self._drawn:
            self._drawn[svg, dots] = resvg_py.svg_to_bytes(
                svg_string=svg.decode(),
                width=dots,
                background="#fff",
                font_files=_FONTS,
                font_family="Source Sans Pro",
                skip_system_fonts=has_glyphs("".join(node.element.itertext())),
            )
        return self._drawn[svg, dots]

    def _store(self, content: bytes, kind: str) -> str:
        if content not in self._stored:
            self._stored[content] = name = f"picture{len(self._stored) + 1}"
            path = PackURI(f"/word/media/{name}.{kind.removesuffix('+xml')}")
            part = Part(path, f"image/{kind}", content, self._document.package)
            self._document.rels.add_relationship(RELATIONSHIP_TYPE.IMAGE, part, name)
        return self._stored[content]


def size_of(node: Node, room_pt: float) -> tuple[float, float]:
    """The picture's size in points, as in the PDF, or (0, 0) if it is not embedded."""
    width, height = _own_size(node)
    if not width or not height:
        return 0, 0
    given = node.points("width", room_pt) / width or node.points("height") / height
    fills = room_pt / width if node.tag == "svg" and "width" not in node.attributes else 1
    scale = min(
        given or fills,
        min(node.points("max-width", room_pt) or room_pt, room_pt) / width,
        (node.points("max-height") or TALLEST_PT) / height,
    )
    return width * scale, height * scale


def _own_size(node: Node) -> tuple[float, float]:
    width, height = (points(node.attributes.get(side, "")) for side in ("width", "height"))
    if node.tag == "svg":
        box = node.attributes.get("viewBox", "0 0 0 0").split()
        return (width, height) if width and height else (float(box[2]), float(box[3]))
    if node.attributes.get("src", "").partition(",")[0] not in _EMBEDDED:
        return 0, 0
    if width and height:
        return width, height
    with Image.open(io.BytesIO(_embedded(node)[0])) as image:
        scale = width / image.width or height / image.height or points("1px")
        return image.width * scale, image.height * scale


def _embedded(node: Node) -> tuple[bytes, str]:
    kind, _, content = node.attributes["src"].partition(",")
    return base64.b64decode(content), _EMBEDDED[kind]


def _svg(node: Node, font: str, width_pt: float, height_pt: float) -> bytes:
    """As a file of its own, with its text in this font."""
    root = copy.deepcopy(node.element)
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        if element.get("font-family") == FAMILY:
            element.set("font-family", font)
    root.tail = None
    root.attrib = {
        "xmlns": _SVG,
        "viewBox": root.get("viewBox") or f"0 0 {root.get('width')} {root.get('height')}",
        "width": f"{width_pt / points('1px'):.2f}",
        "height": f"{height_pt / points('1px'):.2f}",
    }
    return ElementTree.tostring(root, encoding="unicode").encode()
