"""What others wait for while one user imports a large sheet, on a real server over loopback."""

import os
import re
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path

from django.contrib.auth.models import User

from stations.models import Station

from .inventories import sheet
from .measuring import Row, use_database

ROWS = 10_000
_PASSWORD = "for this run only"
_GIVE_UP_SECONDS = 300


class _Visitor:
    def __init__(self, url: str) -> None:
        self.url, self.cookies = url, CookieJar()
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        )
        self.send("/accounts/login/")
        path, _ = self.post(
            "/accounts/login/?next=/healthz", username="engineer", password=_PASSWORD
        )
        assert path == "/healthz"

    def send(self, path: str, body: bytes | None = None, kind: str = "") -> tuple[str, bytes]:
        """Gives the path that it ends at, and the content."""
        token = next((each.value for each in self.cookies if each.name == "csrftoken"), None)
        headers = {"X-CSRFToken": token or ""}
        request = urllib.request.Request(self.url + path, body, headers)
        if kind:
            request.add_header("Content-Type", kind)
        with self.opener.open(request, timeout=_GIVE_UP_SECONDS) as response:
            return response.url.removeprefix(self.url), response.read()

    def post(self, path: str, **data: str) -> tuple[str, bytes]:
        return self.send(path, urllib.parse.urlencode(data).encode())

    def import_sheet(self, content: bytes) -> None:
        head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
        body, kind = head + content + b"\r\n--edge--\r\n", "multipart/form-data; boundary=edge"
        page = self.send("/stations/import/", body, kind)[1].decode()
        form = re.search(r'action="(/stations/import/\d+/)".*?"plan" value="(\w+)"', page, re.S)
        assert form
        path, _ = self.post(form[1], plan=form[2])
        deadline = time.monotonic() + _GIVE_UP_SECONDS
        while path != "/stations/":
            assert time.monotonic() < deadline
            time.sleep(1)
            path, _ = self.send(path)


@contextmanager
def _serving(folder: Path) -> Iterator[str]:
    command = [sys.executable, "-m", "radhaz", "serve", "--port", "0"]
    env = os.environ | {"RADHAZ_DATA_DIR": str(folder)}
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as server:
        try:
            lines = (re.search(r"running at (\S+)/$", line) for line in server.stdout or ())
            yield next(filter(None, lines))[1]
        finally:
            server.terminate()


def waits_during_an_import(folder: Path) -> Iterator[Row]:
    use_database(folder, 1)
    user = User.objects.get()
    user.set_password(_PASSWORD)
    user.save()
    with _serving(folder) as url, ThreadPoolExecutor(3) as pool:
        reader, pdf = _Visitor(url), f"/stations/{Station.objects.get().pk}/exhibit.pdf"
        reader.send(pdf)
        importing = pool.submit(_Visitor(url).import_sheet, sheet(ROWS, first=10))

        def longest(work: Callable[[], object]) -> float:
            waits = [0.0]
            while not importing.done():
                start = time.perf_counter()
                work()
                waits.append(time.perf_counter() - start)
                time.sleep(0.2)
            return max(waits)

        sign_in, download = pool.map(longest, [lambda: _Visitor(url), lambda: reader.send(pdf)])
        importing.result()
    assert Station.objects.count() == ROWS + 1
    yield Row(
        "Sign-in and a ready PDF during an import of 10,000 rows",
        f"longest waits: {sign_in:.2f} s and {download:.2f} s",
        max(sign_in, download),
        2,
        unit=" s",
    )
