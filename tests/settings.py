import os

os.environ["RADHAZ_SECRET_KEY"] = "for tests only"
for _name in ("HTTPS", "EMAIL_URL", "EMAIL_FROM", "BASE_URL"):
    os.environ.pop(f"RADHAZ_{_name}", None)
if not (_url := os.environ.get("DATABASE_URL")):
    os.environ["DATABASE_URL"] = "sqlite://:memory:"

from radhaz.settings import *  # noqa: E402, F403

if not _url:
    del os.environ["DATABASE_URL"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # fast
WHITENOISE_AUTOREFRESH = True  # or each test client scans every static file
