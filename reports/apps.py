from django.apps import AppConfig

from stations.signals import (
    created,
    defaults_wanted,
    sites_edited,
    station_entered,
    studies_changed,
)


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from .documents.pdf_cache import drop_of_sites, drop_of_stations
        from .firm.editing import content_changed, default_values, give_default_content
        from .review.large_sites import stop_outdated
        from .review.revisions import follow_content
        from .tasks import prepare_after_content, prepare_after_save

        studies_changed.connect(drop_of_stations)
        sites_edited.connect(drop_of_sites)
        sites_edited.connect(stop_outdated)
        station_entered.connect(prepare_after_save)
        content_changed.connect(follow_content)
        content_changed.connect(prepare_after_content)
        created.connect(give_default_content)
        defaults_wanted.connect(default_values)
