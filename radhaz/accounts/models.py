from django.conf import settings
from django.db import models
from django.utils import timezone


class Link(models.Model):
    """Lets its holder set an account's password, once. Only its hash is kept: see links.py."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="links")
    sha256 = models.CharField(max_length=64, unique=True)
    # A hash of the password and email address when the link was made.
    credentials = models.CharField(max_length=64)
    is_handed_over = models.BooleanField()  # an admin has seen it
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Link for {self.user}"


class Kind(models.TextChoices):
    INVITATION = "invitation", "Invitation"
    RESET = "reset", "Password reset"
    NOTICE = "notice", "Review"
    RENEWAL = "renewal", "License renewal"


class Message(models.Model):
    """A queued mail. It never holds a password link, which is made only at sending time."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="mail")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    by = models.CharField(max_length=150, blank=True)
    # What a notice or renewal says, as worded when queued. A renewal's `event` is the expiry.
    event = models.CharField(max_length=20, blank=True)
    about = models.TextField(blank=True)
    comment = models.TextField(blank=True)
    path = models.CharField(max_length=100, blank=True)

    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    is_claimed = models.BooleanField(default=False)  # by a worker, until it is due again
    attempts = models.PositiveIntegerField(default=0)
    failure = models.CharField(max_length=300, blank=True)
    # A permanent refusal, which is retried only if an admin asks.
    is_refused = models.BooleanField(default=False)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["sent_at", "due_at"])]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} for {self.user}"


class Reminder(models.Model):
    """Records that the admins were told of a license's expiry.

    `station_id` is not a foreign key, so the row outlasts the station's deletion.
    """

    station_id = models.BigIntegerField()
    call_sign = models.TextField()  # folded
    expires = models.DateField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["station_id", "expires"], name="one_reminder")
        ]

    def __str__(self) -> str:
        return f"Reminder of {self.expires}"
