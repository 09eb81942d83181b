"""KML and GeoJSON."""

import html
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from reports.documents.polygons import Point
from stations.display import formatting
from stations.exposure.rules.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED
from stations.exposure.site.sums import SiteResult
from stations.exposure.site.zones import zones_of
from stations.studied import StudiedStation

from .outlines import Feature, zone_rings

NAD27_WARNING = (
    "These coordinates are on NAD27 and are not converted. On a WGS84 map they can be off by "
    "100 m or more."
)
# Each style's color, as KML's BGR, and the opacity of its fill.
_KML_STYLES = {
    UNCONTROLLED: ("d47a1f", "55"),
    CONTROLLED: ("1c1cc8", "55"),
    "contour": ("4ad2f0", "22"),
    "place": ("ffffff", "00"),
}
_ZONE_NAMES = {
    "keep_out": "{tier} keep-out",
    "roof_keep_out": "{tier} keep-out on the roof",
    "site_keep_out": "the site’s keep-out",
    "site_roof_keep_out": "the site’s keep-out on the roof",
    "site_worker_keep_out": "the site’s keep-out for workers",
}


def _features(station: StudiedStation, site: SiteResult | None) -> Iterator[Feature]:
    """A station without coordinates has one feature, with no geometry."""
    values, result = station.values, station.result
    notes = [NAD27_WARNING] if values["datum"] == "NAD27" and result.position else []
    if not result.position:
        notes.append("This station has no coordinates, so it is not drawn.")
    elif station.stands_at_site:
        notes.append("Drawn at the site’s coordinates: the station has none of its own.")
    shared = {key: values[key] for key in ("site", "name", "call_sign", "status", "datum")}
    shared["note"] = " ".join(notes)
    point = result.position and (result.position[1], result.position[0])
    yield Feature(values["name"], {"kind": "antenna", **shared}, point=point)
    if not result.position:
        return
    for zone in zones_of(result, site):
        name = _ZONE_NAMES[zone.kind].format(tier=TIER_NAMES[zone.tier])
        yield Feature(
            f"{values['name']}: {name}, {formatting.meters_up(zone.reach_m)} m",
            {"kind": zone.kind, **shared, "tier": zone.tier, f"{zone.kind}_m": zone.reach_m}
            | ({"roof_height_m": result.mounting.roof_height_m} if "roof" in zone.kind else {}),
            polygons=[[ring] for ring in zone_rings(result.position, zone)],
            style=zone.tier,
        )


def _folders(
    stations: Iterable[StudiedStation], site: SiteResult | None
) -> Iterator[tuple[str, Iterable[Feature]]]:
    """Each station's features and then, for one site, its contours and places."""
    seen = []
    for station in stations:
        seen += [station] if site else []
        yield f"{station.values['name']} at {station.values['site']}", _features(station, site)
    # The sum would be arbitrary if any antenna had no coordinates.
    if site and seen and all(station.result.position for station in seen):
        from .site_features import contour_features, place_features  # NumPy is slow to import

        note = NAD27_WARNING if seen[0].values["datum"] == "NAD27" else ""
        yield "Summed exposure", contour_features(seen, note)
        if site.places:
            yield "Places", place_features(seen, site.places, note)


def geojson(
    title: str, stations: Iterable[StudiedStation], site: SiteResult | None = None
) -> bytes:
    features = (
        json.dumps({"type": "Feature", "properties": each.properties, "geometry": _geometry(each)})
        for _, folder in _folders(stations, site)
        for each in folder
    )
    # Joined as text, so that a large view's rings are never all in memory as objects.
    listed = ",\n".join(features)
    return (
        f'{{"type": "FeatureCollection", "name": {json.dumps(title)}, "features": [\n{listed}]}}\n'
    ).encode()


def _geometry(feature: Feature) -> dict[str, Any] | None:
    if feature.line:
        return {"type": "LineString", "coordinates": feature.line}
    if not feature.polygons:
        return {"type": "Point", "coordinates": feature.point} if feature.point else None
    if len(feature.polygons) == 1:
        return {"type": "Polygon", "coordinates": feature.polygons[0]}
    return {"type": "MultiPolygon", "coordinates": feature.polygons}


def kml(title: str, stations: Iterable[StudiedStation], site: SiteResult | None = None) -> bytes:
    parts = [_leaf(None, "name", title), *map(_style, _KML_STYLES)]
    folders = (_folder(*each) for each in _folders(stations, site))
    body = b"\n".join(tostring(part) for group in (parts, folders) for part in group)
    return (
        b'<?xml version="1.0" encoding="UTF-8"?>\n'
        b'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n%b\n</Document></kml>\n' % body
    )


def _leaf(parent: Element | None, tag: str, text: str) -> Element:
    element = Element(tag) if parent is None else SubElement(parent, tag)
    element.text = text
    return element


def _style(name: str) -> Element:
    style, (color, opacity) = Element("Style", id=name), _KML_STYLES[name]
    line = SubElement(style, "LineStyle")
    _leaf(line, "color", f"ff{color}")
    _leaf(line, "width", "2")
    _leaf(SubElement(style, "PolyStyle"), "color", opacity + color)
    return style


def _folder(name: str, features: Iterable[Feature]) -> Element:
    folder = Element("Folder")
    _leaf(folder, "name", name)
    for feature in features:
        mark = SubElement(folder, "Placemark")
        _leaf(mark, "name", feature.title)
        # Viewers read a description as HTML.
        text = f"At {feature.properties['site']}. {feature.properties['note']}"
        _leaf(mark, "description", html.escape(text.strip(), quote=False))
        if feature.style:
            _leaf(mark, "styleUrl", f"#{feature.style}")
        _data(mark, feature.properties)
        if feature.point:
            _leaf(SubElement(mark, "Point"), "coordinates", _coordinates([feature.point]))
        if feature.line:
            _leaf(SubElement(mark, "LineString"), "coordinates", _coordinates(feature.line))
        parent = SubElement(mark, "MultiGeometry") if len(feature.polygons) > 1 else mark
        for rings in feature.polygons:
            polygon = SubElement(parent, "Polygon")
            for index, ring in enumerate(rings):
                boundary = SubElement(polygon, "innerBoundaryIs" if index else "outerBoundaryIs")
                _leaf(SubElement(boundary, "LinearRing"), "coordinates", _coordinates(ring))
    return folder


def _data(mark: Element, properties: dict[str, Any]) -> None:
    """What an import needs to tell a place from a result, and to restore it."""
    given = {key: properties.get(key) for key in ("kind", "site", "datum")}
    if given["kind"] == "place":
        given |= {key: properties[key] for key in ("place_kind", "height_m")}
        given["place_name"] = properties["name"]
    data = SubElement(mark, "ExtendedData")
    for name, value in given.items():
        text = html.escape(str(value), quote=False)  # viewers read this as HTML too
        _leaf(SubElement(data, "Data", name=name), "value", text)


def _coordinates(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.9f},{y:.9f}" for x, y in points)


FORMATS = {
    "kml": (kml, "application/vnd.google-earth.kml+xml"),
    "geojson": (geojson, "application/geo+json"),
}
