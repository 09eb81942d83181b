"""The system libraries that WeasyPrint loads. Run as a module, it installs those that are missing.

PDFs cannot be made without Pango. Without HarfBuzz-Subset they only take longer.
With the argument `venv`, it installs the part of Python that Debian packages apart.
"""

import ctypes
import ctypes.util
import logging
import os
import re
import shlex
import shutil
import subprocess
import sys
import warnings
from dataclasses import dataclass
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path


@dataclass(frozen=True)
class _Library:
    name: str
    files: tuple[str, ...]
    packages: dict[str, str]  # by package manager


_PANGO = _Library(
    "Pango",
    ("pango-1.0", "pangoft2-1.0"),
    {"apt-get": "libpango-1.0-0 libpangoft2-1.0-0", "dnf": "pango", "brew": "pango"},
)
_SUBSET = _Library(
    "HarfBuzz-Subset",
    ("harfbuzz-subset",),
    {"apt-get": "libharfbuzz-subset0", "dnf": "harfbuzz", "brew": "harfbuzz"},
)


def prepare_to_load() -> None:
    """Call before importing WeasyPrint, which would warn of HarfBuzz-Subset for every font."""
    _search_homebrew()
    warnings.filterwarnings("ignore", "HarfBuzz-Subset will be required", DeprecationWarning)
    logging.getLogger("weasyprint").addFilter(_is_about_the_document)
    if _SUBSET in _missing():
        # fontTools stands in and dates each font, so the same inputs would give other bytes.
        os.environ.setdefault("SOURCE_DATE_EPOCH", "1577836800")


def _is_about_the_document(record: logging.LogRecord) -> bool:
    return not str(record.msg).startswith("Using fontTools instead of HarfBuzz-Subset")


def _search_homebrew() -> None:
    """On Apple silicon, only Homebrew's own Python looks in Homebrew's folder."""
    if sys.platform == "darwin":
        folders = "/opt/homebrew/lib:/usr/local/lib:/usr/lib"
        os.environ.setdefault("DYLD_FALLBACK_LIBRARY_PATH", folders)


def _loads(file: str) -> bool:
    """Searches for the library as WeasyPrint does, without the cost of importing WeasyPrint."""

    def opens(name: str | None) -> bool:
        try:
            return bool(name and ctypes.CDLL(name))
        except OSError:
            return False

    return opens(f"lib{file}.so.0") or opens(ctypes.util.find_library(file))


def _missing() -> list[_Library]:
    return [each for each in (_PANGO, _SUBSET) if not all(map(_loads, each.files))]


def _package_manager() -> str | None:
    # Homebrew on Linux installs where the loader does not look.
    known = ("brew",) if sys.platform == "darwin" else ("apt-get", "dnf")
    return next(filter(shutil.which, known), None)


def _commands(manager: str, libraries: list[_Library]) -> list[list[str]]:
    packages = [name for each in libraries for name in each.packages[manager].split()]
    if manager == "brew":
        return [["brew", "install", *packages]]
    tool = [manager] if os.geteuid() == 0 else ["sudo", manager]
    install = [*tool, "install", "-y", *packages]
    # A new Debian has no list of packages yet.
    return [[*tool, "update"], install] if manager == "apt-get" else [install]


def _line(manager: str, libraries: list[_Library]) -> str:
    return " && ".join(map(shlex.join, _commands(manager, libraries)))


def _names(libraries: list[_Library]) -> str:
    return " and ".join(each.name for each in libraries)


def _may_install(manager: str, libraries: list[_Library]) -> bool:
    if os.geteuid() == 0:
        return manager != "brew"  # which refuses to run as root
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        return False
    if manager != "brew" and not shutil.which("sudo"):
        return False
    try:
        answer = input(f"Install {_names(libraries)} with {manager}? [Y/n] ")
    except EOFError:
        print()
        return False
    return answer.strip().lower() in ("", "y", "yes")


def _install(manager: str, libraries: list[_Library]) -> None:
    """What the package manager says is shown only if it fails."""
    print(f"Installing {_names(libraries)} with {manager}.", flush=True)
    for command in _commands(manager, libraries):  # a failed update may leave usable lists
        done = subprocess.run(
            command,
            env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"},
            stdin=subprocess.DEVNULL,  # sudo asks for its password on the terminal itself
            capture_output=True,
            text=True,
            errors="replace",
        )
    if done.returncode:
        print(done.stderr.strip(), file=sys.stderr)


def _advice(manager: str | None, libraries: list[_Library]) -> str:
    cause = (
        "RadHaz cannot make PDFs without Pango."
        if _PANGO in libraries
        else "PDFs work, but WeasyPrint will come to require HarfBuzz-Subset."
    )
    if not manager:
        return f"{cause} Install {_names(libraries)} with your system's package manager."
    return f"{cause} To install it, run: {_line(manager, libraries)}"


def install_venv() -> int:
    """Run by the system's Python, before there is a virtual environment."""
    if find_spec("ensurepip"):
        return 0
    named = re.fullmatch(r"python3\.[0-9]+", Path(sys.executable).name)
    package = f"{named[0] if named else 'python3'}-venv"
    venv = [_Library(package, (), {"apt-get": package})]
    has_apt = _package_manager() == "apt-get"
    if has_apt and _may_install("apt-get", venv):
        _install("apt-get", venv)
        invalidate_caches()
        if find_spec("ensurepip"):
            return 0
    remedy = f"Run: {_line('apt-get', venv)}" if has_apt else "Install its ensurepip module."
    print(f"This Python cannot make a virtual environment. {remedy}", file=sys.stderr)
    return 1


def main() -> int:
    """Fails only if Pango is still missing."""
    _search_homebrew()
    missing, manager = _missing(), _package_manager()
    if missing and manager and _may_install(manager, missing):
        _install(manager, missing)
        if len(missing := _missing()) > 1:  # an old system may have no package for HarfBuzz-Subset
            _install(manager, [_PANGO])
            missing = _missing()
    if missing:
        print(_advice(manager, missing), file=sys.stderr)
    return int(_PANGO in missing)


if __name__ == "__main__":
    try:
        sys.exit(install_venv() if sys.argv[1:] == ["venv"] else main())
    except KeyboardInterrupt:
        sys.exit(130)
