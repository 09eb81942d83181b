from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.management import CommandError

from radhaz.accounts.tokens import TooManyTokensError, new_token
from radhaz.database import prepare_database
from radhaz.management import terminal


class Command(terminal.Command):
    help = "Prints a new API token for an account, and nothing else."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", help="The account’s username.")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        prepare_database()
        user = User.objects.filter(username=name).first() if name.isprintable() else None
        if user is None:
            raise CommandError(f"There is no account named {name!r}.")
        if not user.is_active:
            raise CommandError(f"The account {name!r} is not active, so a token would not work.")
        try:
            self.stdout.write(new_token(user, "Command line"))
        except TooManyTokensError as error:
            raise CommandError(str(error)) from None
