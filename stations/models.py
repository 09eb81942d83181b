"""The inventory's tables. Every save reaches services.editing(), which recalculates."""

from datetime import date
from functools import cached_property
from typing import Any, cast

import msgspec
from django.conf import settings
from django.db import models
from django.db.models.query_utils import DeferredAttribute
from django.urls import reverse
from django.utils import timezone

from .display.headlines import Shift, shifts
from .exposure import METHOD_VERSION, calculate
from .exposure.station.findings import at_site
from .exposure.station.results import StationResult
from .exposure.station.standing import CHECKING, SharedExcess
from .frozen import Frozen, FrozenQuerySet
from .inputs import vocabulary as v
from .inputs.records import Json, Record
from .jobs.models import Temporary
from .listing import SearchIndex
from .transactions import writing


def _text(length: int, default: str = "") -> "models.CharField[str, str]":
    return models.CharField(max_length=length, blank=True, default=default)


def _number() -> "models.FloatField[float | None, float | None]":
    return models.FloatField(null=True, blank=True)


class Input(models.Model):
    """A table of inputs, whose changes reach the studies in the same transaction."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        # The service validates and recalculates on this save's signals, inside its transaction.
        with writing():
            super().save(*args, **kwargs)

    def values_of(self, names: tuple[str, ...]) -> Json:
        return {name: getattr(self, name) for name in names}


class Site(Input):
    kind = "site"

    name = models.CharField(max_length=v.NAME_LENGTH, unique=True)
    street = _text(v.LINE_LENGTH)
    city = _text(v.NAME_LENGTH)
    county = _text(v.NAME_LENGTH)
    state = _text(2)
    latitude = _number()
    longitude = _number()
    datum = _text(5, "NAD83")
    ground_elevation_m = _number()
    survey = _text(v.LINE_LENGTH)
    survey_mw_cm2 = _number()
    survey_lapsed = models.BooleanField(default=False)
    places = models.TextField(blank=True, default="")  # as inputs/geojson.py stores them

    # Derived by the service: see listing.py.
    sort_key = models.BinaryField(default=b"")
    folded_name = models.TextField(default="", editable=False)
    search_text = models.TextField(default="", editable=False)

    class Meta:
        ordering = ["sort_key"]
        indexes = [
            models.Index(fields=["state"]),
            models.Index(fields=["sort_key"]),
            models.Index(fields=["folded_name"]),
        ]
        constraints = [models.CheckConstraint(condition=~models.Q(name=""), name="site_is_named")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("site", args=[self.pk])

    @property
    def site(self) -> str:
        """The vocabulary's name for `name`."""
        return self.name

    @site.setter
    def site(self, name: str) -> None:
        self.name = name

    @property
    def values(self) -> v.SiteValues:
        return cast(v.SiteValues, self.values_of(v.SITE_NAMES))

    @property
    def position(self) -> tuple[float, float] | None:
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude


class Station(Input):
    kind = "station"

    site = models.ForeignKey(Site, models.PROTECT, related_name="stations", db_index=False)
    name = models.CharField(max_length=v.NAME_LENGTH)
    applicant = _text(v.LINE_LENGTH)
    contact = _text(v.LINE_LENGTH)
    call_sign = _text(v.CODE_LENGTH)
    file_number = _text(v.CODE_LENGTH)
    manufacturer = _text(v.NAME_LENGTH)
    model = _text(v.NAME_LENGTH)
    status = _text(20, "planned")
    station_latitude = _number()
    station_longitude = _number()

    antenna_type = _text(20, "reflector")
    installation = _text(20, "fixed")
    shape = _text(20, "circular")
    diameter_m = _number()
    major_m = _number()
    minor_m = _number()
    subreflector_diameter_m = _number()
    feed_diameter_m = _number()
    feed_side_m = _number()

    min_elevation_deg = _number()
    arc_east_deg = _number()
    arc_west_deg = _number()
    tracking = models.BooleanField(default=False)
    max_scan_deg = _number()
    center_height_m = _number()
    top_height_m = _number()
    roof_height_m = _number()
    object_height_m = models.FloatField(default=2.0)
    public_distance_m = _number()
    off_axis_rule = _text(20, "20_db")

    measures = _text(v.LINE_LENGTH)
    uncontrolled_notes = models.TextField(blank=True, default="")
    controlled_notes = models.TextField(blank=True, default="")
    exhibit_label = _text(v.CODE_LENGTH)
    prepared_by = _text(v.LINE_LENGTH)
    study_date = models.DateField(null=True, blank=True)
    units = _text(10, "metric")

    surface_factor = models.PositiveSmallIntegerField(default=4)
    far_field_rule = _text(20, "standard")
    distance_rule = _text(20, "by_region")
    simultaneous = models.BooleanField(default=True)

    # Derived by the service: see listing.py.
    sort_key = models.BinaryField(default=b"")
    call_sign_key = models.BinaryField(default=b"")
    search_text = models.TextField(default="", editable=False)

    class Meta:
        indexes = [
            models.Index(fields=["status", "id"]),  # with the id, PostgreSQL counts from it alone
            models.Index(fields=["site", "sort_key"]),
            SearchIndex(fields=["search_text", "status", "site"], name="station_search"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["site", "name"], name="one_name_per_site"),
            models.CheckConstraint(condition=~models.Q(name=""), name="station_is_named"),
        ]

    def __str__(self) -> str:
        return f"{self.name} at {self.site}"

    def get_absolute_url(self) -> str:
        return reverse("station", args=[self.pk])

    @property
    def values(self) -> v.OwnValues:
        day = self.study_date
        return cast(v.OwnValues, self.values_of(v.STATION_NAMES) | {"study_date": day and str(day)})

    def record(self) -> Record:
        bands = tuple(band.values for band in self.bands.all())
        return Record({**self.site.values, **self.values}, bands)


class Band(Input):
    station = models.ForeignKey(Station, models.CASCADE, related_name="bands")
    position = models.PositiveSmallIntegerField(default=0, editable=False)
    frequency_mhz = models.FloatField()
    gain_dbi = _number()
    efficiency = _number()
    power_w = _number()
    line_loss_db = models.FloatField(default=0.0)
    carriers = models.PositiveSmallIntegerField(default=1)
    duty_cycle = models.FloatField(default=1.0)
    power_control_db = models.FloatField(default=0.0)
    radome_loss_db = models.FloatField(default=0.0)
    wavelength_m = _number()
    schedule_b_power_w = _number()
    schedule_b_eirp_dbw = _number()

    former_station_ids: tuple[int, ...] = ()  # a band that moves changes the station it leaves too

    class Meta:
        ordering = ["position", "pk"]
        constraints = [
            models.CheckConstraint(condition=models.Q(power_w__gt=0), name="power_is_positive")
        ]

    def __str__(self) -> str:
        return v.FIELDS["frequency_mhz"].show(self.frequency_mhz)

    @property
    def values(self) -> v.BandValues:
        return cast(v.BandValues, self.values_of(v.BAND_NAMES))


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
    """An empty value stays, so that most studies need not look at their site."""
    return {name: value for name, value in inputs.items() if name != "places" or not value}


class Study(models.Model):
    """A station's results, with the inputs that they came from. Read it with current_study()."""

    station = models.OneToOneField(Station, models.CASCADE, primary_key=True, related_name="study")
    method_version = models.PositiveSmallIntegerField()
    fingerprint = models.CharField(max_length=64)
    inputs_changed_at = models.DateTimeField()

    # With its site: see saving/standings.py. `compliant` is whether it is "complies".
    standing = models.CharField(max_length=10, default=CHECKING)
    compliant = models.BooleanField()
    site_excesses = models.JSONField(default=list)  # those that it shares in
    own_standing = models.CharField(max_length=10, default=CHECKING)  # by itself, as `results` are
    exposure_key = models.CharField(max_length=64, default="")  # its record's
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
        return at_site(own, None if self.standing == CHECKING else excesses)

    @property
    def day_changed(self) -> date:
        return timezone.localdate(self.inputs_changed_at)


class SiteVerdict(models.Model):
    """A site's stations added up, if several. It holds while its fingerprint is the site's."""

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


class Event(Frozen):
    """One entry of the log: see changes/log.py. It has ids, not keys, to outlive what it names."""

    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=20)
    group = models.UUIDField()  # shared by all that one save, import or bulk action did
    account_id = models.BigIntegerField(null=True)
    by = _text(150)  # the account's name at the time
    source = _text(20)

    # An event without a station is the site's own. A station's inputs name the site it is then at.
    station_id = models.BigIntegerField(null=True)
    site_id = models.BigIntegerField(null=True)
    revision_id = models.BigIntegerField(null=True)
    person_id = models.BigIntegerField(null=True)  # an account that was taken over

    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)

    objects = FrozenQuerySet["Event"].as_manager()

    class Meta:
        indexes = [models.Index(fields=["station_id", "site_id"]), models.Index(fields=["site_id"])]

    def __str__(self) -> str:
        return f"{self.action} by {self.by}"


class ColumnChoice(models.Model):
    """What a user said of a sheet's columns, for their next sheet with the same headings."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    headings = models.CharField(max_length=64)  # their digest
    options = models.JSONField()  # a ReadOptions, as JSON

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "headings"], name="one_choice")]

    def __str__(self) -> str:
        return self.headings


class Upload(Temporary):
    """A sheet between its preview and its import, which another web process may serve."""

    JOB = "import"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    options = models.JSONField(default=dict)  # a ReadOptions, as JSON

    def __str__(self) -> str:
        return self.name
