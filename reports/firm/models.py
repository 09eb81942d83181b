"""Letterheads, preparers, and what an engineer adds to the exhibit of one station or site."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from stations.inputs.vocabulary import CODE_LENGTH, LINE_LENGTH, NAME_LENGTH
from stations.models import Site, Station


def _line(length: int = LINE_LENGTH) -> "models.CharField[str, str]":
    return models.CharField(max_length=length, blank=True, default="")


def _text() -> "models.TextField[str, str]":
    return models.TextField(blank=True, default="")


class Signing(models.TextChoices):
    BY_HAND = "by_hand", "A blank line, to sign by hand"
    CONFORMED = "conformed", "“/s/” and my name"
    IMAGE = "image", "A picture of my signature"


class Preparer(models.Model):
    """One account's block under an exhibit. Only that account changes it, or signs with it."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="preparer")
    name = models.CharField(max_length=NAME_LENGTH)
    title = _line(NAME_LENGTH)
    firm = _line(NAME_LENGTH)
    address = _text()
    phone = _line(CODE_LENGTH)
    license_number = _line(CODE_LENGTH)
    license_state = _line(2)
    certification = _text()
    signing = models.CharField(max_length=10, choices=Signing.choices, default=Signing.BY_HAND)
    signature = models.BinaryField(default=b"")
    seal = models.BinaryField(default=b"")

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        # Anyone can type any name, so a choice of preparers shows the account too.
        return f"{self.name} ({self.user.get_username()})"


class Letterhead(models.Model):
    name = models.CharField(max_length=NAME_LENGTH)
    address = _text()
    logo = models.BinaryField(default=b"")
    names_product = models.BooleanField(default=True)
    certification = _text()
    is_default = models.BooleanField(default=False)

    # What new stations start with.
    introduction = _text()
    closing = _text()
    preparer = models.ForeignKey(Preparer, models.SET_NULL, null=True, blank=True, related_name="+")
    units = models.CharField(max_length=20, blank=True, default="metric")
    contact = _line()

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["is_default"],
                condition=models.Q(is_default=True),
                name="one_default_letterhead",
            )
        ]

    def __str__(self) -> str:
        """Includes the address's first line, since a firm's offices share its name."""
        return ", ".join([self.name, *self.address.splitlines()[:1]])

    def get_absolute_url(self) -> str:
        return reverse("letterhead", args=[self.pk])


class Content(models.Model):
    """An exhibit's own content. Change it with firm.editing, which keeps the history."""

    station = models.OneToOneField(Station, models.CASCADE, null=True, related_name="+")
    site = models.OneToOneField(Site, models.CASCADE, null=True, related_name="+")
    # With neither of these two, the exhibit has the default letterhead.
    letterhead = models.ForeignKey(Letterhead, models.SET_NULL, null=True, related_name="uses")
    without_letterhead = models.BooleanField(default=False)
    preparer = models.ForeignKey(Preparer, models.SET_NULL, null=True, related_name="+")
    introduction = _text()
    site_description = _text()
    closing = _text()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(station__isnull=False, site__isnull=True)
                | models.Q(station__isnull=True, site__isnull=False),
                name="content_of_one_subject",
            )
        ]

    def __str__(self) -> str:
        return f"Content of {self.station or self.site}"


class Enclosure(models.Model):
    """A figure or a PDF attachment. A figure's `pages` is 0."""

    content = models.ForeignKey(Content, models.CASCADE, related_name="enclosures")
    position = models.PositiveSmallIntegerField()
    caption = models.TextField()
    pages = models.PositiveSmallIntegerField(default=0)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    data = models.BinaryField()

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.caption
