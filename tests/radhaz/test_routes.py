import re

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from radhaz.api.root import api
from reports.bulk.models import Batch
from reports.firm.models import Content, Enclosure, Letterhead
from reports.review import revisions
from stations.models import Backdrop, Filing, Station
from tests.support.manual import broken
from tests.support.stations import stored

OPEN = {"anonymous", "reviewer", "engineer", "admin"}
ALL = OPEN - {"anonymous"}
EDITORS, DECIDERS, ADMIN = {"engineer", "admin"}, {"reviewer", "admin"}, {"admin"}

# A GET of a form is tried as a POST too, wherever only some roles may use it.
ROUTES = [
    ("get", "/", ALL),
    ("get", "/healthz", OPEN),
    ("get", "/help/", OPEN),
    ("get", "/help/method/", OPEN),
    ("get", "/setup/", set()),  # there are accounts
    ("get", "/accounts/login/", OPEN),
    ("get post", "/accounts/resume/", OPEN),
    ("post", "/accounts/logout/", ALL),
    ("get post", "/accounts/password/", ALL),
    ("get post", "/accounts/", ALL),
    ("post", "/accounts/tokens/1/revoke/", ALL),
    ("get", "/api/v1/openapi.json", OPEN),
    ("get", "/api/v1/docs/", OPEN),
    ("get", "/api/v1/docs", OPEN),
    ("get post", "/api/nowhere/", set()),
    ("get post", "/accounts/email/", ALL),
    ("get post", "/accounts/forgotten/", OPEN),
    ("get post", "/accounts/set-password/", OPEN),
    ("get", "/people/", ADMIN),
    ("get post", "/people/invite/", ADMIN),
    ("post", "/people/mail/retry/", ADMIN),
    ("get post", "/people/{person}/link/", ADMIN),
    ("post", "/people/{person}/unlock/", ADMIN),
    ("post", "/people/{person}/mail/reset/discard/", ADMIN),
    ("get", "/stations/", ALL),
    ("post", "/stations/examples/", EDITORS),
    ("get post", "/stations/new/", EDITORS),
    ("post", "/stations/new/live/", EDITORS),
    ("get post", "/stations/import/", EDITORS),
    ("post", "/stations/import/1/", EDITORS),
    ("get post", "/stations/import/1/progress/", EDITORS),
    ("get", "/stations/export.csv", ALL),
    ("get", "/stations/template.xlsx", ALL),
    ("get", "/stations/zones.kml", ALL),
    ("get", "/stations/{station}/", ALL),
    ("get post", "/stations/{station}/edit/", EDITORS),
    ("post", "/stations/{station}/edit/live/", EDITORS),
    ("get post", "/stations/{station}/clone/", EDITORS),
    ("get post", "/stations/{station}/copies/", EDITORS),
    ("get", "/stations/{station}/history/", ALL),
    ("post", "/stations/{station}/dismiss-notice/", EDITORS),
    ("post", "/stations/{station}/retire/", EDITORS),
    ("get post", "/stations/{station}/delete/", ADMIN),
    ("get", "/stations/{station}/exhibit.pdf", ALL),
    ("get", "/stations/{station}/exhibit.docx", ALL),
    ("get", "/stations/{station}/exhibit/", ALL),
    ("post", "/stations/{station}/issue/", EDITORS),
    ("get", "/stations/{station}/signs.pdf", ALL),
    ("post", "/stations/{station}/signs.pdf", EDITORS),
    ("get", "/sites/", ALL),
    ("get", "/sites/{site}/", ALL),
    ("get post", "/sites/{site}/edit/", EDITORS),
    ("get post", "/sites/{site}/places/new/", EDITORS),
    ("get post", "/sites/{site}/places/upload/", EDITORS),
    ("get post", "/sites/{site}/places/draw/", EDITORS),
    ("post", "/sites/{site}/places/draw/live/", EDITORS),
    ("get post", "/sites/{site}/places/0a/edit/", EDITORS),
    ("get", "/sites/{site}/surroundings/", ALL),
    ("get post", "/sites/{site}/terrain/", EDITORS),
    ("get post", "/sites/{site}/buildings/", EDITORS),
    ("get post", "/sites/{site}/buildings/new/1/", EDITORS),
    ("get post", "/sites/{site}/buildings/1/", EDITORS),
    ("get post", "/sites/{site}/picture/", EDITORS),
    ("get", "/sites/{site}/picture.jpg", ALL),
    ("get post", "/sites/{site}/delete/", ADMIN),
    ("get", "/sites/{site}/exhibit.pdf", ALL),
    ("get", "/sites/{site}/exhibit.docx", ALL),
    ("get", "/sites/{site}/exhibit/", ALL),
    ("get", "/sites/{site}/progress/pdf/", ALL),
    ("get", "/sites/progress/", ALL),
    ("post", "/sites/{site}/vouch/", EDITORS),
    ("post", "/sites/{site}/issue/", EDITORS),
    ("get", "/sites/{site}/zones.geojson", ALL),
    ("get post", "/stations/{station}/content/", EDITORS),
    ("get", "/stations/{station}/statement.pdf", ALL),
    ("get post", "/sites/{site}/content/", EDITORS),
    ("get", "/sites/{site}/statement.pdf", ALL),
    ("get", "/enclosures/{enclosure}/", ALL),
    ("get", "/letterheads/", ADMIN),
    ("get post", "/letterheads/new/", ADMIN),
    ("get post", "/letterheads/{letterhead}/", ADMIN),
    ("get post", "/letterheads/{letterhead}/delete/", ADMIN),
    ("get post", "/accounts/preparer/", EDITORS),
    ("get", "/activity/", ALL),
    ("get", "/activity/export.csv", ALL),
    ("get", "/trash/", ADMIN),
    ("get post", "/trash/stations/{trashed}/restore/", ADMIN),
    ("get post", "/trash/stations/{trashed}/remove/", ADMIN),
    ("get post", "/audit/", ALL),
    ("post", "/audit/save/", EDITORS),
    ("get post", "/audit/1/1/", ALL),  # each finds only its own
    ("post", "/audit/1/1/save/", EDITORS),
    ("get", "/stations/{station}/old-exhibit/", ALL),
    ("get", "/revisions/", ALL),
    ("get", "/revisions/{revision}/", ALL),
    ("get", "/revisions/{revision}.pdf", ALL),
    ("get", "/revisions/{revision}/exhibit.pdf", ALL),
    ("get post", "/revisions/{revision}/approve/", DECIDERS),
    ("post", "/revisions/{revision}/decide/", DECIDERS),
    ("get post", "/revisions/{revision}/withdraw/", DECIDERS),
    ("post", "/selections/edit/", EDITORS),
    ("post", "/selections/issue/", EDITORS),
    ("post", "/selections/retire/", EDITORS),
    ("post", "/selections/approve/", DECIDERS),
    ("post", "/selections/download/", ALL),
    ("get post", "/selections/1/", ALL),  # each finds only its own
    ("post", "/batches/", ALL),
    ("get", "/batches/{batch}/", DECIDERS),  # the reviewer's own
    ("get", "/batches/{batch}.zip", DECIDERS),
    ("post", "/batches/{batch}/cancel/", DECIDERS),
    ("get", "/admin/", ADMIN),
    ("get", "/admin/auth/user/", ADMIN),
    ("get post", "/admin/auth/user/add/", ADMIN),
    ("get", "/admin/reports/reviewrules/", ADMIN),
    ("get", "/admin/stations/site/", ADMIN),
    ("get", "/admin/stations/station/", ADMIN),
    ("get", "/admin/stations/station/{station}/change/", ADMIN),
    ("get post", "/admin/stations/station/{station}/delete/", ADMIN),
]


def patterns(resolver, prefix=""):
    for each in resolver.url_patterns:
        route = prefix + str(each.pattern).removeprefix("^" if prefix else "")
        yield from patterns(each, route) if isinstance(each, URLResolver) else [route]


def is_let_in(response):
    assert response.status_code < 500
    assert response.status_code != 405
    to_sign_in = response.status_code == 302 and "/login/?next=" in response.url
    return not to_sign_in and response.status_code not in (403, 404)


@pytest.fixture
def ids(reviewer, engineer, renders, coarse_drawings, monkeypatch):
    monkeypatch.setattr("reports.views.downloads.statement_pdf", lambda subject: b"%PDF")
    station = stored(contact="Duty desk")
    Filing.objects.create(station=station, name="old.txt", content=b"x")
    Backdrop.objects.create(site=station.site, name="a.png", jpeg=b"", size=[9, 9])
    content = Content.objects.create(station=stored(site="Elsewhere"))
    trashed = stored(name="Deleted").pk
    Station.objects.get(pk=trashed).delete()
    return {
        "trashed": trashed,
        "letterhead": Letterhead.objects.create(name="Acme").pk,
        "enclosure": Enclosure.objects.create(content=content, position=0, size=0, data=b"").pk,
        "person": User.objects.get(username="engineer").pk,
        "station": station.pk,
        "site": station.site_id,
        "revision": revisions.issue(
            owner=station, fingerprint=station.record().fingerprint, by="x"
        ).pk,
        "batch": Batch.objects.create(user=User.objects.get(username="reviewer")).pk,
    }


def test_every_route_for_every_role(ids, reviewer, engineer, admin):
    # The Django admin guards all its routes in one place, so a sample stands for them.
    own = {
        route.removeprefix("^")
        for route in patterns(get_resolver())
        if not route.startswith("admin/")
    }
    listed = {resolve(url.format(**ids)).route.removeprefix("^") for _, url, _ in ROUTES}
    # Those that take a token have their table in test_api_access.py.
    listed |= {f"api/v1/{route.pattern}" for route in api.urls[0]}
    assert own - listed == set()

    clients = {"anonymous": Client(), "reviewer": reviewer, "engineer": engineer, "admin": admin}
    for methods, url, expected in ROUTES:
        for method in methods.split():
            let_in = set()
            for role, signed_in in clients.items():
                client = Client()
                client.cookies.load(
                    {key: morsel.value for key, morsel in signed_in.cookies.items()}
                )
                with transaction.atomic():
                    if is_let_in(getattr(client, method)(url.format(**ids))):
                        let_in.add(role)
                    transaction.set_rollback(True)
            assert let_in == expected, f"{method} {url}"


def test_every_screen_links_to_its_own_part_of_the_manual(ids, admin):
    pages = {url: admin.get(url.format(**ids)) for how, url, _ in ROUTES if "get" in how}
    screens = {
        url: re.search(r'href="([^"]+)"[^>]*>Help<', page.text)[1]
        for url, page in pages.items()
        if page.status_code == 200 and page["Content-Type"].startswith("text/html")
    }
    assert len(screens) > 50
    to_the_index = {url for url, link in screens.items() if link == "/help/"}
    assert to_the_index == {"/help/", "/help/method/", "/api/v1/docs"}  # the last has no name
    assert broken(screens.values()) == []


@pytest.mark.parametrize(
    "url", ["/stations/9/", "/stations/9/exhibit.pdf", f"/sites/{10**30}/", f"/stations/{10**30}/"]
)
def test_what_does_not_exist_is_a_plain_404(engineer, url):
    response = engineer.get(url)
    assert (response.status_code, "There is nothing at this address" in response.text) == (
        404,
        True,
    )
