from django.apps import AppConfig

from stations.signals import (
    cautions_wanted,
    created,
    defaults_wanted,
    logged,
    station_entered,
    studies_changed,
)


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from .documents.pdf_cache import drop_superseded
        from .firm.editing import default_values, give_default_content
        from .review.cautions import cautions_of
        from .review.large_sites import stop_outdated
        from .review.revisions import follow_content
        from .tasks import prepare_after_content, prepare_after_save

        studies_changed.connect(drop_superseded)
        studies_changed.connect(stop_outdated)
        station_entered.connect(prepare_after_save)
        logged.connect(follow_content)
        logged.connect(prepare_after_content)
        cautions_wanted.connect(cautions_of)
        created.connect(give_default_content)
        defaults_wanted.connect(default_values)
