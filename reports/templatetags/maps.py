"""A site's map and section. NumPy is slow to import, so each tag imports what it needs."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from django import template
from django.utils.safestring import SafeString

from reports.documents.derivations.places import worst_place
from stations.display.formatting import listed
from stations.exposure.site.surroundings import Hit
from stations.studied import StudiedSite, Subject

if TYPE_CHECKING:
    from stations.exposure.site.scene import Scene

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


def _scene(subject: Subject) -> "Scene":
    from stations.exposure.site.scene import Scene, land_of

    assert subject.around
    results = [each.result for each in subject.antennas]
    return Scene(results, subject.places, land_of(subject.around.surroundings))


@register.simple_tag
def land_figures(subject: Subject) -> dict[str, Any]:
    """The skyline is that of the lowest antenna."""
    from reports.documents.figures import land

    assert subject.around
    scene, found = _scene(subject), subject.around.found
    index = int(scene.antennas.center_m.argmin())
    skyline = land.skyline_figure(scene, index, found.reach_m)
    return {
        "map": land.land_map(scene, found),
        "skyline": skyline,
        "number": index + 1,
        "has_beams": any(each.has_aperture for each in scene.stations),
    }


@register.simple_tag
def land_section(site: StudiedSite, hit: Hit) -> SafeString:
    from reports.documents.figures import land

    return land.section_figure(_scene(site), hit)


@register.filter
def by_reason(empty: Iterable[tuple[int, str]]) -> list[tuple[str, str]]:
    """Each reason why nobody can be at a building, with the buildings that it applies to."""
    numbers: dict[str, list[str]] = {}
    for number, reason in empty:
        numbers.setdefault(reason, []).append(str(number))
    return [(why, f"Building{'s' * (len(of) > 1)} {listed(of)}") for why, of in numbers.items()]
