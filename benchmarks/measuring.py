import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from radhaz.database import prepare_database
from radhaz.roles import set_role
from stations.sheets.importing import apply_import, plan_import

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
    connection.settings_dict["NAME"] = str(folder / "radhaz.sqlite3")
    prepare_database()
    for first in range(0, stations, 10_000):
        apply_import(plan_import(sheet(min(10_000, stations - first), first)), by="")
    user = User.objects.create_user("engineer")
    set_role(user, "engineer")
    client = Client(headers={"host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client
