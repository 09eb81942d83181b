import os

os.environ["RADHAZ_SECRET_KEY"] = "for tests only"
os.environ.pop("RADHAZ_HTTPS", None)
if not (_url := os.environ.get("DATABASE_URL")):
    os.environ["DATABASE_URL"] = "sqlite://:memory:"

from radhaz.settings import *  # noqa: F403

if not _url:
    del os.environ["DATABASE_URL"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # fast
WHITENOISE_AUTOREFRESH = True  # or each test client scans every static file
