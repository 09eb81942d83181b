from django.urls import path, re_path

from .views import (
    audit,
    copies,
    deleting,
    drawing,
    editing,
    importing,
    inventory,
    places,
    sheets,
    site_list,
    sites,
    station,
    trash,
)

_SHEET = r"\.(?P<file_format>csv|xlsx)$"
_TRASHED = r"^trash/(?P<kind>station|site)s/(?P<pk>[0-9]{1,18})/"

urlpatterns = [
    path("stations/", inventory.inventory, name="inventory"),
    path("stations/examples/", inventory.load_examples, name="examples"),
    path("stations/new/", editing.new, name="station-new"),
    path("stations/new/live/", editing.live, name="station-live"),
    path("stations/import/", sheets.preview, name="import"),
    path("stations/import/<int:pk>/", importing.confirm, name="import-confirm"),
    path("stations/import/<int:pk>/progress/", importing.progress, name="import-progress"),
    re_path(rf"^stations/export{_SHEET}", sheets.export, name="export"),
    re_path(rf"^stations/template{_SHEET}", sheets.template, name="template"),
    path("stations/<int:pk>/", station.detail, name="station"),
    path("stations/<int:pk>/edit/", editing.edit, name="station-edit"),
    path("stations/<int:pk>/edit/live/", editing.live, name="station-edit-live"),
    path("stations/<int:pk>/clone/", editing.clone, name="station-clone"),
    path("stations/<int:pk>/copies/", copies.make_copies, name="station-copies"),
    path("stations/<int:pk>/history/", station.changes, name="station-history"),
    path("stations/<int:pk>/retire/", station.retire, name="station-retire"),
    path("stations/<int:pk>/delete/", deleting.delete_station, name="station-delete"),
    path(
        "stations/<int:pk>/dismiss-notice/", station.dismiss_notice, name="station-dismiss-notice"
    ),
    path("sites/", site_list.site_list, name="sites"),
    path("sites/<int:pk>/", sites.detail, name="site"),
    path("sites/progress/", site_list.sums_progress, name="sums-progress"),
    path("sites/<int:pk>/edit/", sites.edit, name="site-edit"),
    path("sites/<int:pk>/vouch/", sites.vouch, name="site-vouch"),
    path("sites/<int:pk>/delete/", deleting.delete_site, name="site-delete"),
    path("sites/<int:pk>/places/new/", places.edit, name="place-new"),
    path("sites/<int:pk>/places/upload/", places.upload, name="places-upload"),
    path("sites/<int:pk>/places/draw/", drawing.draw, name="places-draw"),
    path("sites/<int:pk>/places/draw/live/", drawing.live, name="places-draw-live"),
    path("sites/<int:pk>/places/<slug:key>/edit/", places.edit, name="place-edit"),
    path("trash/", trash.trash, name="trash"),
    re_path(rf"{_TRASHED}restore/$", trash.restore, name="restore"),
    re_path(rf"{_TRASHED}remove/$", trash.remove, name="remove-for-good"),
    path("audit/", audit.audit, name="audit"),
    path("audit/save/", audit.save, name="audit-save"),
    path("audit/<int:pk>/<int:number>/", audit.audit, name="audit-exhibit"),
    path("audit/<int:pk>/<int:number>/save/", audit.save, name="audit-exhibit-save"),
    path("stations/<int:pk>/old-exhibit/", audit.old_exhibit, name="station-old-exhibit"),
]
