"""The conditions of a conclusion, for the exhibit and for each page that shows a verdict."""

from django import template

from reports.documents.derivations.conditions import combined_beam, conditions_of, shared_conditions

register = template.Library()

for _function in (conditions_of, combined_beam, shared_conditions):
    register.filter(_function)


@register.filter
def quoted(names: list[str]) -> list[str]:
    return [f"“{name}”" for name in names]
