"""What is calculated from the inventory, and stored."""

from datetime import date
from functools import cached_property
from typing import Any

import msgspec
from django.db import models
from django.db.models.query_utils import DeferredAttribute
from django.utils import timezone

from stations.display.headlines import Shift, shifts
from stations.exposure import METHOD_VERSION, calculate
from stations.exposure.station.findings import at_site
from stations.exposure.station.results import StationResult
from stations.exposure.station.standing import CHECKING, SharedExcess
from stations.inputs.records import Json, Record

from .inventory import Site, Station


class _WithPlaces(DeferredAttribute):
    def __get__(self, study: Any, cls: Any = None) -> Any:
        stored = super().__get__(study, cls)
        if study is None or "places" in stored:
            return stored
        return stored | {"places": study.station.site.places}

    def __set__(self, study: Any, inputs: Json) -> None:
        vars(study)["inputs"] = inputs


class StudyInputsField(models.JSONField[Json, Json]):
    """A site's places can be large, so only the site stores them. Reading the field adds them."""

    descriptor_class = _WithPlaces

    def pre_save(self, study: Any, add: bool) -> Json:
        return without_places(vars(study)["inputs"])

    def deconstruct(self) -> Any:
        """To a migration it is a plain column."""
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.JSONField", args, kwargs


def without_places(inputs: Json) -> Json:
    """Drops the places, unless they are empty: then reading the study need not load its site."""
    return {name: value for name, value in inputs.items() if name != "places" or not value}


class Study(models.Model):
    """A station's results, with the inputs that they came from. Read it with current_study()."""

    station = models.OneToOneField(Station, models.CASCADE, primary_key=True, related_name="study")
    method_version = models.PositiveSmallIntegerField()
    fingerprint = models.CharField(max_length=64)
    inputs_changed_at = models.DateTimeField()

    # The verdict with its site added up: see saving/standings.py. `compliant` repeats it as a flag.
    standing = models.CharField(max_length=10, default=CHECKING)
    compliant = models.BooleanField()
    site_excesses = models.JSONField(default=list)  # the site's excesses that it shares in
    added_conditions = models.JSONField(default=list)  # by its site's surroundings
    on_terrain_m = models.JSONField(default=dict)  # the keep-outs that its terrain lengthens
    # The standing without its site, as in `results`.
    own_standing = models.CharField(max_length=10, default=CHECKING)
    exposure_key = models.CharField(max_length=64, default="")  # Record.exposure_key
    category = models.PositiveSmallIntegerField()
    band_names = models.CharField(max_length=60)
    frequency_mhz = models.FloatField()
    diameter_m = models.FloatField()
    eirp_dbw = models.FloatField()
    keep_out_m = models.FloatField()

    inputs = StudyInputsField()
    results = models.JSONField()

    class Meta:
        verbose_name_plural = "studies"
        # The rows are wide, so the inventory's filters and sorts are each served by an index alone.
        indexes = [
            models.Index(fields=["compliant", "category", "band_names", "station"]),
            models.Index(fields=["standing", "station"]),
            models.Index(fields=["method_version"]),
            models.Index(
                fields=[
                    "station",
                    "compliant",
                    "category",
                    "band_names",
                    "frequency_mhz",
                    "diameter_m",
                    "eirp_dbw",
                    "keep_out_m",
                    "fingerprint",
                    "standing",
                    "exposure_key",
                ],
                name="study_listing",
            ),
        ]

    def __str__(self) -> str:
        return f"Study of {self.station}"

    @cached_property
    def record(self) -> Record:
        return Record.from_json(self.inputs)

    @cached_property
    def result(self) -> StationResult:
        """With its site's verdict on it."""
        if self.method_version != METHOD_VERSION:  # its results have another shape
            return at_site(calculate(self.record.as_input()), None)
        excesses = msgspec.convert(self.site_excesses, list[SharedExcess])
        own = msgspec.convert(self.results, StationResult)
        known = None if self.standing == CHECKING else excesses
        return at_site(own, known, self.added_conditions, self.on_terrain_m)

    @property
    def day_changed(self) -> date:
        return timezone.localdate(self.inputs_changed_at)


class SiteVerdict(models.Model):
    """A site's stations added up, if it needs that. It holds while its fingerprint does."""

    site = models.OneToOneField(Site, models.CASCADE, primary_key=True, related_name="verdict")
    fingerprint = models.CharField(max_length=64)
    method_version = models.PositiveSmallIntegerField()
    conditions = models.JSONField(default=list)
    roof_keep_out_m = models.FloatField(default=0.0)  # the farthest, of the site or of a station
    results = models.JSONField(default=dict)  # a SiteResult

    def __str__(self) -> str:
        return f"Verdict of {self.site}"


class MethodChange(models.Model):
    """A station's headline before and after a new version of the method, from the same inputs."""

    station = models.OneToOneField(
        Station, models.CASCADE, primary_key=True, related_name="method_change"
    )
    from_version = models.PositiveSmallIntegerField()
    to_version = models.PositiveSmallIntegerField()
    before = models.JSONField()
    after = models.JSONField()

    def __str__(self) -> str:
        return f"Change of method for {self.station}"

    @property
    def shifts(self) -> list[Shift]:
        return shifts(self.before, self.after)

    @property
    def is_stricter(self) -> bool:
        return any(shift.is_stricter for shift in self.shifts)
