from django.apps import AppConfig

from stations.signals import created, defaults_wanted, station_entered, studies_changed


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from .documents.pdf_cache import drop_superseded
        from .firm.editing import default_values, give_default_content
        from .tasks import prepare_after_save

        studies_changed.connect(drop_superseded)
        station_entered.connect(prepare_after_save)
        created.connect(give_default_content)
        defaults_wanted.connect(default_values)
