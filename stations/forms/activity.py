"""The filters of the activity. All of them live in the URL."""

from datetime import date, datetime, time, timedelta
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q
from django.utils import timezone

from stations.changes import activity
from stations.inputs.vocabulary import LINE_LENGTH
from stations.models import Event

NOBODY = "(none)"  # no username has parentheses
_NOT_A_DAY = "Enter a date such as 2026-03-31."


def _day(label: str) -> forms.DateField:
    return forms.DateField(
        label=label,
        required=False,
        widget=forms.DateInput({"type": "date"}),
        error_messages={"invalid": _NOT_A_DAY},
        validators=[
            MinValueValidator(date(1900, 1, 1), _NOT_A_DAY),
            MaxValueValidator(date(2999, 1, 1), _NOT_A_DAY),
        ],
    )


def _id() -> forms.IntegerField:
    return forms.IntegerField(
        required=False, min_value=1, max_value=2**63 - 1, widget=forms.HiddenInput
    )


def _start(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


class ActivityFilter(forms.Form):
    q = forms.CharField(label="Station or site", required=False, max_length=LINE_LENGTH)
    person = forms.ChoiceField(
        required=False, error_messages={"invalid_choice": "Nothing is listed for “%(value)s”."}
    )
    kind = forms.ChoiceField(
        required=False, error_messages={"invalid_choice": "“%(value)s” is not among the kinds."}
    )
    since, until = _day("From"), _day("To")
    station, site = _id(), _id()
    group = forms.UUIDField(required=False, widget=forms.HiddenInput)
    before = _id()  # where a page of entries starts

    def __init__(self, query: Any, *, is_admin: bool) -> None:
        super().__init__(query)
        self.visible = activity.visible(is_admin=is_admin)
        names = sorted(self.visible.values_list("by", flat=True).distinct(), key=str.casefold)
        people = {name or NOBODY: name or "A command or program" for name in names}
        kinds = {name: kind.label for name, kind in activity.kinds_for(is_admin=is_admin).items()}
        fields: Any = self.fields
        fields["person"].choices = {"": "Anyone", **people}
        fields["kind"].choices = {"": "Any", **kinds}

    def clean(self) -> dict[str, Any]:
        since, until = map(self.cleaned_data.get, ("since", "until"))
        if since and until and until < since:
            self.add_error("until", "Choose a date on or after the From date.")
        return self.cleaned_data

    def events(self, *, by_ids: bool = False) -> activity.Events:
        """A bad filter selects none.

        With `by_ids`, a search or a period is read in order of id, and stops when a page is full.
        Never use that in a subquery, where it would go through the ids for each row.
        """
        if not self.is_valid():
            return self.visible.none()
        given, events = self.cleaned_data, self.visible
        if text := given["q"]:
            named = activity.named(text)
            events = events.filter(Q(pk__in=Event.objects.filter(named)) if by_ids else named)
        if person := given["person"]:
            events = events.filter(by="" if person == NOBODY else person)
        if kind := given["kind"]:
            events = events.filter(activity.of_kind(kind))
        since = Q(at__gte=_start(day)) if (day := given["since"]) else Q()
        until = Q(at__lt=_start(day + timedelta(days=1))) if (day := given["until"]) else Q()
        if period := since & until:
            events = events.filter(activity.during(period) if by_ids else period)
        if pk := given["station"]:
            events = events.filter(station_id=pk)
        if pk := given["site"]:
            events = events.filter(activity.at_site(pk))
        if group := given["group"]:
            events = events.filter(group=group)
        return events
