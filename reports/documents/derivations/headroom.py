"""What sets the headroom at the distances where the main beam does not."""

from dataclasses import dataclass, field

from stations.display.formatting import number, size
from stations.exposure.rules.formulas import to_db
from stations.exposure.rules.limits import UNCONTROLLED
from stations.exposure.station.headroom import Headroom
from stations.exposure.station.results import StationResult
from stations.studied import StudiedStation

from .edges import edge_at


@dataclass(frozen=True)
class Note:
    """What sets the headroom at some distances.

    `rule` is none or ground as in Headroom, range for a point on the axis, or an Edge's `ends_at`.
    """

    rule: str
    angle: str = ""
    gain_dbi: str = ""
    range_m: float = 0.0
    distances: list[str] = field(default_factory=list, compare=False)


def headroom_notes(station: StudiedStation) -> list[Note]:
    """Distances with the same note share it."""
    notes: dict[Note, Note] = {}
    for row in station.headroom:
        if row.set_by != "beam":
            note = _note(station.result, row)
            notes.setdefault(note, note).distances.append(size(row.distance_m))
    return list(notes)


def _note(result: StationResult, row: Headroom) -> Note:
    if not row.point or row.set_by == "ground":
        return Note(row.set_by)
    edge = edge_at(result, UNCONTROLLED, row.point, result.mounting.center_height_m)
    if not row.point.angle_deg:
        return Note("range", range_m=row.point.range_m)
    rule = "limit" if edge.ends_at == "safe_distance" else edge.ends_at
    gain = edge.solved and edge.solved.gain
    angle = number(row.point.angle_deg, 4 if rule == "main_lobe" else 5)
    return Note(rule, angle, number(to_db(gain.ratio), 4) if gain else "")


def has_angles(notes: list[Note]) -> bool:
    return any(note.angle for note in notes)
