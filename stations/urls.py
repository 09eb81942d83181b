from django.urls import path, re_path

from .views import (
    audit,
    editing,
    importing,
    inventory,
    method_notice,
    sheets,
    site_list,
    sites,
    station,
)

_SHEET = r"\.(?P<file_format>csv|xlsx)$"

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
    path("stations/<int:pk>/history/", station.changes, name="station-history"),
    path("stations/<int:pk>/retire/", station.retire, name="station-retire"),
    path("stations/<int:pk>/delete/", station.delete, name="station-delete"),
    path("stations/<int:pk>/dismiss-notice/", method_notice.dismiss, name="station-dismiss-notice"),
    path("sites/", site_list.site_list, name="sites"),
    path("sites/<int:pk>/", sites.detail, name="site"),
    path("sites/<int:pk>/edit/", sites.edit, name="site-edit"),
    path("sites/<int:pk>/delete/", sites.delete, name="site-delete"),
    path("audit/", audit.audit, name="audit"),
    path("audit/save/", audit.save, name="audit-save"),
]
