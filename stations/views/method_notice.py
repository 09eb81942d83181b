from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from stations.changes.method_changes import end_method_change
from stations.models import Station
from stations.transactions import writing


@require_POST
@permission_required("stations.change_station", raise_exception=True)
def dismiss(request: HttpRequest, pk: int) -> HttpResponse:
    station = get_object_or_404(Station, pk=pk)
    with writing():
        end_method_change(station.pk)
    messages.success(request, "The notice of the new method is dismissed, for everyone.")
    return redirect(station)
