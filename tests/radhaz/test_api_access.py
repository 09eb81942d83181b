import re
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.test import Client

from radhaz.api import rates
from radhaz.models import Token
from reports.review import revisions
from tests.support.api import DISH, Program
from tests.support.stations import stored

ALL = {"none", "reviewer", "engineer", "admin"}
EDITORS, ADMIN = {"engineer", "admin"}, {"admin"}
ROUTES = [
    ("GET", "stations/", None, ALL),
    ("POST", "stations/", DISH | {"name": "New"}, EDITORS),
    ("GET", "stations/{station}/", None, ALL),
    ("PATCH", "stations/{station}/", {"call_sign": "E1"}, EDITORS),
    ("DELETE", "stations/{spare}/", None, ADMIN),
    ("GET", "stations/{station}/exhibit.pdf", None, ALL),
    ("POST", "calculate/", DISH, ALL),
    ("GET", "sites/", None, ALL),
    ("POST", "sites/", {"site": "New"}, EDITORS),
    ("GET", "sites/{site}/", None, ALL),
    ("PATCH", "sites/{site}/", {"city": "Reno"}, EDITORS),
    ("DELETE", "sites/{empty}/", None, ADMIN),
    ("GET", "sites/{site}/exhibit.pdf", None, ALL),
    ("GET", "revisions/{revision}.pdf", None, ALL),
]


@pytest.fixture(autouse=True)
def no_rate_limit(db, settings):
    settings.API_RATE = 10**6


def status_with(token):
    return Client().get("/api/v1/sites/", headers={"Authorization": f"Bearer {token}"}).status_code


def test_every_route_for_every_role(admin, renders):
    station, programs = stored(), {role: Program(role) for role in ALL}
    ids = {
        "station": station.pk,
        "spare": stored(name="Spare").pk,
        "site": station.site_id,
        "empty": programs["admin"].ok("POST", "sites/", {"site": "Empty"})["id"],
        "revision": revisions.issue(
            owner=station, fingerprint=station.record().fingerprint, by="x"
        ).pk,
    }
    paths = Client().get("/api/v1/openapi.json").json()["paths"]
    assert {(method.upper(), path) for path in paths for method in paths[path]} == {
        (method, "/api/v1/" + re.sub(r"{\w+}", "{id}", path)) for method, path, _, _ in ROUTES
    }
    for method, path, body, allowed in ROUTES:
        url = "/api/v1/" + path.format(**ids)
        for role, program in programs.items():
            with transaction.atomic():
                status = program.send(method, url, body).status_code
                transaction.set_rollback(True)
            assert status in ((200, 201, 204) if role in allowed else (403,)), (role, method, url)
        # An admin's session is no token, and does not make a bad one good.
        for client in (Client(), admin):
            for headers in ({}, {"Authorization": "Bearer é"}, {"Authorization": "Basic eDp5"}):
                response = client.generic(method, url, headers=headers)
                assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_has_its_own_role_beside_a_session_and_opens_no_page(admin):
    headers = {"Authorization": f"Bearer {Program('reviewer').token}"}
    assert admin.post("/api/v1/sites/", headers=headers).status_code == 403
    assert Client().get("/stations/", headers=headers).status_code == 302


def test_a_token_is_shown_once_noted_when_used_and_revoked(engineer, reviewer):
    made = engineer.post("/accounts/", {"name": "<Nightly>"})
    secret, token = made.context["secret"], Token.objects.get()
    assert secret in made.text
    assert "no-store" in made["Cache-Control"]
    assert secret[7:-4] not in str(vars(token))
    page = engineer.get("/accounts/").text
    assert (secret in page, "&lt;Nightly&gt;" in page, "Never" in page) == (False, True, True)
    assert status_with(secret) == 200
    assert "Never" not in engineer.get("/accounts/").text
    assert "Nightly" not in reviewer.get("/accounts/").text
    reviewer.post(f"/accounts/tokens/{token.pk}/revoke/")
    assert status_with(secret) == 200
    engineer.post(f"/accounts/tokens/{token.pk}/revoke/")
    assert status_with(secret) == 401


def test_a_token_dies_with_its_account():
    program = Program()
    program.user.is_active = False
    program.user.save()
    assert status_with(program.token) == 401
    program.user.delete()
    assert not Token.objects.exists()


def test_the_command_prints_a_token_and_nothing_else(engineer, capsys, monkeypatch):
    monkeypatch.setattr("radhaz.management.commands.token.prepare_database", lambda: None)
    monkeypatch.setattr("radhaz.accounts.tokens.MAX_TOKENS", 1)
    call_command("token", "engineer")
    (secret,) = capsys.readouterr().out.splitlines()
    assert status_with(secret) == 200
    for name, words in (("nobody", "no account named 'nobody'"), ("engineer", "Revoke one")):
        with pytest.raises(CommandError, match=words):
            call_command("token", name)


def test_an_account_over_its_rate_is_told_when_to_come_back(settings, monkeypatch):
    settings.API_RATE, clock = 2, SimpleNamespace(time=lambda: 1000)
    monkeypatch.setattr(rates, "time", clock)
    first, second = Program(), Program()
    assert [status_with(each.token) for each in (first, second)] == [200, 200]
    clock.time = lambda: 1045
    response = second.send("GET", "sites/")
    assert (response.status_code, response["Retry-After"]) == (429, "15")
    assert status_with(Program("reviewer").token) == 200
    clock.time = lambda: 1060
    assert status_with(first.token) == 200


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/api/v2/stations/", 404),
        ("POST", "/api/v1/stations", 404),
        ("GET", "/api/v1/", 404),
        ("GET", f"/api/v1/stations/{10**30}/", 404),
        ("GET", f"/api/v1/sites/{10**30}/exhibit.pdf", 404),
        ("GET", "/api/v1/revisions/9.pdf", 404),
        ("PUT", "/api/v1/stations/1/", 405),
        ("POST", "/api/v1/openapi.json", 405),
    ],
)
def test_every_error_is_json(method, path, status):
    client = Program().client
    client.handler.enforce_csrf_checks = True
    response = client.generic(method, path)
    assert (response.status_code, response.json()["errors"]) == (status, [])
    assert (status == 405) == ("Allow" in response)


def test_a_fault_is_json_too(monkeypatch):
    monkeypatch.setattr("stations.api.sites.selected_sites", lambda query: 1 / 0)
    client = Program().client
    client.raise_request_exception = False
    response = client.get("/api/v1/sites/")
    assert (response.status_code, "log" in response.json()["detail"]) == (500, True)
