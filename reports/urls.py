from django.urls import path, re_path

from .bulk.actions import ACTIONS
from .views import activity, batches, content, downloads, firm, large_sites, review, selections

_ZONES = r"zones\.(?P<file_format>kml|geojson)$"

urlpatterns = [
    *(
        path(f"{kind}s/<int:pk>/{route}", view, {"kind": kind, **more}, name=f"{kind}-{name}")
        for kind in ("station", "site")
        for route, view, name, more in (
            ("exhibit.pdf", downloads.exhibit, "exhibit", {}),
            ("exhibit.docx", downloads.exhibit, "exhibit-word", {"file_format": "docx"}),
            ("exhibit/", downloads.exhibit, "exhibit-page", {"file_format": "html"}),
            ("statement.pdf", downloads.statement, "statement", {}),
            ("content/", content.edit, "content", {}),
            ("issue/", review.issue, "issue", {}),
        )
    ),
    path("sites/<int:pk>/progress/<slug:kind>/", large_sites.progress, name="site-progress"),
    path("stations/<int:pk>/signs.pdf", downloads.signs, name="signs"),
    re_path(rf"^stations/{_ZONES}", downloads.zones, name="zones"),
    re_path(rf"^sites/(?P<pk>[0-9]{{1,18}})/{_ZONES}", downloads.zones, name="site-zones"),
    path("enclosures/<int:pk>/", content.enclosure, name="enclosure"),
    path("letterheads/", firm.letterheads, name="letterheads"),
    path("letterheads/new/", firm.letterhead, name="letterhead-new"),
    path("letterheads/<int:pk>/", firm.letterhead, name="letterhead"),
    path("letterheads/<int:pk>/delete/", firm.delete_letterhead, name="letterhead-delete"),
    path("accounts/preparer/", firm.preparer, name="preparer"),
    path("activity/", activity.activity, name="activity"),
    path("activity/export.csv", activity.export, name="activity-export"),
    path("revisions/", review.queue, name="queue"),
    path("revisions/<int:pk>/", review.revision, name="revision"),
    path("revisions/<int:pk>.pdf", review.revision_pdf, name="revision-pdf"),
    path("revisions/<int:pk>/exhibit.pdf", review.revision_inline, name="revision-inline"),
    path("revisions/<int:pk>/approve/", review.confirm_approval, name="approve"),
    path("revisions/<int:pk>/decide/", review.decide, name="decide"),
    path("revisions/<int:pk>/withdraw/", review.withdraw, name="withdraw"),
    *(
        path(f"selections/{action}/", selections.start, {"action": action}, f"selection-{action}")
        for action in ACTIONS
    ),
    path("selections/<int:pk>/", selections.detail, name="selection"),
    path("batches/", batches.start, name="batch-start"),
    path("batches/<int:pk>/", batches.detail, name="batch"),
    path("batches/<int:pk>/cancel/", batches.cancel, name="batch-cancel"),
    path("batches/<int:pk>.zip", batches.download, name="batch-zip"),
]
