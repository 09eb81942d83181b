"""Results at places, for pages and the terminal."""

from collections.abc import Sequence

from django import template

from stations.display import place_rows as display
from stations.display.surroundings import gap_sentences, roof_sentences
from stations.exposure.antenna.places import Place, PlaceResult
from stations.exposure.antenna.surroundings import Building
from stations.exposure.remedies.offers import Remedy
from stations.exposure.site.surroundings import Hit
from stations.inputs.surroundings import layers_of
from stations.studied import Around, StudiedSite, StudiedStation, Subject

register = template.Library()
_OF_THE_SITE = ("surroundings", "places", "site")


@register.filter
def place_rows(subject: Subject) -> list[display.PlaceRow]:
    """A site's totals, or a station's own shares."""
    if not subject.places:
        return []
    stations = subject.antennas
    antennas = [(s.values["name"], s.result.position) for s in stations if s.result.position]
    return display.place_rows(subject.places, subject.result.places if stations else (), antennas)


@register.filter
def apart_from_places(drafts: list[StudiedStation]) -> list[StudiedStation]:
    """The drafts that lack something of their own. The site's remedies are listed only once."""
    return [each for each in drafts if any(r.code not in _OF_THE_SITE for r in each.result.lacking)]


@register.filter
def those_over(results: Sequence[PlaceResult]) -> list[PlaceResult]:
    """The places that do not comply, worst first."""
    return sorted((p for p in results if not p.complies), key=lambda p: -p.share_of_limit)


@register.filter
def change_every_antenna(remedies: Sequence[Remedy]) -> bool:
    """Whether any remedy needs more than an edit in one station's form."""
    return any(each.ways and not each.fills for each in remedies)


@register.filter
def has_fence(places: Sequence[Place]) -> bool:
    return any(place.kind == "fence" for place in places)


@register.filter
def own_remedies(station: StudiedStation) -> list[Remedy]:
    return [remedy for remedy in station.remedies if remedy.code not in _OF_THE_SITE]


@register.filter
def names_over(results: Sequence[PlaceResult]) -> list[str]:
    return [place.name for place in results if not place.complies]


register.filter(layers_of)


@register.filter
def gaps(around: Around) -> list[str]:
    return gap_sentences(around.found, around.layers)


@register.filter
def roof_warnings(site: StudiedSite) -> list[str]:
    results, around = [each.result for each in site.stations], site.around
    return list(roof_sentences(around.found, around.names, results)) if around else []


@register.filter
def building_of(around: Around, hit: Hit) -> Building | None:
    buildings = around.surroundings.buildings
    return buildings.each[hit.building - 1] if buildings and hit.building else None
