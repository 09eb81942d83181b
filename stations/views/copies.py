"""Make copies: a farm of like antennas from one."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from stations import services
from stations.forms.copies import CopiesForm
from stations.forms.shared import writing_if_posted
from stations.models import Station


@permission_required("stations.add_station", raise_exception=True)
def make_copies(request: HttpRequest, pk: int) -> HttpResponse:
    with writing_if_posted(request) as posted:
        station = get_object_or_404(Station, pk=pk)
        form = CopiesForm(posted, station)
        if not ((position := form.original.as_input().position) and form.is_valid()):
            context = {"station": station, "form": form, "position": position}
            return render(request, "stations/copies.html", context)
        records = [(None, record) for record in form.records]
        services.save_stations(records=records, by=request.user, source="copy")
    first, last = form.records[0].key[1], form.records[-1].key[1]
    added = f"{len(records)} copies, “{first}” to “{last}”" if first != last else f"“{first}”"
    messages.success(request, " ".join([f"Added {added}.", *form.notes]))
    return redirect(station.site)
