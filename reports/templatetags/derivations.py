"""What the exhibit's wording asks: which rule set a figure, and the numbers behind it."""

from collections.abc import Iterable

from django import template
from django.template import Context
from django.utils.safestring import SafeString

from reports.documents import signs, wording
from reports.documents.derivations import (
    axis,
    columns,
    conditions,
    edges,
    headroom,
    kinds,
    method,
    no_aperture,
    places,
    regions,
    site,
    symbols,
)
from stations.studied import Subject

register = template.Library()

for _function in (
    axis.safe_distance,
    columns.tables_of,
    conditions.conditions_of,
    conditions.farther_on_terrain,
    conditions.own_conditions,
    conditions.shared_conditions,
    edges.clearance_case,
    edges.has_keep_outs,
    edges.needs_point_rules,
    edges.why_all_round,
    edges.worked_keep_outs,
    edges.worked_warning,
    edges.warning_is_at_a_keep_out,
    headroom.has_angles,
    headroom.headroom_notes,
    kinds.kinds_of,
    method.method_of,
    method.shows_strict_values,
    no_aperture.band_reaches,
    places.bound_of,
    places.fence_of,
    places.places_settled,
    places.worst_place,
    regions.confined_to,
    regions.shades_the_aperture,
    regions.worked_regions,
    signs.signs_for,
    site.antennas_by_envelope,
    site.antennas_over_five_percent,
    site.combined_distance,
    site.drafts_alike,
    site.has_groups,
    site.level_sum,
    site.runs,
    site.worked_site_keep_out,
    symbols.beam_symbol,
    symbols.diameter_symbol,
    wording.base_of,
    wording.enclosed_part,
    wording.lower_edge,
    wording.surface_of,
):
    register.filter(_function)


register.filter(wording.reworded, is_safe=True)


@register.simple_tag
def words_of(subject: Subject | None) -> wording.Wording:
    return wording.wording_of(subject) if subject else wording.Wording("fixed")


@register.filter
def each_of(rows: list[object], attribute: str) -> list[object]:
    return [getattr(row, attribute) for row in rows]


@register.filter
def quoted(names: Iterable[str]) -> list[str]:
    return [f"“{name}”" for name in names]


@register.simple_tag(takes_context=True)
def for_each_kind(context: Context, name: str) -> list[tuple[SafeString, list[int]]]:
    """Renders the template `name` for each of `kinds`, and groups antennas with the same text."""
    assert context.template
    part, numbers = context.template.engine.get_template(name), dict[SafeString, list[int]]()
    for kind in context["kinds"]:
        one = kind.station
        words = wording.wording_of(one)
        with context.push(subject=one, values=one.values, result=one.result, words=words):
            if (text := part.render(context)).strip():
                numbers.setdefault(text, []).extend(kind.numbers)
    return [(text, sorted(each)) for text, each in numbers.items()]
