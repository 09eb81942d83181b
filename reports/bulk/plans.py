"""What an action would do to each of the selected, in the form that is stored and shown."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import msgspec

from stations.display.headlines import Shift
from stations.exposure.station.standing import STANDINGS
from stations.inputs.differences import Difference
from stations.models import Station
from stations.saving import standings
from stations.studies import up_to_date
from stations.transactions import chunks

from .models import Selection

DOES, CANNOT, NEEDLESS = "does", "cannot", "needless"
FOLLOWS = "follows"  # not selected, but a neighbor whose standing would change


@dataclass
class Row:
    pk: int  # of the station, or of the revision to approve
    title: str
    url: str = ""
    outcome: str = DOES
    says: str = ""  # what will happen, or why nothing will
    differences: list[Difference] = field(default_factory=list)
    shifts: list[Shift] = field(default_factory=list)
    # The standing before and after, if it changes. UNSET is not serialized, so the key of a job
    # that an earlier release queued still matches.
    standings: tuple[str, str] | msgspec.UnsetType = msgspec.UNSET
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Not shown, but part of the plan's key, so that a change to them outdates the preview.
    fingerprint: str = ""
    presentation: str = ""
    number: int = 0

    @classmethod
    def of(cls, station: Station) -> Self:
        return cls(station.pk, str(station), station.get_absolute_url())

    def cannot(self, reason: str) -> Self:
        self.outcome, self.says = CANNOT, reason
        return self

    def needless(self, reason: str) -> Self:
        self.outcome, self.says = NEEDLESS, reason
        return self


@dataclass
class Plan:
    rows: list[Row]
    work: bytes = b""

    @classmethod
    def shown_for(cls, selection: Selection) -> Self:
        return cls(msgspec.msgpack.decode(bytes(selection.preview), type=list[Row]))

    @cached_property
    def preview(self) -> bytes:
        return msgspec.msgpack.encode(self.rows)

    @property
    def key(self) -> str:
        return hashlib.sha256(self.preview).hexdigest()

    @property
    def doing(self) -> list[Row]:
        return [row for row in self.rows if row.outcome == DOES]

    @property
    def refused(self) -> list[Row]:
        return [row for row in self.rows if row.outcome == CANNOT]

    @property
    def left_alone(self) -> list[Row]:
        return [row for row in self.rows if row.outcome == NEEDLESS]

    @property
    def neighbors(self) -> list[Row]:
        return [row for row in self.rows if row.outcome == FOLLOWS]

    @property
    def selected_count(self) -> int:
        return len(self.rows) - len(self.neighbors)

    @property
    def new_standings(self) -> list[tuple[str, int]]:
        """Each new standing, worst first, with the number of stations that would get it."""
        counts = Counter(row.standings[1] for row in self.rows if row.standings)
        return [(standing, counts[standing]) for standing in STANDINGS if counts[standing]]

    @property
    def warnings(self) -> list[tuple[str, int]]:
        """Each warning, with the number of rows that have it."""
        return Counter(warning for row in self.doing for warning in row.warnings).most_common()

    def summary(self, past: str, noun: str) -> str:
        count, left_out = len(self.doing), len(self.refused)
        done = f"{past} {count:,} {noun}{'' if count == 1 else 's'}"
        return f"{done}, and left out {left_out:,}." if left_out else f"{done}."

    @property
    def by_urgency(self) -> list[Row]:
        """What the reader must not miss comes first."""
        doing = sorted(self.doing, key=lambda row: (not row.standings, not row.warnings))
        return [*self.refused, *self.neighbors, *doing, *self.left_alone]


def stations_of(ids: Sequence[int]) -> Iterator[Station]:
    """The stations in the order of `ids`, with their current studies and reviews."""
    for chunk in chunks(ids):
        stations = Station.objects.filter(pk__in=chunk).select_related("review")
        found = {station.pk: station for station in up_to_date(stations.defer("study__inputs"))}
        yield from (found[pk] for pk in chunk if pk in found)


def settle_sites_of(ids: Sequence[int]) -> None:
    """Adds up the sites of stations that are being checked, so a preview has their standings."""
    for chunk in chunks(ids):
        standings.settle(
            set(standings.waiting().filter(pk__in=chunk).values_list("site", flat=True))
        )


def with_the_deleted(ids: Sequence[int], rows: list[Row]) -> list[Row]:
    """Adds a row for each selected station that was deleted, and so has none in `rows`."""
    gone = Row(0, "A station").cannot("It was deleted after you selected it.")
    return rows + [gone] * (len(ids) - len(rows))
