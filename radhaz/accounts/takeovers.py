"""What follows when someone other than its owner could get into an account."""

from django.contrib.auth.models import User

from reports.firm.editing import revoke_signature
from stations.changes.log import TAKEN_OVER, Author, Who

# How it happened. The reviewer's page prints each after the admin's name.
SET_PASSWORD = "set its password"
CHANGED_ADDRESS = "changed its email address"
SAW_LINK = "saw the link that set its password"


def note_takeover(user: User, *, how: str, by: Who, source: str) -> None:
    """Removes the account's signature and seal, and logs the takeover.

    The intruder could still sign with “/s/”, so the log is used to warn the next reviewer.
    """
    revoke_signature(user)
    about = {"name": user.get_username(), "how": how}
    Author.of(by, source).event(TAKEN_OVER, person_id=user.pk, after=about).save()
