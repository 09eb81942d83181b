from django.apps import AppConfig

from stations.signals import station_entered, studies_changed


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from .ready import drop_superseded
        from .tasks import prepare_after_save

        studies_changed.connect(drop_superseded)
        station_entered.connect(prepare_after_save)
