"""The log's table."""

from django.db import models
from django.utils import timezone

from stations.frozen import Frozen, FrozenQuerySet


class Event(Frozen):
    """One entry of the log: see changes/log.py. Plain ids let it outlive the rows that it names."""

    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=20)
    group = models.UUIDField()  # shared by all that one save, import or bulk action did
    account_id = models.BigIntegerField(null=True)
    by = models.CharField(max_length=150, blank=True, default="")  # the account's name then
    source = models.CharField(max_length=20, blank=True, default="")

    # An event without a station is the site's own. A station's inputs name the site it is then at.
    station_id = models.BigIntegerField(null=True)
    site_id = models.BigIntegerField(null=True)
    revision_id = models.BigIntegerField(null=True)
    person_id = models.BigIntegerField(null=True)  # an account that was taken over

    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    # A deleted station's or site's: see listing.py.
    search_text = models.TextField(default="", editable=False)

    objects = FrozenQuerySet["Event"].as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["station_id", "site_id"]),
            models.Index(fields=["site_id"]),
            # The rows are wide, so the activity counts a group from its index alone.
            models.Index(
                fields=["group", "id", "action", "source", "station_id"], name="event_group"
            ),
            models.Index(fields=["by", "id", "action"], name="event_person"),
            models.Index(fields=["action"], name="event_action"),
            models.Index(fields=["at"], name="event_time"),
        ]

    def __str__(self) -> str:
        return f"{self.action} by {self.by}"
