"""Pieces that several pages share."""

from typing import Any

from django import template
from django.core.paginator import Page
from django.forms import BaseForm, BoundField
from django.http import HttpRequest

register = template.Library()


@register.inclusion_tag("parts/box.html")
def box(field: BoundField, width: int | None = None) -> dict[str, Any]:
    return {"field": field, "width": width or getattr(field.field, "width", 4)}


@register.inclusion_tag("parts/boxes.html")
def boxes(form: BaseForm, group: str) -> dict[str, Any]:
    """The fields that the vocabulary puts in this part of the form."""
    names = [name for name, field in form.fields.items() if getattr(field, "group", "") == group]
    return {"fields": [form[name] for name in names]}


@register.inclusion_tag("parts/error_summary.html")
def error_summary(form: BaseForm) -> dict[str, Any]:
    several_bands = any(name.startswith("bands-1-") for name in form.fields)
    links = []
    for field in (field for field in form if field.errors):
        band = field.name.split("-")[1:2] if several_bands else []
        label = f"Band {int(band[0]) + 1}, {field.label}" if band else field.label
        links += [(field.auto_id, label, message) for message in field.errors]
    return {"links": links, "others": form.non_field_errors()}


@register.inclusion_tag("parts/sort_heading.html")
def sort_heading(request: HttpRequest, key: str, label: str, classes: str = "") -> dict[str, Any]:
    current = request.GET.get("sort") or "site"
    query = request.GET.copy()
    query.pop("page", None)
    query["sort"] = f"-{key}" if current == key else key
    direction = {key: "ascending", f"-{key}": "descending"}.get(current)
    return {"label": label, "classes": classes, "query": query.urlencode(), "direction": direction}


@register.inclusion_tag("parts/pages.html")
def pages(request: HttpRequest, page: Page[Any]) -> dict[str, Any]:
    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
    return {"page": page, "numbers": numbers, "query": request.GET}
