"""What each kind of installation calls things. Its own sentences are in a template of its name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from stations.display.region_rows import REGION_LABELS
from stations.exposure.site.keep_outs import SiteKeepOut
from stations.exposure.station.results import StationResult
from stations.studied import StudiedStation, Subject


@dataclass(frozen=True)
class Wording:
    """The fields are named for a fixed station's terms, and hold this installation's."""

    installation: str
    ground: str = "ground"
    roof: str = "roof"
    fence: str = "fence"
    site: str = "site"
    workers: str = "workers"
    below: str = "ground"  # what the antenna's edge spills onto
    site_keep_out: str = "combined keep-out"
    muted: str = "places that people can reach"
    overlooks: str = "roofs, balconies and rising ground"  # which can reach above the headroom
    # Not compared, since no condition uses it.
    surface: str = field(default=REGION_LABELS["surface"], compare=False)

    @property
    def is_fixed(self) -> bool:
        return self.installation == "fixed"

    @property
    def sentences(self) -> str:
        return f"reports/documents/installations/{self.installation}.html"

    @property
    def regions(self) -> dict[str, str]:
        return REGION_LABELS | {"surface": self.surface, "ground": f"Antenna to {self.below}"}


_WORDINGS = {
    each.installation: each
    for each in (
        Wording("fixed", site_keep_out="site keep-out"),
        Wording("vehicle", roof="platform", fence="cordon", site="deployment"),
        Wording(
            *("vessel", "deck", "antenna’s deck", "cordon", "vessel", "trained crew", "deck"),
            muted="a blanked sector",
            overlooks="decks, masts, piers and other vessels",
        ),
        Wording(
            *("aircraft", "ramp", "fuselage", "cordon", "aircraft"),
            *("trained ground crew", "fuselage"),
            overlooks="stairs, lifts, buildings and other aircraft",
        ),
        Wording("blanket", site="installation"),
    )
}


def wording_for(installation: str, results: Sequence[StationResult]) -> Wording:
    words = _WORDINGS[installation]
    if installation == "vessel" and any(each.mounting.roof for each in results):
        words = replace(words, ground="lowest deck")
    if all(each.is_panel for each in results):
        words = replace(words, surface="Panel face")
    return words


def wording_of(subject: Subject) -> Wording:
    return wording_of_all(subject.antennas)


def wording_of_all(stations: Sequence[StudiedStation]) -> Wording:
    """A site of several kinds of installation is worded as a fixed one."""
    kinds = {each.values["installation"] for each in stations}
    results = [each.result for each in stations]
    return wording_for(kinds.pop() if len(kinds) == 1 else "fixed", results)


def reworded(text: str, words: Wording) -> str:
    """Rewords a fixed station's label or message for this installation, except quoted names."""
    names = {
        REGION_LABELS["ground"]: words.regions["ground"],
        "ground": words.ground,
        "roof": words.roof,
        "Roof": words.roof.capitalize(),
    }
    if words.roof != "roof":
        names["a roof, deck or platform"] = "a raised surface"
    pattern = rf"“[^”]*”|\b({'|'.join(names)})\b"
    return re.sub(pattern, lambda found: names.get(found[0], found[0]), text)


def lower_edge(result: StationResult) -> str:
    if not result.has_aperture:
        return "lowest part"
    return "lower edge" if result.is_panel else "lower rim"


def enclosed_part(result: StationResult) -> str:
    if not result.has_aperture:
        return "antenna"
    return "panel’s face" if result.is_panel else "feed and the reflector"


def base_of(result: StationResult, words: Wording) -> str:
    return words.roof if result.mounting.roof else words.ground


def surface_of(keep_out: SiteKeepOut, words: Wording) -> str:
    return words.roof if keep_out.on_roof else words.ground


def title_of(subject: Subject) -> str:
    """Only a fixed station is “at” its site. Another's site names a fleet or a license."""
    if isinstance(subject, StudiedStation) and subject.values["installation"] != "fixed":
        return "{1}, {0}".format(*subject.record.key)
    return subject.title
