"""The figures, for the pages and the exhibit alike."""

from django import template

from reports.documents.figures.density import density_figure
from reports.documents.figures.diffraction import diffraction_figure
from reports.documents.figures.hazard import hazard_figure
from reports.documents.figures.plan import plan_figure
from reports.documents.figures.regions import regions_figure
from reports.documents.figures.side_view import side_view_figure
from reports.documents.figures.surroundings import surroundings_figure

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
