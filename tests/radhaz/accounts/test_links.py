import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django_tasks_db.models import DBTaskResult

from radhaz.accounts.models import Link, Message
from radhaz.accounts.outbox import send_due
from radhaz.roles import role_of
from reports.firm.models import Preparer
from tests.support.deployment import PASSWORD
from tests.support.mail import link_in

NEW = {"new_password1": "a new long phrase", "new_password2": "a new long phrase"}
RITA = {"username": "rita", "email": "rita@example.com", "role": "reviewer"}


def account(name):
    return User.objects.get(username=name)


def shown_link(response):
    return re.search(r'id="link"[^>]*>([^<]+)', response.text)[1]


def handed_over(admin, name):
    return shown_link(admin.post(f"/people/{account(name).pk}/link/", {"action": "show"}))


def ask_for_reset(name):
    response = Client().post("/accounts/forgotten/", {"name": name}, follow=True)
    for queued in DBTaskResult.objects.all():
        queued.task.call(*queued.args_kwargs["args"])
        queued.delete()
    send_due()
    return response


def test_an_invited_person_sets_their_own_password_once(mail, admin, client, caplog):
    admin.post("/people/invite/", RITA, HTTP_HOST="localhost:9")
    assert not mail.received  # no request waits for the server
    send_due()
    link = link_in(*mail.to("rita"))
    assert link.startswith("https://radhaz.example.com/accounts/set-password/?token=")
    token = link.partition("=")[2]
    assert token not in str([*Link.objects.values(), *Message.objects.values()])

    assert "rita" in client.get(link).text
    assert "too short" in client.post(link, dict.fromkeys(NEW, "short")).text
    assert "signed in as rita" in client.post(link, NEW, follow=True).text
    assert Client().post(link, dict.fromkeys(NEW, "somebody else’s")).status_code == 410
    assert account("rita").check_password("a new long phrase")
    assert role_of(account("rita")) == "reviewer"
    assert token not in caplog.text


@pytest.mark.parametrize("base", ["", "https://radhaz.example.com"])
def test_without_mail_the_admin_gets_the_link(admin, client, settings, base):
    settings.BASE_URL = base
    page = admin.post("/people/invite/", RITA | {"email": ""}, HTTP_HOST="localhost:9")
    assert shown_link(page).startswith(f"{base}/accounts/set-password/?token=")
    assert ("RADHAZ_BASE_URL" in page.text) == (not base)
    assert "no-store" in page["Cache-Control"]
    assert "Ask your RadHaz admin" in client.get("/accounts/login/").text
    assert client.post(shown_link(page), NEW).url == "/stations/"
    assert "sends no mail" in ask_for_reset("admin").text
    assert not Message.objects.exists()


def test_an_invitation_is_refused_for_a_name_or_address_in_use(mail, admin):
    for values, error in (
        ({"username": "Engineer"}, "has this username"),
        ({"email": "Engineer@example.com"}, "has this address"),
        ({"email": "a@example.com\nBcc: b@example.com"}, "valid email"),
        ({"email": ""}, "required"),
        ({"role": "owner"}, "valid choice"),
    ):
        assert error in admin.post("/people/invite/", RITA | values).text
    assert User.objects.count() == 3


def test_each_kind_of_link_expires(mail, admin, later):
    handed = handed_over(admin, "engineer")
    admin.post("/people/invite/", RITA)
    ask_for_reset("reviewer")
    links = [link_in(*mail.to("reviewer")), handed, link_in(*mail.to("rita"))]
    for alive, minutes in ((3, 59), (2, 2), (2, 22 * 60), (1, 60), (1, 143 * 60), (0, 60)):
        later(minutes=minutes)
        assert [Client().get(each).status_code for each in links] == (
            [410] * (3 - alive) + [200] * alive
        )


@pytest.mark.parametrize("cause", ["deactivated", "password", "address", "replaced"])
def test_a_link_dies(admin, engineer, client, cause):
    link, user = handed_over(admin, "engineer"), account("engineer")
    if cause == "deactivated":
        for user.is_active in (False, True):
            user.save()
    elif cause == "password":
        engineer.post("/accounts/password/", NEW | {"old_password": PASSWORD})
    elif cause == "address":
        engineer.post("/accounts/email/", {"email": "new@example.com", "password": PASSWORD})
    else:
        handed_over(admin, "engineer")
    assert client.post(link, NEW).status_code == 410


def test_a_reset_is_answered_alike_for_any_name(mail, django_assert_num_queries):
    pages = set()
    for name in ("engineer", "nobody"):
        with django_assert_num_queries(1):
            Client().post("/accounts/forgotten/", {"name": name})
        pages.add(re.sub(r'value="\w{64}"', "", ask_for_reset(name).text))
    assert len(pages) == 1
    assert [each.recipients for each in mail.received] == [["engineer@example.com"]]


def test_a_reset_ends_other_sign_ins_and_a_lockout(mail, engineer, client):
    for _ in range(5):
        client.post("/accounts/login/", {"username": "engineer", "password": "guess"})
    ask_for_reset("ENGINEER@example.com")
    client.post(link_in(*mail.received), NEW)
    assert engineer.get("/stations/").status_code == 302
    credentials = {"username": "engineer", "password": NEW["new_password1"]}
    assert Client().post("/accounts/login/", credentials).url == "/stations/"


def test_resets_cannot_flood_a_mailbox(mail, later):
    for _ in range(3):
        ask_for_reset("engineer")
    assert len(mail.received) == 1
    for _ in range(7):
        later(minutes=6)
        ask_for_reset("engineer")
    assert len(mail.received) == 5
    assert Client().get(link_in(mail.received[0])).status_code == 200  # a stranger ends no link


def test_ones_own_address_is_changed_with_ones_password(engineer):
    for password, stored in (("guess", ""), (PASSWORD, "ed@example.com")):
        engineer.post("/accounts/email/", {"email": "ed@example.com", "password": password})
        assert account("engineer").email == stored


@pytest.mark.parametrize("way", ["mailed", "handed over", "address"])
def test_a_signature_does_not_pass_to_an_admin(mail, admin, client, way):
    user = account("engineer")
    Preparer.objects.create(user=user, name="Ed", signature=b"mark")
    if way == "mailed":
        admin.post(f"/people/{user.pk}/link/", {"action": "mail"})
        send_due()
        assert client.post(link_in(*mail.to("engineer")), NEW).url == "/stations/"
    elif way == "handed over":
        client.post(handed_over(admin, "engineer"), NEW)
    else:
        values = {"username": "engineer", "role": "engineer", "is_active": "on"}
        admin.post(f"/admin/auth/user/{user.pk}/change/", values | {"email": "a@example.com"})
    assert bool(Preparer.objects.get().signature) == (way == "mailed")
