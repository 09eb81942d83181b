"""What the exhibit's wording asks: which rule set a figure, and the numbers behind it."""

from django import template

from reports.documents.derivations import axis, bands, edges, kinds, no_aperture, places, site

register = template.Library()

for _function in (
    axis.highest_power,
    axis.safe_distance,
    bands.beam_symbol,
    bands.diameter_symbol,
    bands.printed_bands,
    edges.clearance_case,
    edges.worked_headroom,
    edges.worked_keep_outs,
    edges.worked_warning,
    edges.warning_is_at_a_keep_out,
    kinds.kinds_of,
    places.fence_of,
    places.places_settled,
    places.worst_place,
    site.antennas_by_envelope,
    site.antennas_over_five_percent,
    site.combined_distance,
    site.drafts_alike,
    site.level_sum,
    site.runs,
    site.worked_site_keep_out,
    no_aperture.band_reaches,
    no_aperture.longest_wavelength_m,
    no_aperture.power_symbol,
):
    register.filter(_function)


@register.filter
def each_of(rows: list[object], attribute: str) -> list[object]:
    return [getattr(row, attribute) for row in rows]
