"""A form that could not be taken in comes back, without any script."""

import errno
import html
import re

import pytest
from django.contrib.sessions.models import Session
from django.db import OperationalError
from django.test import Client

from reports.review import revisions
from reports.review.models import Decision
from stations.models import Site, Station
from stations.studied import StudiedSite
from tests.support.deployment import PASSWORD
from tests.support.stations import NEVADA, form_data, stored

TYPED = 'Two\r\nlines <b>"é"</b>'


def browser(name):
    headers = {"Accept": "text/html", "Origin": "http://testserver", "Host": "testserver"}
    client = Client(enforce_csrf_checks=True, raise_request_exception=False, headers=headers)
    send(client, client.get("/accounts/login/"), "/accounts/login/", **credentials(name))
    return client


def credentials(name):
    return {"username": name, "password": PASSWORD}


def send(client, page, url=None, **typed):
    """Presses the page's button."""
    data = {}
    for name, text in re.findall(r'<input type="hidden" name="(.*?)" value="([^"]*)"', page.text):
        data.setdefault(name, []).append(html.unescape(text))
    url = url or html.unescape(re.search(r'<form [^>]*action="(.*?)"', page.text)[1])
    return client.post(url, data | typed)


def post(client, url, data, **options):
    token = {"csrfmiddlewaretoken": client.cookies["csrftoken"].value}
    return client.post(url, token | data, **options)


@pytest.fixture(params=["station", "site", "audit", "comment"])
def form(request, admin, station, renders):
    """Its address, its fields, and whether it has been saved."""
    if request.param == "station":
        data = form_data(name="New", controlled_notes=TYPED)
        notes = TYPED.replace("\r", "")
        return "/stations/new/", data, Station.objects.filter(controlled_notes=notes).exists
    if request.param == "site":
        data = {"site": "Mesa", "city": "Reno"}
        return f"/sites/{station.site_id}/edit/", data, Site.objects.filter(city="Reno").exists
    if request.param == "audit":
        data = form_data(name="Filed", filed_surface_mw_cm2="8.84")
        return "/audit/save/", data, Station.objects.filter(name="Filed").exists
    issued = revisions.issue(owner=station, fingerprint=station.record().fingerprint, by="x")
    data = {"state": "returned", "comment": "Why?"}
    return f"/revisions/{issued.pk}/decide/", data, Decision.objects.filter(comment="Why?").exists


@pytest.mark.parametrize("token", [{}, {"csrfmiddlewaretoken": "x" * 32}])
def test_after_the_session_expires(form, token):
    url, data, is_saved = form
    client = browser("admin")
    Session.objects.all().delete()
    page = post(client, url, data | token)
    assert "You were signed out" in page.text
    assert "no-store" in page["Cache-Control"]
    page = send(client, page, username="admin", password="not this one")
    assert "do not match" in page.text
    page = send(client, page, **credentials("admin"))
    assert not is_saved()
    assert PASSWORD not in page.text
    assert "<b>" not in page.text
    assert send(client, page).status_code == 302
    assert is_saved()


def test_after_signing_in_again_elsewhere(form):
    url, data, is_saved = form
    client = browser("admin")
    page = post(client, url, data | {"csrfmiddlewaretoken": "x" * 32})
    assert (page.status_code, is_saved()) == (403, False)
    send(client, page)
    assert is_saved()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OperationalError("database is locked"), "database is busy"),
        (OperationalError("database or disk is full"), "could not write to its disk"),
        (OSError(errno.ENOSPC, "No space left on device"), "could not write to its disk"),
        (KeyError("x"), "Something went wrong"),
    ],
)
def test_after_a_save_fails(engineer, monkeypatch, error, words):
    def fail(*args):
        raise error

    client = browser("engineer")
    with monkeypatch.context() as patch:
        patch.setattr("stations.saving.standings.start_job", fail)
        page = post(client, "/stations/new/", form_data())
    assert words in page.text
    assert "Band 1: Power" in page.text
    assert not Station.objects.exists()
    send(client, page)
    assert len(Station.objects.get().record().measures) == 4


def test_a_lockout_holds_and_keeps_the_form(engineer):
    client = browser("engineer")
    Session.objects.all().delete()
    page = post(client, "/stations/new/", form_data())
    for password in ["wrong"] * 5 + [PASSWORD]:
        page = send(client, page, username="engineer", password=password)
    assert (page.status_code, "14250" in page.text) == (429, True)
    assert client.get("/stations/").status_code == 302


@pytest.mark.parametrize("origin", ["http://elsewhere.test", "null", ""])
def test_another_sites_form_is_not_offered(engineer, origin):
    page = browser("engineer").post("/stations/new/", form_data(), headers={"Origin": origin})
    assert (page.status_code, "14250" in page.text) == (403, False)


def test_a_password_is_never_sent_back(engineer):
    page = browser("engineer").post("/accounts/password/", {"old_password": PASSWORD, "a": "b"})
    assert (page.status_code, PASSWORD in page.text) == (403, False)


def test_the_form_can_only_lead_back_here(engineer):
    carried = '{"url": "//elsewhere.test/", "fields": [["a", "b"]], "files": []}'
    data = credentials("engineer") | {"unsaved": carried}
    assert post(browser("engineer"), "/accounts/resume/", data).url == "/stations/"


@pytest.mark.parametrize("path", ["/stations/{0.pk}/retire/", "/sites/{0.site_id}/vouch/"])
def test_an_invalid_stored_station_is_named_when_it_stops_a_save(engineer, path):
    station = stored(**NEVADA)
    Station.objects.update(diameter_m=500)
    Site.objects.update(survey="Report", survey_mw_cm2=0.1, survey_lapsed=True)
    seen = StudiedSite.from_site(Site.objects.get()).fingerprint
    response = engineer.post(path.format(station), {"fingerprint": seen})
    assert response.status_code == 409
    assert "Diameter: 500 m" in response.text
    assert Station.objects.get().status == "planned"
