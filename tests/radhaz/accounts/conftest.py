from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.db.models import F, Value
from django.db.models.functions import Concat
from django.utils import timezone

from radhaz.environment.mail_settings import read_mail_server
from tests.support.mail import MailCatcher


@pytest.fixture
def mail(settings, admin, engineer, reviewer):
    """Mail is set up, and an account of each role has an address."""
    User.objects.update(email=Concat(F("username"), Value("@example.com")))
    with MailCatcher() as catcher:
        catcher.start()
        settings.BASE_URL = "https://radhaz.example.com"
        settings.DEFAULT_FROM_EMAIL = sender = "RadHaz <radhaz@example.com>"
        settings.MAIL_SERVER = read_mail_server(catcher.url, sender, settings.BASE_URL)
        yield catcher


@pytest.fixture
def later(monkeypatch):
    """Moves the clock on. A column's default keeps the real one, so such rows look older."""

    def move(**span):
        before = timezone.now
        monkeypatch.setattr(timezone, "now", lambda: before() + timedelta(**span))

    return move
