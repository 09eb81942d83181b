"""Mails the admins when a license's renewal window opens, once for each expiry date."""

from collections import defaultdict
from datetime import date

from django.conf import settings
from django.contrib.auth.models import User

from stations.forms.filters import ACTIVE, renewal_due
from stations.listing import fold
from stations.models import Station
from stations.transactions import CHUNK, writing

from .models import Kind, Message, Reminder


def remind_admins() -> None:
    """Covers every due license not yet reported, so a day of downtime loses no reminder."""
    admins = User.objects.filter(is_active=True, is_superuser=True).exclude(email="")
    if not (settings.MAIL_SERVER and admins.exists() and _untold()):
        return
    with writing():  # another worker may have told them since
        licenses = _untold()
        reminders = (
            Reminder(station_id=each.pk, call_sign=fold(each.call_sign), expires=expires)
            for (expires, _), stations in licenses.items()
            for each in stations
        )
        Reminder.objects.bulk_create(reminders, CHUNK)
        messages = (
            Message(
                user=admin,
                kind=Kind.RENEWAL,
                event=str(expires),
                about=_named(stations),
                path=stations[0].get_absolute_url(),
            )
            for admin in admins
            for (expires, _), stations in licenses.items()
        )
        Message.objects.bulk_create(messages, CHUNK)


def _untold() -> dict[tuple[date, str | int], list[Station]]:
    """Stations with the same call sign and expiry are under one license."""
    told: set[tuple[date, str | int]] = set()
    for expires, pk, call_sign in Reminder.objects.values_list(
        "expires", "station_id", "call_sign"
    ):
        told |= {(expires, pk), (expires, call_sign or pk)}
    due = Station.objects.filter(ACTIVE, renewal_due()).select_related("site").order_by("pk")
    licenses = defaultdict(list)
    for station in due.only("name", "call_sign", "license_expires", "site__name"):
        assert station.license_expires
        key = station.license_expires, fold(station.call_sign) or station.pk
        if not told & {key, (station.license_expires, station.pk)}:
            licenses[key].append(station)
    return licenses


def _named(stations: list[Station]) -> str:
    first, others = stations[0], len(stations) - 1
    name = f"{first} and {others:,} more" if others else str(first)
    return f"{first.call_sign} ({name})" if first.call_sign else name
