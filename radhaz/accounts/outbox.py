"""Sends what is waiting. A message stays until a server takes it, so one may arrive twice."""

import logging
import smtplib
import ssl
import threading
from contextlib import suppress
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.db import Error, connection
from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone

from stations.transactions import chunks, writing

from . import letters, links
from .models import Kind, Link, Message

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 15  # for each answer of the server
CLAIM = timedelta(minutes=3)  # after this, the worker that claimed a message is presumed dead
FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=5), timedelta(minutes=10)
# A person's notices go in one mail, once no more are coming.
QUIET, LONGEST_GATHERING = timedelta(seconds=5), timedelta(minutes=15)
SENT_LIFE = timedelta(days=2)  # sent messages are kept, since resets.py counts them


def waiting() -> QuerySet[Message]:
    return Message.objects.filter(sent_at=None)


def waiting_mails() -> QuerySet[Message, Any]:
    """A row for each mail that the waiting messages will make."""
    return (
        waiting()
        .values("user", "user__username", "user__email", "kind", "is_refused")
        .annotate(
            count=Count("pk"),
            first=Min("created_at"),
            last=Max("created_at"),
            due=Max("due_at"),
            tries=Max("attempts"),
            why=Max("failure"),
        )
        .order_by("first")
    )


def _due() -> QuerySet[Message, Any]:
    now = timezone.now()
    is_gathered = Q(last__lte=now - QUIET) | Q(first__lte=now - LONGEST_GATHERING)
    mails = waiting_mails().filter(Q(due__lte=now), user__is_active=True, is_refused=False)
    return mails.filter(is_gathered | ~Q(kind=Kind.NOTICE))


def try_again_now() -> None:
    waiting().filter(is_claimed=False).update(due_at=timezone.now(), is_refused=False)


def _update(messages: list[Message], **values: object) -> None:
    with writing():
        for chunk in chunks(message.pk for message in messages):
            Message.objects.filter(pk__in=chunk).update(**values)


def _claim() -> list[Message]:
    with writing():
        if not (mail := _due().first()):
            return []
        its = waiting().filter(user=mail["user"], kind=mail["kind"], is_refused=False)
        messages = list(its.select_related("user").order_by("pk"))
        _update(messages, is_claimed=True, due_at=timezone.now() + CLAIM)
        return messages


def send_due() -> None:
    while messages := _claim():
        failure, is_refused = _send(messages)
        attempts = 1 + max(message.attempts for message in messages)
        outcome = {"attempts": attempts, "failure": failure, "is_claimed": False}
        if is_refused:
            logger.warning("Mail for %s will not be tried again. %s", messages[0].user, failure)
            _update(messages, is_refused=True, **outcome)
        elif failure:
            logger.warning("Mail for %s will be tried again. %s", messages[0].user, failure)
            pause = min(FIRST_PAUSE * 2 ** min(attempts - 1, 10), LONGEST_PAUSE)
            _update(messages, due_at=timezone.now() + pause, **outcome)
        else:
            _update(messages, sent_at=timezone.now(), **outcome)


def _send(messages: list[Message]) -> tuple[str, bool]:
    """Returns why sending failed (empty if it did not), and whether the failure is permanent."""
    first, link, token = messages[-1], None, ""
    if not first.user.email:
        return "The account has no email address.", True
    if first.kind == Kind.NOTICE:
        letter = letters.of_notices(messages)
    elif first.kind == Kind.RENEWAL:
        letter = letters.of_renewals(messages)
    else:
        link, token = links.new_link(first.user)
        letter = letters.with_link(first, link, links.url_of(token))
    try:
        _deliver(letter)
    except (OSError, ValueError) as error:
        reason = " ".join(_reason(error).replace("\0", "").split())
        if link:
            link.delete()
            reason = reason.replace(token, "…")  # a spam filter may quote it
        return reason[:300], _is_final(error)
    return "", False


def _is_final(error: OSError | ValueError) -> bool:
    """Whether retrying is useless, as after a 5xx reply (RFC 5321).

    A 530 or a refused sign-in means that our settings are wrong, so those are retried.
    """
    match error:
        case smtplib.SMTPRecipientsRefused(recipients=refused):
            ((code, _),) = refused.values()
        case smtplib.SMTPSenderRefused() | smtplib.SMTPDataError():
            code = error.smtp_code
        case _:
            return not isinstance(error, OSError)
    return code >= 500 and code != 530


def _deliver(letter: EmailMessage) -> None:
    assert settings.MAIL_SERVER
    server = EmailBackend(timeout=TIMEOUT_SECONDS, **asdict(settings.MAIL_SERVER))
    try:
        server.open()
        server.send_messages([letter])
    finally:
        with suppress(OSError):  # an accepted mail counts as sent even if closing fails
            server.close()


def _answer(code: int, text: bytes | str) -> str:
    return f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"


def _reason(error: OSError | ValueError) -> str:
    match error:
        case smtplib.SMTPRecipientsRefused(recipients=refused):
            return f"The mail server refused the address: {_answer(*next(iter(refused.values())))}"
        case smtplib.SMTPAuthenticationError():
            return "The mail server refused the name or password in RADHAZ_EMAIL_URL."
        case smtplib.SMTPResponseException(smtp_code=code, smtp_error=text):
            return f"The mail server refused the message: {_answer(code, text)}"
        case ssl.SSLError() | smtplib.SMTPNotSupportedError():
            return f"The mail server does not match RADHAZ_EMAIL_URL: {error}"
        case OSError():
            return f"The mail server cannot be reached: {error.strerror or error}."
        case _:
            return f"The address cannot be used: {error}"


def clear_old_rows() -> None:
    Message.objects.filter(sent_at__lt=timezone.now() - SENT_LIFE).delete()
    Link.objects.filter(expires_at__lt=timezone.now()).delete()


class Sender:
    """Sends from a thread of a worker, so that a silent server holds up no task."""

    def __init__(self) -> None:
        self._thread = threading.Thread()

    def start_if_due(self) -> None:
        if settings.MAIL_SERVER and not self._thread.is_alive() and _due().exists():
            self._thread = threading.Thread(target=self._run, daemon=True)
            self._thread.start()

    def _run(self) -> None:
        try:
            send_due()
        except Error as error:
            logger.warning("Mail could not be sent, and will be tried again: %s", error)
        finally:
            connection.close()
