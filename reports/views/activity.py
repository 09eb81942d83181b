"""Who did what in the whole inventory, as a page and as CSV."""

import codecs
import io
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from reports.review.activity import COLUMNS, as_one, csv_rows, subjects, tell
from stations.changes.activity import Events, latest_groups
from stations.forms.activity import ActivityFilter
from stations.sheets.exporting import CONTENT_TYPES, Row, write_sheet

PER_PAGE = 30


@require_safe
def activity(request: HttpRequest) -> HttpResponse:
    is_admin = request.user.is_superuser
    form = ActivityFilter(request.GET, is_admin=is_admin)
    form.full_clean()
    given = form.cleaned_data
    if given.get("group"):
        context = _rows(form.events(), request.GET.get("page"), is_admin=is_admin)
    else:
        context = _entries(form, is_admin=is_admin)
    keys = [(kind, given[kind]) for kind in ("station", "site") if given.get(kind)]
    context |= {
        "form": form,
        "about": list(subjects(keys).values()),
        "is_filtered": any(request.GET.get(name) for name in {*form.fields} - {"before", "group"}),
    }
    return render(request, "reports/activity.html", context, status=400 if form.errors else 200)


def _entries(form: ActivityFilter, *, is_admin: bool) -> dict[str, Any]:
    listed = form.events(by_ids=True)
    if before := form.cleaned_data.get("before"):
        listed = listed.filter(pk__lt=before)
    found = latest_groups(form.events(), PER_PAGE + 1, among=listed)
    groups = found[:PER_PAGE]
    told = tell([event for group in groups for event in group.events], is_admin=is_admin)
    by_id = {each.event.pk: each for each in told}
    return {
        "entries": [
            (group, as_one([by_id[each.pk] for each in group.events]) if group.events else None)
            for group in groups
        ],
        "older": groups[-1].last.pk if len(found) > PER_PAGE else None,
    }


def _rows(events: Events, number: str | None, *, is_admin: bool) -> dict[str, Any]:
    """Of one group, in the order in which they were stored."""
    page = Paginator(events.order_by("pk"), PER_PAGE).get_page(number)
    return {
        "opened": next(iter(latest_groups(events, 1, among=events)), None),
        "entries": [(None, each) for each in tell(list(page), is_admin=is_admin)],
        "page": page,
    }


@require_safe
def export(request: HttpRequest) -> HttpResponseBase:
    is_admin = request.user.is_superuser
    form = ActivityFilter(request.GET, is_admin=is_admin)
    if not form.is_valid():  # an empty file would say that nothing happened
        return activity(request)
    heading: Row = list(COLUMNS)
    chunks = chain([[heading]], csv_rows(form.events(), is_admin=is_admin))
    name = f"activity-{timezone.localdate()}.csv"
    return StreamingHttpResponse(
        _pieces(chunks),
        content_type=CONTENT_TYPES["csv"],
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


def _pieces(chunks: Iterable[list[Row]]) -> Iterator[bytes]:
    """Written as the inventory's export is, so that no cell can run as a formula."""
    yield codecs.BOM_UTF8
    for rows in chunks:
        write_sheet(rows, "csv", piece := io.BytesIO())
        yield piece.getvalue().removeprefix(codecs.BOM_UTF8)
