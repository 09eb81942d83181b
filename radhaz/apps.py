from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


def _after_migrate(**kwargs: Any) -> None:
    from .database import after_migrate  # `radhaz calc` has no use for the migration machinery

    after_migrate(**kwargs)


class RadHazConfig(AppConfig):
    name = "radhaz"

    def ready(self) -> None:
        from .roles import create_roles

        post_migrate.connect(create_roles, sender=apps.get_app_config("auth"))
        post_migrate.connect(_after_migrate, sender=apps.get_app_config("stations"))
