"""An antenna where it stands and as it points: the part of a result that needs no search."""

from dataclasses import dataclass

from .aperture import Aperture
from .bands import BandResult
from .clearance import Mounting
from .look_angles import LookAngle
from .measures import GUARDS


@dataclass(frozen=True)
class MountedAntenna:
    aperture: Aperture
    mounting: Mounting
    position: tuple[float, float] | None
    simultaneous: bool
    strict_bands: tuple[BandResult, ...]
    feed_presumed: bool
    arc: tuple[LookAngle, ...]
    min_elevation_deg: float
    min_elevation_source: str
    off_axis_rule: str
    tracking: bool
    measures: tuple[str, ...]  # in a result, those that count and that the exhibit states

    @property
    def has_aperture(self) -> bool:
        """Without an aperture, every size is 0 and each band's beam applies in every direction."""
        return self.aperture.widest_m > 0

    @property
    def keeps_to_its_arc(self) -> bool:
        """Whether the antenna points only along its arc, and not at any azimuth."""
        return bool(self.arc) and self.has_aperture and not self.tracking

    @property
    def is_guarded(self) -> bool:
        return self.has_aperture and not GUARDS.isdisjoint(self.measures)
