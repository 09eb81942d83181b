import os
import secrets
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from django.contrib.auth.models import User
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.utils import load_backend
from django.test import Client

from radhaz.database import prepare_database
from radhaz.environment.database_url import read_database_url
from radhaz.roles import set_role
from stations.sheets.importing import apply_import, plan_import

from . import postgresql
from .inventories import sheet


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    value: float
    target: float
    at_least: bool = False
    unit: str = "×"

    @property
    def is_met(self) -> bool:
        return self.value >= self.target if self.at_least else self.value <= self.target

    def __str__(self) -> str:
        target = f"{'at least' if self.at_least else 'at most'} {self.target:g}{self.unit}"
        cells = self.work, self.measured, f"{self.value:.3g}{self.unit}", target
        return f"| {' | '.join(cells)} | {'yes' if self.is_met else 'NO'} |"


def ratio(work: str, seconds: float, against: float, target: float) -> Row:
    def show(value: float) -> str:
        return f"{value * 1000:.3g} ms" if value < 1 else f"{value:.3g} s"

    return Row(work, f"{show(seconds)} against {show(against)}", seconds / against, target)


def medians(
    rounds: int, *works: Callable[[], object], clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The works take turns, so that a busy moment of the machine falls on all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, taken in zip(works, times, strict=True):
            start = clock()
            work()
            taken.append(clock() - start)
    return [statistics.median(taken[1:]) for taken in times]


def use_database(folder: Path, stations: int = 0) -> Client:
    """Switches to a new database of that size, and signs an engineer in."""
    folder.mkdir(exist_ok=True)
    connection.close()
    if connection.vendor == "sqlite":
        connection.settings_dict["NAME"] = str(folder / "radhaz.sqlite3")
    else:
        name = f"radhaz_{secrets.token_hex(6)}"
        with connection.cursor() as cursor:
            cursor.execute(f"CREATE DATABASE {name}")
        connection.close()
        connection.settings_dict["NAME"] = name
        os.environ["DATABASE_URL"] = f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}"
    prepare_database()
    for first in range(0, stations, 10_000):
        apply_import(plan_import(sheet(min(10_000, stations - first), first)), by="")
    user = User.objects.create_user("engineer")
    set_role(user, "engineer")
    client = Client(headers={"host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


def on_postgresql(group: Callable[[Path], Iterator[Row]]) -> Callable[[Path], Iterator[Row]]:
    def run(folder: Path) -> Iterator[Row]:
        if not (programs := postgresql.programs()):
            print("Skipped: a group that needs PostgreSQL's `initdb`.", file=sys.stderr)
            return
        sqlite = connections[DEFAULT_DB_ALIAS]
        with postgresql.cluster(programs) as url:
            database = sqlite.settings_dict | {"OPTIONS": {}} | read_database_url(url)
            connections[DEFAULT_DB_ALIAS] = load_backend(database["ENGINE"]).DatabaseWrapper(
                database
            )
            os.environ["DATABASE_URL"] = url  # for the processes that a group starts
            try:
                for row in group(folder):
                    yield replace(row, work=f"{row.work} (PostgreSQL)")
            finally:
                del os.environ["DATABASE_URL"]
                connections[DEFAULT_DB_ALIAS] = sqlite

    return run
