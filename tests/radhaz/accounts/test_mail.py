import smtplib
import socket
import sys
from dataclasses import replace

import pytest
from django.contrib.auth.models import User
from django.core import serializers
from django.db import transaction
from django.utils import timezone

from radhaz.accounts import notices, outbox
from radhaz.accounts.models import Link, Message
from reports.review import revisions
from reports.review.models import Revision
from stations.models import Event
from tests.support.jobs import work
from tests.support.mail import link_in
from tests.support.review import approve, issued
from tests.support.selections import confirm, select
from tests.support.stations import stored

pytestmark = pytest.mark.usefixtures("renders")

RITA = {"username": "rita", "email": "rita@example.com", "role": "engineer"}


@pytest.fixture
def sent(mail, later):
    """Who got what, since the last call."""

    def send(seconds=6):
        mail.received.clear()
        later(seconds=seconds)
        outbox.send_due()
        return sorted(
            (each["To"].partition("@")[0], each["Subject"].strip()) for each in mail.received
        )

    return send


def test_who_hears_of_each_step(mail, sent, station):
    first = issued(station, "engineer")
    assert sent() == [("reviewer", "Awaiting review: Revision 1 of Dish at Mesa")]
    assert link_in(*mail.received) == f"https://radhaz.example.com/revisions/{first.pk}/"
    revisions.decide(revision=first, state="returned", comment="Is it <80 W?", by="reviewer")
    assert sent() == [("engineer", "Returned: Revision 1 of Dish at Mesa")]
    assert "> Is it <80 W?" in mail.received[0].get_content()

    second = issued(station, "engineer")
    sent()
    approve(second, "reviewer")
    assert sent() == [("engineer", "Approved: Revision 2 of Dish at Mesa")]
    revisions.withdraw(revision=second, reason="Wrong feed.", by="admin")
    subject = "Approval withdrawn: Revision 2 of Dish at Mesa"
    assert sent() == [("engineer", subject), ("reviewer", subject)]
    assert sent() == []


def test_without_a_reviewer_the_admins_hear(sent, station):
    User.objects.filter(username="reviewer").update(is_active=False)
    issued(station, "engineer")
    assert [name for name, _ in sent()] == ["admin"]


def test_nothing_is_queued_without_mail(reviewer, station):
    User.objects.update(email="reviewer@example.com")
    issued(station)
    assert not Message.objects.exists()


def test_an_action_that_is_rolled_back_tells_nobody(sent, station):
    with transaction.atomic():
        issued(station)
        transaction.set_rollback(True)
    assert sent() == []


def test_an_action_on_many_stations_makes_one_mail(sent, engineer, reviewer):
    for name in "ABC":
        stored(name=name)
    confirm(engineer, select(engineer, "issue"))
    work()
    assert sent() == [("reviewer", "RadHaz revisions: 3 awaiting review")]
    confirm(reviewer, select(reviewer, "approve"))
    work()
    assert sent() == [("engineer", "RadHaz revisions: 3 approved")]


def announce(title, pk=1):
    revision = Revision(pk=pk, number=1, title=title, issued_by="engineer")
    notices.tell(revision, "issued", "engineer")


def test_a_thousand_revisions_make_one_mail(mail, sent):
    for pk in range(1, 1001):
        announce(f"Dish {pk}", pk)
    assert sent() == [("reviewer", "RadHaz revisions: 1,000 awaiting review")]
    body = mail.received[0].get_content()
    assert body.count("awaits review") == 50
    assert "And 950 more: https://radhaz.example.com/revisions/" in body


@pytest.mark.parametrize(
    ("title", "in_subject"),
    [
        ("A\r\nBcc: x@example.com", "A Bcc: x@example.com"),
        ("Añasco <b> & “2”\u2028x", "Añasco <b> & “2” x"),
        ("=?utf-8?q?Approved?=", "= ?utf-8?q?Approved?="),
    ],
)
def test_a_name_stays_text_in_a_subject(mail, sent, title, in_subject):
    announce(title)
    assert sent() == [("reviewer", f"Awaiting review: Revision 1 of {in_subject}")]
    assert mail.received[0].recipients == ["reviewer@example.com"]


def test_mail_waits_for_a_server_that_is_down(mail, sent, admin):
    mail.stop()
    admin.post("/people/invite/", RITA)
    pauses = []
    for _ in range(9):
        assert sent(pauses[-1] + 1 if pauses else 1) == []
        pauses.append(
            round((Message.objects.get().due_at - timezone.now()).total_seconds() / 5) * 5
        )
    assert pauses == [5, 10, 20, 40, 80, 160, 320, 600, 600]
    assert "cannot be reached: Connection refused" in admin.get("/people/").text
    assert not Link.objects.exists()

    mail.start()
    assert sent() == []
    admin.post("/people/mail/retry/")
    assert sent() == [("rita", "You are invited to RadHaz")]


def test_a_silent_server_is_given_up_on(sent, settings, monkeypatch):
    monkeypatch.setattr(outbox, "TIMEOUT_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.MAIL_SERVER = replace(settings.MAIL_SERVER, port=silent.getsockname()[1])
        announce("Dish")
        assert sent() == []
    assert "timed out" in outbox.waiting().get().failure


def test_a_refusal_holds_up_no_other_mail_and_quotes_no_link(mail, sent, admin, caplog):
    def refuse_once(message):
        mail.refusal = None
        return f"554 Spam: {link_in(message)}"

    mail.refusal = refuse_once
    admin.post("/people/invite/", RITA)
    announce("Dish")
    assert [name for name, _ in sent()] == ["reviewer"]
    for text in (admin.get("/people/").text, caplog.text):
        assert "554 Spam: https://radhaz.example.com/accounts/set-password/?token=…" in text
    admin.post(f"/people/{User.objects.get(username='rita').pk}/mail/invitation/discard/")
    assert not outbox.waiting().exists()


@pytest.mark.parametrize(
    ("reply", "is_retried"),
    [("451 Later", True), ("530 Sign in", True), ("550 No such user", False)],
)
def test_mail_that_is_refused_for_good_waits_for_an_admin(mail, sent, admin, reply, is_retried):
    mail.refusal = lambda message: reply
    announce("Dish")
    assert sent() == []
    assert ("None: refused" not in admin.get("/people/").text) == is_retried
    mail.refusal = None
    assert len(sent(3600)) == is_retried
    announce("Other", 2)
    assert sent() == [("reviewer", "Awaiting review: Revision 1 of Other")]
    admin.post("/people/mail/retry/")
    assert len(sent()) == (not is_retried)


def test_an_address_that_is_refused_for_good_is_tried_once(sent, monkeypatch):
    def refuse(letter):
        raise smtplib.SMTPRecipientsRefused({letter.to[0]: (550, b"No such user")})

    monkeypatch.setattr(outbox, "_deliver", refuse)
    announce("Dish")
    assert (sent(), sent(3600), outbox.waiting().get().attempts) == ([], [], 1)


def test_no_password_is_sent_to_a_server_that_lacks_the_encryption(sent, settings):
    settings.MAIL_SERVER = replace(settings.MAIL_SERVER, use_tls=True, username="a", password="b")
    announce("Dish")
    assert sent() == []
    assert "STARTTLS" in outbox.waiting().get().failure


def test_mail_that_a_dead_worker_took_is_sent_by_another(sent, monkeypatch):
    announce("Dish")
    with monkeypatch.context() as patch:
        patch.setattr(outbox, "_deliver", lambda letter: sys.exit())
        with pytest.raises(SystemExit):
            sent()
    outbox.try_again_now()
    assert sent() == []
    assert len(sent(180)) == 1


def test_a_deactivated_account_gets_nothing(sent, admin):
    admin.post("/people/invite/", RITA)
    admin.post(f"/admin/auth/user/{User.objects.get(username='rita').pk}/change/", RITA)
    assert (sent(), Message.objects.count()) == ([], 0)


def test_loading_a_dump_tells_nobody(mail, station):
    issued(station)
    dump = serializers.serialize("json", Event.objects.all())
    Message.objects.all().delete()
    for each in serializers.deserialize("json", dump):
        each.save()
    assert not Message.objects.exists()
