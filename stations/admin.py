from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse

from . import services
from .forms.admin import BandAdminForm, BandAdminFormSet, SiteAdminForm, StationAdminForm
from .inputs.vocabulary import BAND_NAMES, SITE_NAMES, STATION_NAMES
from .models import Band, Site, Station


class InputAdmin(admin.ModelAdmin[Any]):
    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        # A station and its bands are one change, calculated once.
        with services.editing(by=request.user.get_username(), source="admin"):
            return super().changeform_view(request, *args, **kwargs)


@admin.register(Site)
class SiteAdmin(InputAdmin):
    form = SiteAdminForm
    fields = ("name", *SITE_NAMES[1:], "opened")
    list_display = ("name", "city", "state")
    search_fields = ("name", "city")


class BandInline(admin.StackedInline[Band, Station]):
    model = Band
    form = BandAdminForm
    formset = BandAdminFormSet
    fields = BAND_NAMES

    def get_extra(self, request: HttpRequest, obj: Station | None = None, **kwargs: Any) -> int:
        return 0 if obj else 1


@admin.register(Station)
class StationAdmin(InputAdmin):
    form = StationAdminForm
    fields = ("site", *STATION_NAMES, "fingerprint")
    inlines = (BandInline,)
    autocomplete_fields = ("site",)
    list_display = ("name", "site", "call_sign", "status")
    list_select_related = ("site",)
    ordering = ("site__name", "name")
    search_fields = ("name", "site__name", "call_sign", "model", "file_number")
