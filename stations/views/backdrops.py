"""The picture under a site's plan."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from stations.forms.surroundings import ScaleForm
from stations.inputs.parsers.base import ParseError
from stations.models import Backdrop, Site
from stations.transactions import writing

from .places import of_a_located_site
from .surroundings import area_context, area_of, on_disk


@of_a_located_site
def edit(request: HttpRequest, site: Site) -> HttpResponse:
    stored, action, error = Backdrop.objects.filter(site=site), request.POST.get("action"), ""
    backdrop, form = stored.defer("jpeg").first(), None
    if action == "remove":
        with writing():
            stored.only("pk").delete()
        messages.success(request, "Removed the picture.")
        return redirect("places-draw", site.pk)
    if request.method == "POST" and not action:
        try:
            return redirect("places-draw" if _store(request, site).corners else "backdrop", site.pk)
        except ParseError as refusal:
            error = str(refusal)
    if backdrop:
        position = site.values_of(("latitude", "longitude"))
        form = ScaleForm(request.POST if action == "place" else None, backdrop.size, position)
        if form.is_valid():
            _place(backdrop, form)
            return redirect("places-draw", site.pk)
    context = area_context(site) | {"backdrop": backdrop, "form": form, "error": error}
    return render(request, "stations/surroundings/backdrop.html", context)


def _store(request: HttpRequest, site: Site) -> Backdrop:
    from stations.surroundings.pictures import read_picture  # GDAL is slow to import

    if not (file := request.FILES.get("file")):
        raise ParseError("Choose a file.")
    with on_disk([file]) as ((name, path),):
        picture = read_picture(name, path, area_of(site))
    with writing():
        # A new id changes the URL, so no cache shows the old picture.
        Backdrop.objects.filter(site=site).only("pk").delete()
        return Backdrop.objects.create(site=site, name=name, **vars(picture))


def _place(backdrop: Backdrop, form: ScaleForm) -> None:
    from stations.surroundings.pictures import placed

    typed = form.values
    pixels = complex(typed["x1"], typed["y1"]), complex(typed["x2"], typed["y2"])
    position = typed["latitude"], typed["longitude"]
    corners = placed(backdrop.size, pixels, position, typed["distance"], typed["bearing"])
    with writing():
        Backdrop.objects.filter(pk=backdrop.pk).update(corners=corners)


@require_safe
def picture(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(bytes(get_object_or_404(Backdrop, site=pk).jpeg), content_type="image/jpeg")
