import pytest
from django.contrib.auth.models import User
from django.db import OperationalError
from django.test import Client

from radhaz.accounts.first_run import setup_path
from radhaz.roles import role_of

pytestmark = pytest.mark.django_db

PASSWORD = "correct horse 9"


def new_account(name, **more):
    return {"username": name, "password1": PASSWORD, "password2": PASSWORD, **more}


def test_the_set_up_link_works_once_and_only_with_its_token(client):
    link = setup_path()
    assert client.post("/setup/", new_account("a")).status_code == 403
    assert client.post(link + "x", new_account("a")).status_code == 403
    assert client.post(link, new_account("first")).url == "/stations/"
    assert Client().post(link, new_account("second")).status_code == 404
    assert (role_of(User.objects.get()), setup_path()) == ("admin", None)


def test_an_admin_adds_an_account_with_a_role(admin):
    admin.post("/admin/auth/user/add/", new_account("new", role="reviewer"))
    user = User.objects.get(username="new")
    assert (user.get_all_permissions(), user.is_staff) == ({"reports.add_decision"}, False)


def test_the_last_admin_stays_one(admin):
    url = f"/admin/auth/user/{User.objects.get().pk}/change/"
    data = {"username": "admin", "role": "engineer", "is_active": "on"}
    assert "only admin" in admin.post(url, data).text
    admin.post(
        url.replace("change", "password"), {"usable_password": "false", "unset-password": "1"}
    )
    assert User.objects.get().has_usable_password()


def test_anyone_changes_their_own_password(reviewer):
    new = "another long one"
    reviewer.post(
        "/accounts/password/",
        {"old_password": PASSWORD, "new_password1": new, "new_password2": new},
    )
    assert User.objects.get().check_password(new)


@pytest.mark.parametrize("url", ["/accounts/login/", "/admin/login/"])
def test_guessing_a_password_is_throttled(client, admin, engineer, url):
    for _ in range(5):
        client.post(url, {"username": "admin", "password": "guess"})
    assert client.post(url, {"username": "admin", "password": PASSWORD}).status_code == 429
    assert (
        client.post("/accounts/login/", {"username": "engineer", "password": PASSWORD}).status_code
        == 302
    )


@pytest.mark.parametrize("name", ["x" * 5000, "a\0b"])
def test_an_impossible_user_name_is_only_a_failed_sign_in(client, name):
    assert client.post("/accounts/login/", {"username": name, "password": "x"}).status_code == 200


def test_pages_allow_no_inline_script(engineer):
    policy = engineer.get("/stations/new/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_requests_are_limited_in_size(engineer):
    assert engineer.post("/stations/new/", {"name": "x" * 2**21}).status_code == 413
    assert engineer.post("/stations/import/", {"file": "x" * 22 * 2**20}).status_code == 413


def test_live_results_say_when_the_user_is_signed_out(client):
    response = client.post("/stations/new/live/", headers={"HX-Request": "true"})
    assert (response.status_code, "signed out" in response.text) == (401, True)


def fail(*args):
    raise OperationalError("secret detail")


def test_an_error_is_logged_and_shows_a_plain_page(engineer, monkeypatch, caplog):
    monkeypatch.setattr("stations.views.inventory.counts", fail)
    engineer.raise_request_exception = False
    response = engineer.get("/stations/")
    assert (response.status_code, "secret" in response.text) == (500, False)
    assert "secret detail" in caplog.text


def test_the_health_check_needs_the_database(client, monkeypatch):
    assert client.get("/healthz").status_code == 200
    monkeypatch.setattr(User.objects, "exists", fail)
    assert client.get("/healthz").status_code == 503


def test_a_stale_form_does_not_bring_a_deactivated_account_back(admin, engineer):
    url = f"/admin/auth/user/{User.objects.get(username='engineer').pk}/change/"
    opened = admin.get(url).context["adminform"].form.initial["opened"]
    mine = {"username": "engineer", "role": "engineer", "is_active": "on", "opened": opened}
    assert admin.post(url, mine | {"is_active": ""}).status_code == 302
    response = admin.post(url, mine | {"first_name": "Ed"})
    assert "Someone else saved this meanwhile" in response.text
    assert admin.post(url, response.context["adminform"].form.data).status_code == 302
    assert User.objects.values_list("first_name", "is_active").get(username="engineer") == (
        "Ed",
        False,
    )
