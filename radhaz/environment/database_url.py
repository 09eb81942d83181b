"""Reading DATABASE_URL. No message repeats it, because it holds a password."""

import re
from typing import Any
from urllib.parse import quote, unquote

import environ
from django.core.exceptions import ImproperlyConfigured

_FORM = (
    "DATABASE_URL must be postgres://user:password@host/name, with any :port after the host. "
    "A password can also be given in PGPASSWORD."
)
# The password runs to the last @, unless that is in an option such as ?application_name=a@b.
_PASSWORD = re.compile(r"^(postgres(?:ql)?://[^:/?#]*:)((?:(?!/[^/?]*\?\w+=).)*)(?=@)")


def read_database_url(url: str) -> dict[str, Any]:
    if not url.startswith(("postgres://", "postgresql://", "sqlite://")):
        raise ImproperlyConfigured(_FORM)
    # As typed, a / or ? or # in the password would end the host's name.
    url = _PASSWORD.sub(lambda found: found[1] + quote(unquote(found[2]), safe=""), url)
    try:
        database: dict[str, Any] = environ.Env.db_url_config(url)
    except ValueError:
        raise ImproperlyConfigured(_FORM) from None
    if not (database.get("NAME") or database.get("OPTIONS", {}).get("service")):
        raise ImproperlyConfigured(_FORM)
    # A cursor that outlives its transaction would be lost behind PgBouncer.
    return {"DISABLE_SERVER_SIDE_CURSORS": True} | database
