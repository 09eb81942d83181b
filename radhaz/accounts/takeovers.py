"""What follows when someone other than its owner could get into an account."""

from django.contrib.auth.models import User

from reports.firm.editing import revoke_signature
from stations.changes.log import TAKEN_OVER, Author, Who

# Each follows the admin's name on the reviewer's page.
SET_PASSWORD = "set its password"
CHANGED_ADDRESS = "changed its email address"
SAW_LINK = "saw the link that set its password"


def note_takeover(user: User, *, how: str, by: Who, source: str) -> None:
    """Anyone can choose “/s/” again, so the log tells the reviewer of what the account signs."""
    revoke_signature(user)
    about = {"name": user.get_username(), "how": how}
    Author.of(by, source).event(TAKEN_OVER, person_id=user.pk, after=about).save()
