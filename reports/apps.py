from django.apps import AppConfig
from django.db.models.signals import post_delete, post_save

from stations.signals import (
    cautions_wanted,
    created,
    defaults_wanted,
    logged,
    station_entered,
    studies_changed,
    written,
)


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from stations.saving.snapshots import break_links

        from .documents.pdf_cache import drop_superseded
        from .firm.editing import default_values, give_default_content
        from .firm.models import Letterhead, Preparer
        from .review import rechecks
        from .review.cautions import cautions_of
        from .review.large_sites import stop_outdated
        from .tasks import prepare_after_content, prepare_after_save

        studies_changed.connect(drop_superseded)
        studies_changed.connect(stop_outdated)
        station_entered.connect(prepare_after_save)
        written.connect(rechecks.after_write)
        logged.connect(rechecks.after_content)
        for model in (Letterhead, Preparer):
            post_save.connect(rechecks.after_firm, model)
            post_delete.connect(rechecks.after_firm, model)
            post_delete.connect(break_links, model)
        logged.connect(prepare_after_content)
        cautions_wanted.connect(cautions_of)
        created.connect(give_default_content)
        defaults_wanted.connect(default_values)
