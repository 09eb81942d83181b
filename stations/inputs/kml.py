"""The placemarks of a KML document, as the features of a GeoJSON file would be read."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException, sax  # type: ignore[import-untyped]

from .geojson import Feature, Part, part_of
from .parsers.base import ParseError, quote

_MAX_ELEMENTS, _MAX_DEPTH = 600_000, 60


class _Tree(ContentHandler):
    """Reads without namespaces: programs use several for KML, and leave prefixes undeclared."""

    def __init__(self) -> None:
        super().__init__()
        self.builder, self.count, self.depth = TreeBuilder(), 0, 0

    def startElement(self, name: str, attrs: Any) -> None:
        self.count, self.depth = self.count + 1, self.depth + 1
        if self.count > _MAX_ELEMENTS or self.depth > _MAX_DEPTH:
            raise ParseError("This KML holds too much. Save only the shapes near the site.")
        self.builder.start(name.rpartition(":")[2], dict(attrs))

    def endElement(self, name: str) -> None:
        self.depth -= 1
        self.builder.end(name.rpartition(":")[2])

    def characters(self, content: str) -> None:
        self.builder.data(content)


def read_placemarks(text: str) -> tuple[list[Feature], list[tuple[str, str]]]:
    """The placemarks of every folder, and each link's name and address. No link is followed.

    Raises ParseError.
    """
    tree = _Tree()
    try:
        # The text is decoded already, whatever its declaration says.
        sax.parseString(re.sub(r"^\s*<\?xml[^>]*>", "", text).encode(), tree)
    except SAXParseException as error:
        raise ParseError(
            f"This is not well-formed KML: {error.getMessage()} at line {error.getLineNumber()}. "
            "Save it again from Google Earth or QGIS."
        ) from None
    except DefusedXmlException:
        raise ParseError(
            "This file declares XML entities or a DTD. Save it again as plain KML."
        ) from None
    root = tree.builder.close()
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise ParseError(f"This is XML of the kind {quote(root.tag)}. Save it as KML or GeoJSON.")
    features = [
        Feature(_properties(each), list(_parts(each)), each.find(".//Model") is not None)
        for each in root.iter("Placemark")
    ]
    links = [(each, (each.findtext("*/href") or "").strip()) for each in root.iter("NetworkLink")]
    return features, [(each.findtext("name") or address, address) for each, address in links]


def _properties(placemark: Element) -> dict[str, Any]:
    # Google Earth and My Maps write attributes as Data, and QGIS as SimpleData.
    given = [(each.get("name"), each.findtext("value")) for each in placemark.iter("Data")]
    given += [(each.get("name"), each.text) for each in placemark.iter("SimpleData")]
    given.append(("name", placemark.findtext("name")))
    found: dict[str, Any] = {k.casefold(): v.strip() for k, v in given if k and v and v.strip()}
    for geometry in _geometries(placemark):
        # In the default mode, clampToGround, an altitude means nothing.
        mode = (geometry.findtext("altitudeMode") or "").strip()
        altitudes = [each[2] for each in _positions(geometry) if len(each) > 2]
        if altitudes and mode in ("relativeToGround", "absolute"):
            found[mode] = max([*altitudes, found.get(mode, altitudes[0])])
    return found


def _geometries(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag == "MultiGeometry":
            yield from _geometries(child)
        elif child.tag in ("Point", "LineString", "LinearRing", "Polygon"):
            yield child


def _parts(placemark: Element) -> Iterator[Part]:
    for geometry in _geometries(placemark):
        if positions := _positions(geometry):
            shape = {"Point": "point", "LineString": "line"}.get(geometry.tag, "outline")
            has_holes = geometry.find("innerBoundaryIs//coordinates") is not None
            yield part_of(shape, positions[:1] if shape == "point" else positions, has_holes)


def _positions(geometry: Element) -> list[list[float]]:
    path = "outerBoundaryIs//coordinates" if geometry.tag == "Polygon" else "coordinates"
    # The standard allows no space beside a comma, but files have them.
    text = re.sub(" ?, ?", ",", " ".join((geometry.findtext(path) or "").split()))
    positions = []
    for each in text.split():
        try:
            numbers = [float(number) for number in each.strip(",").split(",")]
        except ValueError:
            numbers = []
        if len(numbers) not in (2, 3):
            raise ParseError(f"{quote(each)} is not a longitude, a latitude and an altitude.")
        positions.append(numbers)
    return positions
