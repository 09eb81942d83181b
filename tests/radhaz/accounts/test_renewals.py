from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.utils import timezone

from radhaz.accounts import outbox, renewals
from radhaz.accounts.models import Message
from tests.support.stations import stored


def in_days(days):
    return timezone.localdate() + timedelta(days)


def licensed(name, days, **texts):
    return stored(name=name, license_expires=in_days(days), **texts)


@pytest.fixture
def digests(mail):
    """What is sent if housekeeping runs twice."""

    def run():
        mail.received.clear()
        for _ in range(2):
            renewals.remind_admins()
            outbox.send_due()
        assert mail.received == mail.to("admin")
        return [(each["Subject"].strip(), each.get_content()) for each in mail.received]

    return run


def test_one_message_lists_all_that_are_due_from_the_soonest(digests):
    station = licensed("R&D", 200, call_sign="E1")
    licensed("Twin", 200, call_sign="e1")
    licensed("Late", 10)
    licensed("Over", -1)
    licensed("Far", 400)
    licensed("Gone", 200, status="retired")
    ((subject, body),) = digests()
    assert subject == "Renewal is due for 3 licenses"
    assert body.index("Over at") < body.index("Late at") < body.index("E1 (R&D at Mesa and 1 more)")
    assert f"File by {in_days(170):%b %-d, %Y}." in body
    assert f"closed on {in_days(-20):%b %-d, %Y}." in body
    assert f"Expired on {in_days(-1):%b %-d, %Y}." in body
    assert f"https://radhaz.example.com/stations/{station.pk}/" in body
    assert "Far" not in body
    assert "Gone" not in body


def test_a_window_that_opened_while_the_server_was_off_is_told_and_so_is_the_next(digests, later):
    station = licensed("Dish", 370)
    assert digests() == []
    later(days=20)
    assert [subject for subject, _ in digests()] == ["Renewal is due: Dish at Mesa"]
    station.license_expires = in_days(5000)
    station.save()
    assert digests() == []
    later(days=4700)
    assert len(digests()) == 1


def test_a_license_is_not_told_again_for_a_new_antenna_or_call_sign(digests):
    station = licensed("Dish", 200, call_sign="E1")
    assert len(digests()) == 1
    licensed("Second", 200, call_sign="E1")
    station.call_sign = "E2"
    station.save()
    assert digests() == []


def test_a_worker_that_waited_for_the_lock_adds_nothing(mail, monkeypatch):
    licensed("Dish", 200)
    writing = renewals.writing

    def after_the_other_worker():
        monkeypatch.setattr(renewals, "writing", writing)
        renewals.remind_admins()
        return writing()

    monkeypatch.setattr(renewals, "writing", after_the_other_worker)
    renewals.remind_admins()
    assert Message.objects.count() == 1


def test_it_is_kept_until_someone_can_be_told(digests, settings):
    licensed("Dish", 200)
    server, settings.MAIL_SERVER = settings.MAIL_SERVER, None
    renewals.remind_admins()
    settings.MAIL_SERVER = server
    User.objects.filter(username="admin").update(email="")
    assert (digests(), Message.objects.count()) == ([], 0)
    User.objects.filter(username="admin").update(email="admin@example.com")
    assert len(digests()) == 1


def test_a_password_link_does_not_lose_a_waiting_reminder(digests, admin):
    licensed("Due", 100)
    renewals.remind_admins()
    admin.post(f"/people/{User.objects.get(username='admin').pk}/link/", {"action": "show"})
    assert [body.count("Due at Mesa") for _, body in digests()] == [1]
