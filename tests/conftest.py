import logging

import pytest
from django.test import Client
from hypothesis import HealthCheck, settings

from tests.support.deployment import Deployment

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_rendering_warning(caplog):
    yield
    complaints = [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.name.startswith("weasyprint") and record.levelno >= logging.WARNING
    ]
    assert not complaints


def _signed_in(role, django_user_model):
    from radhaz.roles import set_role

    user = django_user_model.objects.create_user(role, password="correct horse 9")
    set_role(user, role)
    client = Client()
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def engineer(db, django_user_model):
    return _signed_in("engineer", django_user_model)


@pytest.fixture
def reviewer(db, django_user_model):
    return _signed_in("reviewer", django_user_model)


@pytest.fixture
def admin(db, django_user_model):
    return _signed_in("admin", django_user_model)


@pytest.fixture
def station(db):
    from tests.support.stations import stored

    return stored()


@pytest.fixture
def renders(monkeypatch):
    """Stands in for WeasyPrint where a test is about what happens around it."""
    made = []

    def render(html, stylesheet="exhibit.css", **layouts):
        made.append(html)
        return b"%PDF " + html.encode()

    monkeypatch.setattr("reports.documents.exhibits.render_pdf", render)
    return made


@pytest.fixture
def coarse_drawings(monkeypatch):
    """Most of a Word file's time goes into its drawings' PNG copies, which few tests look at."""
    monkeypatch.setattr("reports.documents.word.pictures.DOTS_PER_INCH", 10)


@pytest.fixture
def deployment(tmp_path):
    with Deployment(tmp_path / "data") as running:
        yield running
