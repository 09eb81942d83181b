"""A site's map and section. NumPy is slow to import, so each tag imports what it needs."""

from typing import Any

from django import template

from reports.documents.derivations.places import worst_place
from stations.studied import StudiedSite

register = template.Library()


@register.simple_tag
def site_maps(site: StudiedSite) -> dict[str, Any]:
    from reports.documents.figures.exposure_map import map_figure
    from reports.documents.maps.exposure_maps import SiteMap

    mapped = SiteMap(site.stations)
    floors = [
        {
            "height_m": floor_m,
            "figure": map_figure(mapped, floor_m, site.result.places),
            "is_blank": not mapped.contours(floor_m),
        }
        for floor_m in mapped.floors_m
    ]
    return {"floors": floors, "roofs_left_out": mapped.roofs_left_out}


@register.simple_tag
def worst_section(site: StudiedSite) -> dict[str, Any] | None:
    if not site.result.places:
        return None
    from reports.documents.figures.place_section import section_figure
    from reports.documents.maps.exposure_maps import SiteMap
    from stations.exposure.site.contours import place_section

    mapped, found = SiteMap(site.stations), worst_place(site.result.places)
    place = mapped.places[site.result.places.index(found)]
    section = place_section(mapped.results, mapped.plane, place, found)
    figure = section_figure(section, mapped.results[section.station], place)
    return {"figure": figure, "section": section, "found": found}


@register.simple_tag
def map_contours(site: StudiedSite) -> list[dict[str, Any]]:
    """For a script: closed lines in meters east and north of the site, from the lowest level up."""
    if not site.stations:
        return []
    from reports.documents.maps.exposure_maps import SiteMap, level_name

    mapped = SiteMap(site.stations)
    return [
        {
            "label": level_name(contour.share),
            "level": contour.share,
            "surface": "roof" if floor_m else "ground",
            "floor_m": floor_m,
            "lines": contour.rings,
        }
        for floor_m in mapped.floors_m
        for contour in mapped.contours(floor_m)
    ]
