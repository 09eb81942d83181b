"""Reads RADHAZ_EMAIL_URL, RADHAZ_EMAIL_FROM and RADHAZ_BASE_URL. No refusal repeats a password."""

import re
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465, "smtps": 465}
_HOST = r"(?P<host>[A-Za-z0-9_.-]+|\[[0-9A-Fa-f:]+\])(?::(?P<port>[0-9]{1,5}))?/?"
_SERVER = re.compile(rf"(?P<scheme>[a-z+]+)://(?:(?P<user>[^:]+):(?P<password>.+)@)?{_HOST}")
_BASE = re.compile(rf"https?://{_HOST}")
_ADDRESS = r"[A-Za-z0-9.!#$%&'*+/=?^_`{|}~-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*"
_SENDER = re.compile(rf'{_ADDRESS}|(?:"[^"\r\n]*"|[^"<>@,;:\r\n]*) *<{_ADDRESS}>')


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    username: str
    password: str = field(repr=False)
    use_tls: bool  # STARTTLS
    use_ssl: bool


def _has_a_port_in_range(match: re.Match[str]) -> bool:
    return 0 < int(match["port"] or 1) < 2**16


def read_base_url(url: str) -> str:
    if url and not ((match := _BASE.fullmatch(url)) and _has_a_port_in_range(match)):
        raise ImproperlyConfigured(
            "RADHAZ_BASE_URL must be the address at which people open RadHaz, with no path, "
            "such as https://radhaz.example.com."
        )
    return url.removesuffix("/")


def hosts_of(base_url: str) -> list[str]:
    """As ALLOWED_HOSTS takes them."""
    return [re.sub(r":[0-9]+$", "", urlsplit(base_url).netloc)] if base_url else []


def read_mail_server(url: str, sender: str, base_url: str) -> MailServer | None:
    if not url and not sender:
        return None
    needed = (
        (url, "RADHAZ_EMAIL_URL (such as smtp+tls://user:password@mail.example.com)"),
        (sender, "RADHAZ_EMAIL_FROM (such as radhaz@example.com)"),
        (base_url, "RADHAZ_BASE_URL (such as https://radhaz.example.com)"),
    )
    if missing := [name for value, name in needed if not value]:
        raise ImproperlyConfigured(
            f"Mail is half set up. Set {' and '.join(missing)} too. To send no mail, set "
            "neither RADHAZ_EMAIL_URL nor RADHAZ_EMAIL_FROM."
        )
    if not _SENDER.fullmatch(sender):
        raise ImproperlyConfigured(
            "RADHAZ_EMAIL_FROM must be one address, such as radhaz@example.com or "
            "RadHaz <radhaz@example.com>."
        )
    return _server(url)


def _server(url: str) -> MailServer:
    match = _SERVER.fullmatch(url)
    if not match or match["scheme"] not in _PORTS or not _has_a_port_in_range(match):
        raise ImproperlyConfigured(
            "RADHAZ_EMAIL_URL must be smtp+tls://user:password@host:port for STARTTLS, "
            "smtps://user:password@host:port for TLS, or smtp://host:port for neither."
        )
    scheme, host = match["scheme"], match["host"].strip("[]")
    if match["user"] and scheme == "smtp" and host not in ("localhost", "127.0.0.1", "::1"):
        raise ImproperlyConfigured(
            "RADHAZ_EMAIL_URL would send its password unencrypted. Start it with smtp+tls:// "
            "for STARTTLS, or smtps:// for TLS."
        )
    if not unquote(url).isascii():
        raise ImproperlyConfigured(
            "The name and password in RADHAZ_EMAIL_URL must be plain ASCII. Write a % as %25."
        )
    return MailServer(
        host=host,
        port=int(match["port"] or _PORTS[scheme]),
        username=unquote(match["user"] or ""),
        password=unquote(match["password"] or ""),
        use_tls=scheme == "smtp+tls",
        use_ssl=scheme in ("smtp+ssl", "smtps"),
    )
