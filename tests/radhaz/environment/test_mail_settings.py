from dataclasses import astuple

import pytest
from django.core.exceptions import ImproperlyConfigured

from radhaz.environment.mail_settings import hosts_of, read_base_url, read_mail_server

URL, FROM, BASE = "smtp://mail.example.com", "radhaz@example.com", "https://radhaz.example.com"


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        (URL, ("mail.example.com", 25, "", "", False, False)),
        ("smtp://a:b@[::1]:2525/", ("::1", 2525, "a", "b", False, False)),
        ("smtp+tls://a@example.com:p@s/s#@mx", ("mx", 587, "a@example.com", "p@s/s#", True, False)),
        ("smtps://a%40b:100%25@mx", ("mx", 465, "a@b", "100%", False, True)),
    ],
)
def test_a_server_is_read(url, expected):
    assert astuple(read_mail_server(url, f'"RadHaz, West" <{FROM}>', BASE)) == expected


def test_a_base_url_alone_sends_no_mail():
    assert read_mail_server("", "", BASE) is None
    assert read_base_url(f"{BASE}:8443/") == f"{BASE}:8443"
    assert hosts_of(f"{BASE}:8443") == ["radhaz.example.com"]


@pytest.mark.parametrize(
    ("url", "sender", "base", "advice"),
    [
        (URL, "", BASE, "Set RADHAZ_EMAIL_FROM"),
        (URL, FROM, "", "Set RADHAZ_BASE_URL"),
        ("", FROM, BASE, "Set RADHAZ_EMAIL_URL"),
        (URL, "RadHaz", BASE, "one address"),
        (URL, f"{FROM}, {FROM}", BASE, "one address"),
        ("mail.example.com", FROM, BASE, "must be smtp"),
        ("imap://a:secret@mx", FROM, BASE, "must be smtp"),
        ("smtps://a:secret@mx:99999", FROM, BASE, "must be smtp"),
        ("smtp://a:secret@mx", FROM, BASE, "unencrypted"),
        ("smtps://a:secreté@mx", FROM, BASE, "plain ASCII"),
    ],
)
def test_a_half_or_malformed_set_up_is_refused(url, sender, base, advice):
    with pytest.raises(ImproperlyConfigured, match=advice) as refusal:
        read_mail_server(url, sender, base)
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize("url", ["radhaz.example.com", f"{BASE}/radhaz", f"{BASE}?a", "ftp://a"])
def test_a_malformed_base_url_is_refused(url):
    with pytest.raises(ImproperlyConfigured, match="with no path"):
        read_base_url(url)
