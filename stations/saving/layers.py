"""The terrain and buildings that a site's `surroundings` name."""

from functools import lru_cache

from stations.exposure.antenna.surroundings import Surroundings
from stations.inputs.surroundings import layers_of
from stations.models import Layer


def surroundings_of(stored: str) -> Surroundings | None:
    return _loaded(stored) if stored else None


@lru_cache(maxsize=2)  # the text holds the digests of all that is read
def _loaded(stored: str) -> Surroundings:
    from stations.surroundings.packing import assembled  # NumPy is slow to import

    return assembled(layers_of(stored), lambda digest: bytes(Layer.objects.get(pk=digest).content))
