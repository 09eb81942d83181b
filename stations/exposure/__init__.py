"""The physics and the rules, as pure functions. See docs/method.md."""

from .inputs import BandInput, StationInput
from .refusals import RefusedError
from .site import calculate_site
from .study import METHOD_VERSION, calculate

__all__ = [
    "METHOD_VERSION",
    "BandInput",
    "RefusedError",
    "StationInput",
    "calculate",
    "calculate_site",
]
