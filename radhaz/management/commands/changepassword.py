import getpass
from typing import Any

from django.contrib.auth.management.commands import changepassword
from django.contrib.auth.models import User

from radhaz.accounts.takeovers import SET_PASSWORD, note_takeover
from radhaz.accounts.tokens import revoke_tokens
from radhaz.database import prepare_database
from stations.transactions import writing


class Command(changepassword.Command):
    help = "Resets an account’s password, and revokes its API tokens."

    def handle(self, *args: Any, **options: Any) -> str:
        prepare_database()
        said = super().handle(*args, **options)
        user = User.objects.get(username=options["username"] or getpass.getuser())
        with writing():
            note_takeover(user, how=SET_PASSWORD, by="", source="command")
            return f"{said}. {revoke_tokens(user)}".strip()
