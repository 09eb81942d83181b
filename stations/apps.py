from django.apps import AppConfig
from django.db.models.signals import post_delete


class StationsConfig(AppConfig):
    name = "stations"

    def ready(self) -> None:
        from .services import band_deleted

        post_delete.connect(band_deleted, sender=self.get_model("Band"))
