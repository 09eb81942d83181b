"""Issued exhibits and their review."""

from contextlib import suppress
from functools import cached_property

import msgspec
from django.db import DatabaseError, models
from django.urls import reverse
from django.utils import timezone

from stations.display.headlines import Shift
from stations.exposure import METHOD_VERSION
from stations.frozen import Frozen, FrozenQuerySet
from stations.models import Site, Station
from stations.transactions import writing

from .reassessment import neighbors_then, shifts_since

_KNOWS_NEIGHBORS_FROM = 3  # the version of the method


def _of_one_subject(name: str) -> models.CheckConstraint:
    """For a row that belongs to a station or to a site."""
    station, site = models.Q(station__isnull=False), models.Q(site__isnull=False)
    return models.CheckConstraint(condition=(station & ~site) | (site & ~station), name=name)


class _RevisionQuerySet(FrozenQuerySet["Revision"]):
    def brief(self) -> "models.QuerySet[Revision]":
        return self.defer("inputs", "results", "pdf")

    def approved(self) -> "models.QuerySet[Revision]":
        """Those whose approval is not withdrawn."""
        return self.filter(decision__state=State.APPROVED, decision__withdrawal__isnull=True)

    def for_cautions(self) -> "models.QuerySet[Revision]":
        """With all that cautions_of() reads."""
        related = "decision__withdrawal", "review", "reassessment"
        return self.select_related(*related).defer("results", "pdf")


class Revision(Frozen):
    """An issued exhibit of one station or one site."""

    station = models.ForeignKey(Station, models.PROTECT, null=True, related_name="revisions")
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="revisions")
    number = models.PositiveIntegerField()
    title = models.CharField(max_length=255)
    issued_at = models.DateTimeField(default=timezone.now)
    issued_by = models.CharField(max_length=150)  # a name, not a key: it outlives an account
    method_version = models.PositiveSmallIntegerField()
    file_name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    inputs = models.JSONField()
    results = models.JSONField()
    pdf = models.BinaryField()

    objects = _RevisionQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            _of_one_subject("revision_of_one_subject"),
            models.UniqueConstraint(fields=["station", "number"], name="station_revision_number"),
            models.UniqueConstraint(fields=["site", "number"], name="site_revision_number"),
        ]

    def __str__(self) -> str:
        return f"Revision {self.number} of {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @property
    def owner(self) -> Station | Site:
        owner = self.station or self.site
        assert owner
        return owner

    @property
    def state(self) -> str:
        if hasattr(self, "decision"):
            return State.WITHDRAWN if hasattr(self.decision, "withdrawal") else self.decision.state
        return State.PENDING if hasattr(self, "review") else "superseded"

    @cached_property
    def method_shifts(self) -> list[Shift]:
        """Where the present method differs from the one that issued it."""
        if self.method_version == METHOD_VERSION:
            return []
        return msgspec.convert(self.reassess().shifts, list[Shift])

    @property
    def neighbors(self) -> str:
        """The neighbors_key() of its station when it was issued."""
        if self.method_version >= _KNOWS_NEIGHBORS_FROM:
            return str(self.inputs.get("neighbors", ""))
        return self.reassess().neighbors

    def reassess(self) -> "Reassessment":
        """Compares a revision of an earlier method with the present one, and stores the result.

        An upgrade does this in advance, so that no list has to calculate.
        """
        stored: Reassessment | None = getattr(self, "reassessment", None)
        if stored and stored.method_version == METHOD_VERSION:
            return stored
        found = shifts_since(self.inputs, self.results)
        self.reassessment = fresh = Reassessment(
            revision=self,
            method_version=METHOD_VERSION,
            shifts=[vars(s) | {"before": float(s.before), "after": float(s.after)} for s in found],
            neighbors=neighbors_then(self.station_id, self.issued_at) if self.station_id else "",
        )
        with suppress(DatabaseError), writing(wait=False):
            fresh.save()
        return fresh

    @property
    def is_now_a_draft(self) -> bool:
        return any(shift.is_verdict and shift.is_stricter for shift in self.method_shifts)


class Reassessment(models.Model):
    """What was worked out later of a revision: see reassessment.py."""

    revision = models.OneToOneField(
        Revision, models.CASCADE, primary_key=True, related_name="reassessment"
    )
    method_version = models.PositiveSmallIntegerField()
    shifts = models.JSONField()
    neighbors = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"Reassessment of {self.revision}"


class State(models.TextChoices):
    PENDING = "pending", "Awaiting review"
    APPROVED = "approved", "Approved"
    RETURNED = "returned", "Returned"
    WITHDRAWN = "withdrawn", "Approval withdrawn"


class Decision(models.Model):
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="decision")
    state = models.CharField(max_length=10, choices=State.choices[1:3])
    comment = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)
    by = models.CharField(max_length=150)
    # What an approval was given in spite of.
    is_own_work = models.BooleanField(default=False)
    despite_method = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.get_state_display()} by {self.by}"


class Withdrawal(models.Model):
    """Takes an approval back. The decision stays on the record."""

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    at = models.DateTimeField(default=timezone.now)
    by = models.CharField(max_length=150)

    def __str__(self) -> str:
        return f"Approval withdrawn by {self.by}"


class ReviewRules(models.Model):
    """One row at most. Without it, the defaults hold."""

    forbid_own_approval = models.BooleanField("Forbid approving one’s own work", default=False)

    class Meta:
        verbose_name = verbose_name_plural = "review rules"

    def __str__(self) -> str:
        return "Who may approve"


class Review(models.Model):
    """Where the latest revision of a station or site stands, in a form to filter on."""

    station = models.OneToOneField(Station, models.PROTECT, null=True, related_name="review")
    site = models.OneToOneField(Site, models.PROTECT, null=True, related_name="review")
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="review")
    state = models.CharField(max_length=10, choices=State.choices)
    # Caches Cautions.has_changed. Null until it is checked again: see rechecks.py.
    has_changed = models.BooleanField(null=True, db_index=True)

    class Meta:
        indexes = [models.Index(fields=["state", "has_changed", "station"])]
        constraints = [_of_one_subject("review_of_one_subject")]

    def __str__(self) -> str:
        return self.get_state_display()
