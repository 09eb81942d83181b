"""The figures, for the pages and the exhibit alike."""

from django import template

from reports.figures.density import density_figure
from reports.figures.diffraction import diffraction_figure
from reports.figures.hazard import hazard_figure
from reports.figures.plan import plan_figure
from reports.figures.regions import regions_figure
from reports.figures.side_view import side_view_figure
from reports.figures.surroundings import surroundings_figure

register = template.Library()

for _figure in (
    regions_figure,
    density_figure,
    diffraction_figure,
    hazard_figure,
    side_view_figure,
    surroundings_figure,
    plan_figure,
):
    register.simple_tag(_figure)
