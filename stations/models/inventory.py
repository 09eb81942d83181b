"""Sites, stations and bands. Every save reaches services.editing(), which recalculates."""

from typing import Any, cast

from django.db import models
from django.urls import reverse

from stations.inputs import vocabulary as v
from stations.inputs.records import SITE_KEYS, Json, Record
from stations.listing import SearchIndex
from stations.transactions import writing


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
    surroundings = models.TextField(default="", editable=False)  # see inputs/surroundings.py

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
            models.Index(fields=["survey_lapsed"]),
            models.Index(fields=["datum"]),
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
        return cast(v.SiteValues, self.values_of(SITE_KEYS))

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
    license_expires = models.DateField(null=True, blank=True)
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
    # Set by the writer, so that counting the stations without a study needs no full join.
    got_study = models.BooleanField(default=False, editable=False)
    search_text = models.TextField(default="", editable=False)

    class Meta:
        indexes = [
            models.Index(fields=["status", "id"]),  # with the id, PostgreSQL counts from it alone
            models.Index(fields=["license_expires", "status"]),
            models.Index(fields=["status"], condition=models.Q(got_study=False), name="no_study"),
            # In the inventory's order, so that a page is found without reading a row.
            SearchIndex(
                fields=["site", "sort_key", "status", "id", "search_text"], name="station_listing"
            ),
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
        days = self.values_of(("study_date", "license_expires"))
        written = {name: day and str(day) for name, day in days.items()}
        return cast(v.OwnValues, self.values_of(v.STATION_NAMES) | written)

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
