"""Driven by the environment. See docs/deployment.md."""

import os
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
import font_source_sans_pro
from django.core.exceptions import ImproperlyConfigured

from .environment.data_folder import data_folder, stored_secret_key
from .environment.database_url import read_database_url
from .environment.mail_settings import hosts_of, read_base_url, read_mail_server
from .environment.time_zone import local_zone

django_stubs_ext.monkeypatch()
env = environ.Env()

# templates/, static/ and docs/ are at the top of a checkout, and inside this package in a wheel.
_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
ASSET_FOLDERS = (_ROOT / "templates", _ROOT / "static")
MANUAL_FOLDER = _ROOT / "docs"

DEBUG = env.bool("RADHAZ_DEBUG", False)
SECRET_KEY = os.environ.get("RADHAZ_SECRET_KEY") or stored_secret_key()
_HOSTS = env.str("RADHAZ_ALLOWED_HOSTS", "").replace(",", " ").split()
BASE_URL = read_base_url(os.environ.get("RADHAZ_BASE_URL", "").strip())
ALLOWED_HOSTS = [*_HOSTS, *hosts_of(BASE_URL), "localhost", "127.0.0.1", "[::1]"]
DEFAULT_FROM_EMAIL = os.environ.get("RADHAZ_EMAIL_FROM", "").strip()
MAIL_SERVER = read_mail_server(
    os.environ.get("RADHAZ_EMAIL_URL", "").strip(), DEFAULT_FROM_EMAIL, BASE_URL
)


def _database() -> dict[str, Any]:
    if url := env.str("DATABASE_URL", ""):
        database = read_database_url(url)
    else:
        name = str(data_folder() / "radhaz.sqlite3")
        database = {"ENGINE": "django.db.backends.sqlite3", "NAME": name}
    if database["ENGINE"].endswith("sqlite3"):
        database["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,  # a save waits for a large import rather than failing
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; "
            "PRAGMA cache_size=-32000",
        }
    return database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


DATABASES = {"default": _database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": []}}  # any name
# A stored job has the key, so never change one. See stations/jobs/running.py.
JOB_KINDS = {
    "import": "stations.sheets.tasks.IMPORT",
    "sums": "stations.saving.standings.SUMS",
    **dict.fromkeys(("pdf", "docx", "html"), "reports.documents.large_sites.DOCUMENT"),
    "revision": "reports.review.large_sites.REVISION",
    "rechecks": "reports.review.rechecks.RECHECKS",
    "issue": "reports.bulk.issues.ISSUE",
    "batch": "reports.bulk.batches.BATCH",
}
_RENDER_MEMORY = env.str("RADHAZ_RENDER_MEMORY_MB", "") or "6000"
if not _RENDER_MEMORY.isdecimal() or not int(_RENDER_MEMORY):
    raise ImproperlyConfigured("RADHAZ_RENDER_MEMORY_MB must be a whole number, such as 6000.")
RENDER_MEMORY_MB = int(_RENDER_MEMORY)

INSTALLED_APPS = [
    "reports",
    "stations",
    "django.contrib.admin",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "crispy_bootstrap5",
    "crispy_forms",
    "django_filters",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
    "radhaz",
    "radhaz.accounts",
    "django.contrib.auth",  # after radhaz, whose `changepassword` then takes the place of its own
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "radhaz.api.middleware.json_errors",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "radhaz.middleware.limit_requests",  # nothing before it reads a body
    "radhaz.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "radhaz.middleware.tell_effects",
    "radhaz.middleware.InvalidStationMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
CSRF_FAILURE_VIEW = "radhaz.unsaved.csrf_failure"
ROOT_URLCONF = "radhaz.urls"
WSGI_APPLICATION = "radhaz.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ROOT / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["stations.templatetags.formats"],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ROOT / "static", ("fonts", font_source_sans_pro.font_directory)]
STATICFILES_DIRS += [(f"manual/{name}", MANUAL_FOLDER / name) for name in ("pictures", "samples")]
# For the API's docs page and the plan. As installed apps, they would slow every command's start.
for _package in ("ninja", "leaflet"):
    if (_spec := find_spec(_package)) and _spec.origin:
        STATICFILES_DIRS.append(Path(_spec.origin).with_name("static"))
WHITENOISE_USE_FINDERS = True  # no collectstatic step

LANGUAGE_CODE = "en-us"
USE_I18N = False
# An exhibit bears a local date: this machine's, or that of the zone that TZ names.
TIME_ZONE = local_zone()

LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "inventory"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# By address alone, one person's typing would lock out everybody behind a proxy.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "radhaz/accounts/locked_out.html"
# Or a stranger could keep an account locked by trying once in a while.
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True

_API_RATE = env.str("RADHAZ_API_RATE", "") or "1200"
if not (_API_RATE.isdecimal() and int(_API_RATE)):
    raise ImproperlyConfigured("RADHAZ_API_RATE must be a number of requests a minute, from 1.")
API_RATE = int(_API_RATE)
DATA_UPLOAD_MAX_MEMORY_SIZE = 1024 * 1024
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # Bootstrap's form controls
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
# The imagery that a site's plan loads when its user asks. Empty turns that off.
USGS_TILE_URL = "https://basemap.nationalmap.gov/arcgis/rest/services/USGSImageryOnly/MapServer/tile/{z}/{y}/{x}"
TILE_URL = env.str("RADHAZ_TILE_URL", USGS_TILE_URL).strip()
HTTPS = env.bool("RADHAZ_HTTPS", False)
if HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "django_tasks": {"level": "WARNING"},
        "django_tasks_db": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
    },
}
