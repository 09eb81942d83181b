"""What pages of the inventory borrow from the firm's side of an exhibit."""

from typing import Any

from django import template
from django.template import Context

from reports.documents.statement import antennas_by_measure
from reports.firm.checklist import checklist, condition_box
from reports.firm.snapshots import content_differences
from stations.studied import Subject

register = template.Library()

register.filter(condition_box)
register.filter(content_differences)
register.filter(antennas_by_measure)


@register.inclusion_tag("reports/firm/before_filing.html", takes_context=True)
def before_filing(context: Context, subject: Subject) -> dict[str, Any]:
    return {"checklist": checklist(subject), "can_edit": context["may_edit"]}
