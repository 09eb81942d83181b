"""Counts each account's requests by the minute, in memory: a read must not write to the database.

The server imports this before it forks, so its processes share the counts. They take no lock, and
two requests at one instant may count as one.
"""

import math
import mmap
import time

from django.conf import settings

_MINUTE = 60
_SLOTS = 1 << 16  # by the account's id
_starts, _counts = (memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("q") for _ in range(2))


def seconds_to_wait(account_id: int) -> int:
    """Counts a request, and returns 0 if it is within the rate limit."""
    slot, now = account_id % _SLOTS, math.floor(time.time())
    if not 0 <= now - _starts[slot] < _MINUTE:
        _starts[slot], _counts[slot] = now, 0
    _counts[slot] += 1
    return _starts[slot] + _MINUTE - now if _counts[slot] > settings.API_RATE else 0
