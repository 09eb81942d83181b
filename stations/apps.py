from django.apps import AppConfig
from django.db.models.signals import post_delete, post_save, pre_delete, pre_save


class StationsConfig(AppConfig):
    name = "stations"

    def ready(self) -> None:
        from .services import after_save, band_deleted, before_delete, before_save, station_deleted

        for name in ("Site", "Station", "Band"):
            pre_save.connect(before_save, sender=self.get_model(name))
            post_save.connect(after_save, sender=self.get_model(name))
        for name in ("Site", "Station"):
            pre_delete.connect(before_delete, sender=self.get_model(name))
        post_delete.connect(station_deleted, sender=self.get_model("Station"))
        post_delete.connect(band_deleted, sender=self.get_model("Band"))
