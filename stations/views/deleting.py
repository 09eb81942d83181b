from django.contrib import messages
from django.db.models import ProtectedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from stations.models import Site, Station
from stations.transactions import writing


def confirm_and_delete(
    request: HttpRequest, target: Site | Station, obstacle: str, then: str
) -> HttpResponse:
    if request.method == "POST" and not obstacle:
        try:
            with writing():
                target.delete()
        except ProtectedError:
            return redirect(request.path)  # which now names the obstacle
        messages.success(request, f"“{target.name}” is deleted.")
        return redirect(then)
    context = {"target": target, "kind": target._meta.verbose_name, "obstacle": obstacle}
    status = 409 if request.method == "POST" else 200
    return render(request, "stations/delete.html", context, status=status)
