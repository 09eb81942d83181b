"""The physics and the rules, as pure functions. See docs/method.md."""

from .antenna.inputs import BandInput, StationInput
from .antenna.refusals import RefusedError
from .site.sums import calculate_site
from .study import METHOD_VERSION, calculate

__all__ = [
    "METHOD_VERSION",
    "BandInput",
    "RefusedError",
    "StationInput",
    "calculate",
    "calculate_site",
]
