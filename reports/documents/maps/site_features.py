"""A site's contours and places, for its map files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import shapely
from shapely.affinity import translate

from stations.display import formatting
from stations.exposure.antenna.outlines import footprint
from stations.exposure.antenna.places import PlaceResult
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.field.tracing import polygons_of
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.studied import StudiedStation

from .exposure_maps import SiteMap, level_name
from .outlines import Feature, Ring


def contour_features(stations: Sequence[StudiedStation], note: str) -> Iterator[Feature]:
    site = SiteMap(stations)
    for floor_m in site.floors_m:
        where = f"the roof at {formatting.size(floor_m)}" if floor_m else "the ground"
        for contour in site.contours(floor_m):
            tier = CONTROLLED if contour.share > 1 else UNCONTROLLED
            title = f"Over {level_name(contour.share)}, at head height on {where}"
            properties = _properties(stations[0], "contour", title, note, tier) | {
                "share_of_public_limit": contour.share,
                "roof_height_m": floor_m or None,
            }
            if polygons := _in_degrees(contour.area, site.plane):
                style = tier if contour.share >= 1 else "contour"
                yield Feature(title, properties, polygons=polygons, style=style)


def place_features(
    stations: Sequence[StudiedStation], results: Sequence[PlaceResult], note: str
) -> Iterator[Feature]:
    site = SiteMap(stations)
    for place, found in zip(site.places, results, strict=True):
        properties = _properties(stations[0], "place", place.name, note, place.tier) | {
            "place_kind": place.kind,
            "height_m": place.height_m,
            "share_of_limit": found.share_of_limit,
        }
        title = f"{place.name}: {formatting.percent(found.share_of_limit)} of the limit"
        feature, shape = Feature(title, properties, style="place"), footprint(place, site.plane)
        if shapely.area(shape):
            yield replace(feature, polygons=_in_degrees(shape, site.plane))
        elif shapely.length(shape):
            yield replace(feature, line=place.corners)
        else:
            yield replace(feature, point=place.corners[0])
        yield Feature(
            f"{place.name}: worst point, {formatting.size(round(found.worst_height_m, 2))} up",
            properties | {"kind": "worst_point", "height_m": found.worst_height_m},
            point=found.worst_at,
        )


def _properties(
    station: StudiedStation, kind: str, name: str, note: str, tier: str
) -> dict[str, Any]:
    """Every key that a station's features have, so that one table can hold them all."""
    return {
        "kind": kind,
        "site": station.values["site"],
        "name": name,
        "call_sign": "",
        "status": "",
        "datum": station.values["datum"],
        "note": note,
        "tier": tier,
    }


def _in_degrees(area: shapely.Geometry, plane: Plane) -> list[list[Ring]]:
    """Cut at the 180° meridian, as RFC 7946 asks. Empty for an area that goes round a pole."""
    poles = shapely.points(plane.to_meters([(0, 90), (0, -90)]))
    if shapely.intersects(shapely.convex_hull(area), poles).any():
        return []

    def unbroken(meters: Floats) -> Floats:
        degrees = plane.to_degrees(meters)
        degrees[:, 0] = (degrees[:, 0] - plane.longitude + 180) % 360 - 180 + plane.longitude
        return degrees.round(9)

    whole = polygons_of(shapely.make_valid(shapely.transform(area, unbroken)))
    world = shapely.box(-180, -90, 180, 90)
    parts = (polygons_of(translate(whole, turn).intersection(world)) for turn in (0, -360, 360))
    return [
        [
            [(round(x, 9), round(y, 9)) for x, y in shapely.get_coordinates(ring).tolist()]
            for ring in shapely.get_rings(polygon)
        ]
        for part in parts
        for polygon in shapely.get_parts(shapely.orient_polygons(part))
    ]
