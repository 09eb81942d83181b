"""KML and GeoJSON."""

import html
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from reports.polygons import Point
from stations.display import formatting
from stations.exposure.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED
from stations.exposure.site import SiteResult
from stations.exposure.zones import zones_of
from stations.studied import StudiedStation

from .outlines import Ring, zone_rings

NAD27_WARNING = (
    "These coordinates are on NAD27 and are not converted. On a WGS84 map they can be off by "
    "100 m or more."
)
_KML_COLORS = {UNCONTROLLED: "d47a1f", CONTROLLED: "1c1cc8"}  # blue and red, as KML's BGR
_ZONE_NAMES = {
    "keep_out": "{tier} keep-out",
    "roof_keep_out": "{tier} keep-out on the roof",
    "site_keep_out": "the site’s keep-out",
    "site_roof_keep_out": "the site’s keep-out on the roof",
}


@dataclass(frozen=True)
class Feature:
    title: str
    properties: dict[str, Any]
    point: Point | None = None
    rings: list[Ring] | None = None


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
            rings=zone_rings(result.position, zone),
        )


def geojson(
    title: str, stations: Iterable[StudiedStation], site: SiteResult | None = None
) -> bytes:
    features = (
        json.dumps({"type": "Feature", "properties": each.properties, "geometry": _geometry(each)})
        for station in stations
        for each in _features(station, site)
    )
    # Joined as text, so that a large view's rings are never all in memory as objects.
    listed = ",\n".join(features)
    return (
        f'{{"type": "FeatureCollection", "name": {json.dumps(title)}, "features": [\n{listed}]}}\n'
    ).encode()


def _geometry(feature: Feature) -> dict[str, Any] | None:
    if not feature.rings:
        return {"type": "Point", "coordinates": feature.point} if feature.point else None
    if len(feature.rings) == 1:
        return {"type": "Polygon", "coordinates": feature.rings}
    return {"type": "MultiPolygon", "coordinates": [[ring] for ring in feature.rings]}


def kml(title: str, stations: Iterable[StudiedStation], site: SiteResult | None = None) -> bytes:
    parts = [_leaf(None, "name", title), *map(_style, _KML_COLORS)]
    body = b"\n".join(
        [*(tostring(part) for part in parts), *(tostring(_folder(each, site)) for each in stations)]
    )
    return (
        b'<?xml version="1.0" encoding="UTF-8"?>\n'
        b'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n%b\n</Document></kml>\n' % body
    )


def _leaf(parent: Element | None, tag: str, text: str) -> Element:
    element = Element(tag) if parent is None else SubElement(parent, tag)
    element.text = text
    return element


def _style(tier: str) -> Element:
    style = Element("Style", id=tier)
    line = SubElement(style, "LineStyle")
    _leaf(line, "color", f"ff{_KML_COLORS[tier]}")
    _leaf(line, "width", "2")
    _leaf(SubElement(style, "PolyStyle"), "color", f"55{_KML_COLORS[tier]}")
    return style


def _folder(station: StudiedStation, site: SiteResult | None) -> Element:
    folder = Element("Folder")
    _leaf(folder, "name", f"{station.values['name']} at {station.values['site']}")
    for feature in _features(station, site):
        mark = SubElement(folder, "Placemark")
        _leaf(mark, "name", feature.title)
        # Viewers read a description as HTML.
        text = f"At {feature.properties['site']}. {feature.properties['note']}"
        _leaf(mark, "description", html.escape(text.strip(), quote=False))
        if feature.point:
            _leaf(SubElement(mark, "Point"), "coordinates", _coordinates([feature.point]))
        if feature.rings:
            _leaf(mark, "styleUrl", f"#{feature.properties['tier']}")
            parent = SubElement(mark, "MultiGeometry") if len(feature.rings) > 1 else mark
            for ring in feature.rings:
                boundary = SubElement(SubElement(parent, "Polygon"), "outerBoundaryIs")
                _leaf(SubElement(boundary, "LinearRing"), "coordinates", _coordinates(ring))
    return folder


def _coordinates(points: list[Point]) -> str:
    return " ".join(f"{x:.9f},{y:.9f}" for x, y in points)


FORMATS = {
    "kml": (kml, "application/vnd.google-earth.kml+xml"),
    "geojson": (geojson, "application/geo+json"),
}
