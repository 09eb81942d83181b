"""The one answer to "may this file be sent?": the reasons not to send a revision as it is."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Max, Q

from reports.firm.presentation import Presentation, presentation_differences, presentations_of
from stations.display.standings import STANDING_NAMES
from stations.exposure import METHOD_VERSION
from stations.exposure.station.standing import CHECKING, COMPLIES
from stations.inputs.records import Record, neighbors_key, site_fingerprint
from stations.models import Station
from stations.saving.standings import active
from stations.studied import site_standing, subject_of
from stations.studies import with_inputs
from stations.transactions import chunks

from .models import Revision, State
from .reassessment import fingerprint_as_issued

# The codes are a stable interface. The words are their short form for lists.
_BRIEF = {
    "withdrawn": "withdrawn",
    "not_approved": "not approved",
    "superseded": "superseded",
    "draft": "now a draft",
    "checking": "being checked",
    "retired": "retired",
    "edited": "edited since",
    "site_changed": "site changed since",
    "method_changed": "method changed since",
}
OF_ITS_STATE = ("withdrawn", "not_approved")  # which a page that shows the state need not repeat


@dataclass(frozen=True)
class Caution:
    code: str
    text: str

    @property
    def brief(self) -> str:
        return _BRIEF[self.code]


class Cautions(list[Caution]):
    @property
    def codes(self) -> list[str]:
        return list(dict.fromkeys(each.code for each in self))

    @property
    def beyond_its_state(self) -> list[Caution]:
        return [each for each in self if each.code not in OF_ITS_STATE]

    @property
    def briefly(self) -> str:
        return ", ".join(dict.fromkeys(each.brief for each in self.beyond_its_state))

    @property
    def has_changed(self) -> bool:
        """Whether an edit has made the current exhibit differ from the revision."""
        return "edited" in self.codes or "site_changed" in self.codes

    @property
    def is_untrue(self) -> bool:
        """Whether the revision is wrong as issued: a draft now, and not by its own edits alone."""
        codes = self.codes
        return "draft" in codes and ("site_changed" in codes or "edited" not in codes)


def is_current(revision: Revision, found: Cautions) -> bool:
    """Whether the current exhibit says what the revision does."""
    return revision.method_version == METHOD_VERSION and not found.has_changed


def cautions(revision: Revision) -> Cautions:
    """The cautions of one revision. A stale study or unchecked site is recalculated first."""
    subject = subject_of(revision.owner)
    now = _Now([revision])
    return Cautions(now.cautions(revision, subject.standing if subject else None))


def cautions_of(revisions: Iterable[Revision], **kwargs: Any) -> dict[int, Cautions]:
    """The cautions of many revisions, by id, from stored results. Load them with for_cautions()."""
    found: dict[int, Cautions] = {}
    for chunk in chunks(revisions, 200):
        now = _Now(chunk)
        found |= {each.pk: Cautions(now.cautions(each, now.standing(each))) for each in chunk}
    return found


class _Member(NamedTuple):
    pk: int
    name: str
    fingerprint: str | None
    exposure_key: str | None
    standing: str | None


class _Now:
    """How the stations and sites of some revisions stand, read in a few queries."""

    def __init__(self, revisions: Collection[Revision]) -> None:
        station_ids = {each.station_id for each in revisions if each.station_id}
        site_ids = {each.site_id for each in revisions if each.site_id}
        stations = with_inputs(Station.objects.defer("study__inputs", "study__results"))
        self._stations = stations.in_bulk(station_ids)
        self._members: dict[int | None, list[_Member]] = defaultdict(list)
        members = active({*site_ids, *(each.site_id for each in self._stations.values())})
        columns = ("pk", "name", "study__fingerprint", "study__exposure_key", "study__standing")
        for site_id, *member in members.values_list("site", *columns):
            self._members[site_id].append(_Member(*member))
        self._shown: dict[tuple[int | None, int | None], Presentation] = {
            **{(pk, None): p for pk, p in presentations_of("station", station_ids).items()},
            **{(None, pk): p for pk, p in presentations_of("site", site_ids).items()},
        }
        approved = Revision.objects.approved().filter(
            Q(station__in=station_ids) | Q(site__in=site_ids)
        )
        numbers = approved.order_by().values_list("station", "site").annotate(Max("number"))
        self._approved = {(station, site): number for station, site, number in numbers}

    def standing(self, revision: Revision) -> str | None:
        if revision.station_id:
            study = getattr(self._stations[revision.station_id], "study", None)
            return study.standing if study else None
        members = self._members[revision.site_id]
        return site_standing(each.standing for each in members) if members else None

    def cautions(self, revision: Revision, standing: str | None) -> Iterator[Caution]:
        owner = revision.station_id, revision.site_id
        yield from _of_review(revision, self._approved.get(owner, 0))
        yield from _of_standing(revision, standing)
        yield from self._of_station(revision) if revision.station_id else self._of_site(revision)
        issued = revision.inputs.get("presentation", {})
        # Only a revision is ever signed, so that is no difference.
        current = {"signed": issued.get("signed", "")} | self._shown[owner].as_json()
        if presentation_differences(issued, current):
            yield Caution("edited", "The letterhead, preparer, texts or files were edited since.")
        if revision.method_shifts:
            yield Caution(
                "method_changed", "The present method gives different results from this revision."
            )

    def _of_station(self, revision: Revision) -> Iterator[Caution]:
        station = self._stations[revision.station_id]
        issued, now = Record.from_json(revision.inputs), station.record().exhibited
        if station.status == "retired":
            yield Caution("retired", "The station is retired.")
        if (issued.own_values, issued.bands) != (now.own_values, now.bands):
            yield Caution("edited", "The inputs were edited since.")
        if issued.site_values != now.site_values:
            yield Caution("site_changed", "Its site was changed since.")
        others = (m.exposure_key for m in self._members[station.site_id] if m.pk != station.pk)
        if now.is_in_sums and neighbors_key(filter(None, others)) != revision.neighbors:
            yield Caution("site_changed", "The other antennas at its site have changed since.")

    def _of_site(self, revision: Revision) -> Iterator[Caution]:
        if not (members := self._members[revision.site_id]):
            yield Caution("retired", "The site has no station left that is not retired.")
        now = site_fingerprint(each.fingerprint or each.name for each in members)
        if now != fingerprint_as_issued(revision.inputs):
            yield Caution("edited", "The inputs were edited since.")
        if len(members) > len(revision.inputs["stations"]):
            yield Caution("site_changed", "The site has more antennas than this revision lists.")


def _of_review(revision: Revision, approved_number: int) -> Iterator[Caution]:
    state = revision.state
    if state == State.WITHDRAWN:
        yield Caution("withdrawn", "Its approval was withdrawn. Do not file it.")
    elif state != State.APPROVED:
        yield Caution("not_approved", "It is not approved.")
    if approved_number > revision.number:
        yield Caution("superseded", f"Revision {approved_number} is approved in its place.")
    elif state == "superseded":
        yield Caution("superseded", "A later revision has replaced it.")


def _of_standing(revision: Revision, standing: str | None) -> Iterator[Caution]:
    noun = "station" if revision.station_id else "site"
    if revision.is_now_a_draft:
        yield Caution("draft", "Do not file it: by the present method it is a draft.")
    elif standing == CHECKING:
        yield Caution("checking", "Its site has changed, and is still being checked.")
    elif standing is None:
        yield Caution("draft", f"The {noun} has no study now.")
    elif standing != COMPLIES:
        yield Caution("draft", f"The {noun} is now {STANDING_NAMES[standing].lower()}: a draft.")
