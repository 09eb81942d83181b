"""What a save did beyond its own station, in words for the person who made it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from stations.display.formatting import listed
from stations.display.standings import STANDING_NAMES
from stations.exposure.station.standing import CHECKING, STANDINGS
from stations.models import Study
from stations.transactions import CHUNK

_MOST_NAMED = 5


@dataclass
class Effects:
    site_ids: set[int] = field(default_factory=set)
    before: dict[int, str] = field(default_factory=dict)  # the standing of each station there
    # The stations that were saved, whose standing the user has seen.
    saved: set[int] = field(default_factory=set)
    lapsed: list[str] = field(default_factory=list)  # the sites whose survey lapsed
    redated: list[str] = field(default_factory=list)  # the stations that lost their typed date

    @property
    def sentences(self) -> list[str]:
        """Ask when the save is over."""
        said = []
        if self.lapsed:
            said.append(
                f"The survey of {named(self.lapsed)} has lapsed, since the site has changed. "
                "Enter a new measured level, or vouch for the survey on the site’s page."
            )
        if self.redated:
            said.append(f"The study date of {named(self.redated)} is now the day of this change.")
        return said + list(self._of_standings())

    def _of_standings(self) -> Iterator[str]:
        found: dict[str, list[str]] = {standing: [] for standing in STANDINGS}
        studies = Study.objects.filter(station__site__in=list(self.site_ids)[:CHUNK])
        columns = "pk", "standing", "station__name", "station__site__name"
        for pk, now, name, site in studies.order_by("station__sort_key").values_list(*columns):
            if now == CHECKING:
                found[now].append(site)
            elif pk not in self.saved and self.before.get(pk, now) not in (now, CHECKING):
                found[now].append(name)
        if sites := list(dict.fromkeys(found.pop(CHECKING))):
            where = named(sites) if len(sites) <= _MOST_NAMED else "many sites"
            yield (
                f"This starts a check of the stations at {where} together, which may change "
                "their standings. The inventory shows the result."
            )
        for standing, names in found.items():
            if names:
                verb = "is" if len(names) == 1 else "are"
                yield f"As a result, {named(names)} {verb} now {STANDING_NAMES[standing].lower()}."


def named(names: list[str]) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    return listed([f"“{name}”" for name in names[:_MOST_NAMED]] + more)


_wanted: ContextVar[Effects | None] = ContextVar("effects", default=None)


@contextmanager
def collecting() -> Iterator[Effects]:
    token = _wanted.set(effects := Effects())
    try:
        yield effects
    finally:
        _wanted.reset(token)


def current() -> Effects:
    """If nobody is collecting, what is put in this is dropped."""
    return _wanted.get() or Effects()


def watch(site_ids: Collection[int]) -> None:
    """Call it before the standings at these sites change."""
    if (effects := _wanted.get()) and (new := list({*site_ids} - effects.site_ids)[:CHUNK]):
        effects.site_ids.update(new)
        studies = Study.objects.filter(station__site__in=new)
        effects.before = dict(studies.values_list("pk", "standing")) | effects.before
