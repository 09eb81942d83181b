from django.apps import AppConfig, apps
from django.conf import settings
from django.db.models.signals import post_save

from stations.signals import logged


class AccountsConfig(AppConfig):
    name = "radhaz.accounts"

    def ready(self) -> None:
        from . import links, notices

        apps.get_app_config("auth").verbose_name = "Accounts"
        post_save.connect(links.end_with_account, sender=settings.AUTH_USER_MODEL)
        logged.connect(notices.tell_of_review)
