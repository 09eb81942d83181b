"""Password resets: what they do to API tokens, and what a reviewer hears of them."""

import re

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from radhaz.accounts import links
from radhaz.accounts.tokens import account_of, new_token
from reports.firm.models import Content, Preparer, Signing
from reports.review import revisions
from tests.support.documents import text_of
from tests.support.review import approve, edit
from tests.support.selections import select

NEW = "another horse 10"
TWICE = dict.fromkeys(("password1", "password2", "new_password1", "new_password2"), NEW)
WARNING = "had access to the account that signed this"


@pytest.fixture
def user(engineer):
    return User.objects.get(username="engineer")


def by_admin(admin, user):
    url = f"/admin/auth/user/{user.pk}/password/"
    return admin.post(url, TWICE | {"usable_password": "true"}, follow=True).text


def by_handed_link(admin, user):
    page = admin.post(f"/people/{user.pk}/link/", {"action": "show"}).text
    url = re.search(r"/accounts/set-password/[?=\w]+", page)[0]
    return Client().post(url, TWICE, follow=True).text


def by_mailed_link(admin, user):
    return Client().post(links.url_of(links.new_link(user)[1]), TWICE, follow=True).text


def by_command(admin, user):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("getpass.getpass", lambda prompt: NEW)
        patch.setattr("radhaz.management.commands.changepassword.prepare_database", lambda: None)
        return call_command("changepassword", user.username)


def by_address(admin, user):
    account = {"username": "engineer", "role": "engineer", "is_active": "on"}
    admin.post(f"/admin/auth/user/{user.pk}/change/", account | {"email": "a@example.com"})


@pytest.mark.parametrize("reset", [by_admin, by_handed_link, by_mailed_link, by_command])
def test_a_reset_revokes_the_tokens_and_says_so(admin, user, reset):
    own, others = new_token(user, "Mine"), new_token(User.objects.get(username="admin"), "Theirs")
    assert "1 API token is revoked" in reset(admin, user)
    assert (account_of(own), account_of(others).username) == (None, "admin")


def test_a_change_of_ones_own_and_a_refused_reset_keep_them(admin, engineer, user):
    tokens = [new_token(each, "Mine") for each in User.objects.all()]
    engineer.post("/accounts/password/", TWICE | {"old_password": "correct horse 9"})
    admin.post(f"/admin/auth/user/{user.pk}/password/", {"password1": "a", "password2": "b"})
    by_admin(admin, User.objects.get(username="admin"))
    assert all(account_of(token).check_password(NEW) for token in tokens)


@pytest.fixture
def sign(user, station, renders):
    """Chooses “/s/”, as anyone in the account can, and issues the next revision."""
    preparer = Preparer.objects.create(user=user, name="The Signer")
    Content.objects.create(station=station, preparer=preparer)

    def signed(signing=Signing.CONFORMED):
        Preparer.objects.update(signing=signing)
        edit(station, station.revisions.count() + 1)
        fingerprint = station.record().fingerprint
        return revisions.issue(owner=station, fingerprint=fingerprint, by=user, issuer_id=user.pk)

    return signed


@pytest.mark.parametrize(
    ("takeover", "words"),
    [
        (by_admin, "admin set its password"),
        (by_handed_link, "admin saw the link"),
        (by_address, "admin changed its email address"),
        (by_command, "an admin set its password"),
    ],
)
def test_the_reviewer_hears_of_a_takeover(admin, reviewer, user, sign, takeover, words):
    before = sign()
    takeover(admin, user)
    url = sign().get_absolute_url()
    for page in (url, f"{url}approve/", select(reviewer, "approve")):
        assert f"{WARNING}: {words}" in text_of(reviewer.get(page))
    assert WARNING not in reviewer.get(before.get_absolute_url()).text


def test_it_is_shown_until_another_reviewer_has_seen_it(admin, reviewer, user, sign):
    def warns(revision):
        return WARNING in reviewer.get(revision.get_absolute_url()).text

    by_mailed_link(admin, user)
    assert not warns(sign())
    by_admin(admin, user)
    assert not warns(approve(sign(Signing.BY_HAND), by="reviewer"))
    sign()  # which nobody decides
    assert warns(approve(sign(), by="admin"))
    assert warns(approve(sign(), by="reviewer"))
    assert not warns(sign())
