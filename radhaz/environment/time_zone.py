"""The zone of an exhibit's date. Django needs a zone's name, and TZ can be more than a name."""

import os
import re
import sys
import zoneinfo
from collections.abc import Callable
from pathlib import Path

import tzlocal


def local_zone() -> str:
    given = os.environ.get("TZ")
    if given and (name := zone_named_by(given)):
        return name
    own = tzlocal.get_localzone_name() or "UTC"
    if given:
        print(
            f"radhaz: TZ={given} is no time zone that is known here, so dates are those of {own}. "
            "Set it to a name such as America/Denver.",
            file=sys.stderr,
        )
    return own


def zone_named_by(tz: str) -> str | None:
    """From a name, the path of a zone's file, or a POSIX rule such as MST7MDT,M3.2.0,M11.1.0."""
    tz = tz.removeprefix(":")
    path = Path(tz)
    if path.is_absolute():
        if not path.is_file():
            return None
        name = re.sub(r".*/zoneinfo[^/]*/", "", str(path.resolve()))
        return _known(name) or _zone_whose_file(path.read_bytes().__eq__)
    # A zone's file ends with its present rule.
    rule = f"\n{tz}\n".encode(errors="replace")
    return _known(tz) or _fixed(tz) or _zone_whose_file(lambda file: file.endswith(rule))


def _known(name: str) -> str | None:
    name = re.sub(r"^(posix|right)/", "", name)
    try:
        return zoneinfo.ZoneInfo(name).key
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return None


def _fixed(rule: str) -> str | None:
    """The zone for a rule such as EST5. POSIX and the Etc zones both count hours westward."""
    found = re.fullmatch(r"(?:[A-Za-z]{3,}|<[\w+-]+>)([+-]?\d{1,2})(?::00){0,2}", rule)
    return _known(f"Etc/GMT{int(found[1]):+d}") if found else None


def _zone_whose_file(matches: Callable[[bytes], bool]) -> str | None:
    for name in sorted(zoneinfo.available_timezones() - {"localtime"}):
        for file in (Path(folder, name) for folder in zoneinfo.TZPATH):
            if file.is_file() and matches(file.read_bytes()):
                return name
    return None
