"""Puts messages into one mail. Their words are in templates/radhaz/accounts/mail/."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from email.utils import make_msgid, parseaddr

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import resolve
from django.utils import timezone

from radhaz.roles import role_of
from reports.review.cautions import Caution, Cautions, cautions_of
from reports.review.models import Revision, State
from stations.display.renewal import window
from stations.exposure.rules.citations import CITATIONS

from .models import Link, Message

MOST_LISTED = 50
_LONGEST_SUBJECT = 200
# What calls for action comes first, so that a long list does not cut it off.
_ORDER: list[str] = [State.WITHDRAWN, State.RETURNED, State.PENDING, State.APPROVED]


def with_link(message: Message, link: Link, url: str) -> EmailMessage:
    return _letter(message, expires_at=link.expires_at, url=url, role=role_of(message.user))


def of_notices(notices: Sequence[Message]) -> EmailMessage:
    ordered = sorted(notices, key=lambda notice: _ORDER.index(notice.event))
    counts = Counter(State(notice.event).label.lower() for notice in ordered)
    # List them in the order in which they happened, so a withdrawal follows its approval.
    listed = sorted(ordered[:MOST_LISTED], key=lambda notice: notice.pk)
    told = list(zip(listed, _cautions(listed), strict=True))
    return _letter(
        notices[0], notices=told, counts=list(counts.items()), more=len(notices) - len(listed)
    )


def of_renewals(renewals: Sequence[Message]) -> EmailMessage:
    listed = sorted(renewals, key=lambda each: each.event)[:MOST_LISTED]
    windows = [(each, window(date.fromisoformat(each.event))) for each in listed]
    return _letter(
        renewals[0],
        licenses=[(each, its, its.phase(timezone.localdate())) for each, its in windows],
        count=len(renewals),
        more=len(renewals) - len(listed),
        rule=CITATIONS["renewal"],
    )


def _cautions(notices: Sequence[Message]) -> list[list[Caution]]:
    """Each revision's cautions at sending time, which can be long after the event."""
    ids = [resolve(notice.path).kwargs["pk"] for notice in notices]
    found = cautions_of(Revision.objects.for_cautions().filter(pk__in=ids))
    return [found.get(pk, Cautions()).beyond_its_state for pk in ids]


def _letter(message: Message, **context: object) -> EmailMessage:
    context |= {"message": message, "person": message.user, "base_url": settings.BASE_URL}
    subject, body = (
        render_to_string(f"radhaz/accounts/mail/{message.kind}{part}.txt", context)
        for part in ("_subject", "")
    )
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {"Auto-Submitted": "auto-generated", "Message-ID": make_msgid(domain=domain)}
    return EmailMessage(_header(subject), body.strip(), to=[message.user.email], headers=headers)


def _header(text: str) -> str:
    """The text as one header line, with no encoded word for a mail program to decode."""
    printable = "".join(each if each.isprintable() else " " for each in text)
    line = " ".join(printable.split()).replace("=?", "= ?")
    return line if len(line) <= _LONGEST_SUBJECT else f"{line[: _LONGEST_SUBJECT - 1]}…"
