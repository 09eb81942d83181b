from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from . import services
from .forms.admin import (
    BandAdminForm,
    BandAdminFormSet,
    SiteAdminForm,
    StationAdminForm,
    with_their_changes,
)
from .inputs.vocabulary import BAND_NAMES, LINE_LENGTH, SITE_NAMES, STATION_NAMES
from .listing import holding
from .models import Band, Site, Station


def _column(name: str, key: str) -> Any:
    """A column of the list that is sorted by another."""

    @admin.display(description=name.replace("_", " "), ordering=key, empty_value="-")
    def column(row: Site | Station) -> str | None:
        return str(getattr(row, name)) or None

    column.__name__ = name
    return column


class InputAdmin(admin.ModelAdmin[Any]):
    search_fields = ("search_text",)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return queryset.filter(holding(search_term[:LINE_LENGTH])), False

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        # A station and its bands are one change, calculated once.
        with services.editing(by=request.user, source="admin"):
            edited = self.get_object(request, args[0]) if args and args[0] else None
            if isinstance(edited, Station):
                request.POST = with_their_changes(request.POST, edited)  # type: ignore[assignment]
            return super().changeform_view(request, *args, **kwargs)

    def delete_model(self, request: HttpRequest, obj: Site | Station) -> None:
        services.delete(obj, by=request.user, source="admin")

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        with services.editing(by=request.user, source="admin"):
            for each in queryset:
                self.delete_model(request, each)


@admin.register(Site)
class SiteAdmin(InputAdmin):
    form = SiteAdminForm
    fields = ("name", *SITE_NAMES[1:], "opened")
    list_display = (_column("name", "sort_key"), "city", "state")
    sortable_by = ("name", "state")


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
    list_display = (
        _column("name", "sort_key"),
        _column("site", "site__sort_key"),
        _column("call_sign", "call_sign_key"),
        "status",
    )
    list_select_related = ("site",)
    ordering = ("site__sort_key", "sort_key")

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        """Redirects to our history, since Django's lists only changes made in the admin."""
        if station := self.get_object(request, object_id):
            return redirect("station-history", station.pk)
        return super().history_view(request, object_id, extra_context)
