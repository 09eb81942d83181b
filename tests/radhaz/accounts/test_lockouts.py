from django.contrib.auth.models import User

from tests.support.deployment import PASSWORD


def guess(client, name, times=5):
    for _ in range(times):
        client.post("/accounts/login/", {"username": name, "password": "guess"})


def test_an_admin_sees_a_lockout_and_lifts_it(admin, engineer, client):
    guess(client, "my secret phrase")
    guess(client, "engineer", 4)
    assert "Nobody is locked out" in admin.get("/people/").text
    guess(client, "engineer", 1)
    page = admin.get("/people/").text
    assert ("Unlock engineer" in page, "secret phrase" in page) == (True, False)
    admin.post(f"/people/{User.objects.get(username='engineer').pk}/unlock/")
    credentials = {"username": "engineer", "password": PASSWORD}
    assert client.post("/accounts/login/", credentials).url == "/stations/"


def test_a_lockout_that_has_run_out_is_not_listed(admin, engineer, client, later):
    guess(client, "engineer")
    later(minutes=16)
    assert "Nobody is locked out" in admin.get("/people/").text


def test_the_admin_names_no_library(admin):
    page = admin.get("/admin/").text.lower()
    assert [word for word in ("axes", "task", "authorization") if word in page] == []
