from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class RadHazConfig(AppConfig):
    name = "radhaz"

    def ready(self) -> None:
        from .roles import create_roles

        post_migrate.connect(create_roles, sender=apps.get_app_config("auth"))
