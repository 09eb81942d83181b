"""The installed product as real processes, on a database of its own, on loopback."""

import atexit
import contextlib
import http.cookiejar
import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import urllib.parse
import urllib.request
from functools import cache
from pathlib import Path

import psycopg

PASSWORD = "correct horse 9"
POSTGRESQL = os.environ.get("DATABASE_URL", "").startswith("postgres")


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return found


class Deployment(contextlib.AbstractContextManager):
    def __init__(self, folder, postgresql=POSTGRESQL):
        folder.mkdir(parents=True)
        self.folder, self.processes, self.database = folder, [], None
        self.used = False
        own = ("RADHAZ_", "DJANGO_", "DATABASE_URL")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        self.env["RADHAZ_DATA_DIR"] = str(folder)
        self.env["PYTHONPATH"] = str(Path(__file__).parents[2])  # for code in tests.support
        self.env["TMPDIR"] = str(folder.parent)  # a killed process cannot clean up after itself
        if postgresql:
            self.database = f"radhaz_{secrets.token_hex(6)}"
            self._sql(f"CREATE DATABASE {self.database}")
            url = urllib.parse.urlsplit(os.environ["DATABASE_URL"])
            self.env["DATABASE_URL"] = url._replace(path=self.database).geturl()

    def __exit__(self, *error):
        for process in self.processes:
            self.kill(process)
        if self.database:
            self._sql(f"DROP DATABASE {self.database} WITH (FORCE)")

    def _sql(self, statement):
        with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as connection:
            connection.execute(statement)

    def _command(self, args):
        self.used = True
        return [sys.executable, "-m", "radhaz", *map(str, args)]

    def run(self, *args, check=True, **env):
        done = subprocess.run(
            self._command(args), env=self.env | env, cwd=self.folder, capture_output=True, text=True
        )
        assert not (check and done.returncode), done.stderr
        return done

    def python(self, code):
        """Runs with the models imported, and gives the last line printed."""
        return self.run("shell", "-c", code).stdout.splitlines()[-1]

    def start(self, *args):
        log = self.folder / f"{args[0]}-{len(self.processes)}.log"
        with log.open("w") as file:
            process = subprocess.Popen(
                self._command(args),
                env=self.env,
                cwd=self.folder,
                stdout=file,
                stderr=file,
                start_new_session=True,
            )
        process.log = log
        self.processes.append(process)
        return process

    def kill(self, process):
        """SIGKILL, for the process and all that it started."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def serve(self):
        server = self.start("serve", "--port", 0)

        def address():
            assert server.poll() is None, server.log.read_text()
            return re.search(r"running at (\S+)/\n", server.log.read_text())

        server.url = wait_for(address)[1]
        link = re.search(r"\S+token=\S+", server.log.read_text())
        server.setup_link = link and link[0]
        return server

    def add_accounts(self):
        """One for each role. A deployment that is still empty gets a copy of a ready database."""
        if self.used or any(self.folder.iterdir()):
            self._create_accounts()
        elif self.database:
            self._sql(f"DROP DATABASE {self.database} WITH (FORCE)")
            self._sql(f"CREATE DATABASE {self.database} TEMPLATE {_ready(True).database}")
        else:
            for path in _ready(False).folder.glob("radhaz.sqlite3*"):
                shutil.copy(path, self.folder)
        self.used = True

    def _create_accounts(self):
        self.run("recalculate")  # sets the database up
        self.python(
            "from radhaz.roles import ROLES, set_role\n"
            "for role in ROLES:\n"
            f"    set_role(User.objects.create_user(role, password={PASSWORD!r}), role)\n"
            "print()"
        )

    def load(self, content):
        (path := self.folder / "load.csv").write_bytes(content)
        self.run("import_stations", path)


@cache
def _ready(postgresql):
    folder = Path(tempfile.mkdtemp(prefix="radhaz-ready-"))
    atexit.register(shutil.rmtree, folder)
    deployment = Deployment(folder / "data", postgresql)
    atexit.register(deployment.__exit__)
    deployment._create_accounts()
    return deployment


class Visitor:
    """A signed-in user without a browser."""

    def __init__(self, url, name="engineer"):
        self.url, self.cookies = url, http.cookiejar.CookieJar()
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        )
        self.get("/accounts/login/")
        assert (
            self.post("/accounts/login/", {"username": name, "password": PASSWORD}) == "/stations/"
        )

    def get(self, path):
        with self.opener.open(self.url + path, timeout=180) as response:
            return response.read()

    def post(self, path, data):
        """Gives the path that it ends at."""
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        body = urllib.parse.urlencode(data | {"csrfmiddlewaretoken": token}, doseq=True).encode()
        with self.opener.open(self.url + path, body, timeout=180) as response:
            response.read()
            return response.url.removeprefix(self.url)
