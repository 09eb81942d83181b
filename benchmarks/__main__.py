"""`make bench`. It works in a temporary folder, and touches no inventory of yours."""

import argparse
import os
import platform
import secrets
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import django

if TYPE_CHECKING:
    from .measuring import Row


def _groups() -> dict[str, Callable[[Path], Iterator["Row"]]]:
    from . import (
        activity,
        bulk_edits,
        contention,
        large_sites,
        processes,
        released,
        requests,
        servers,
        sites,
        surroundings,
    )
    from .measuring import on_postgresql

    return {
        "pdf": requests.pdfs,
        "office": servers.against_libreoffice,
        "page": released.first_pdfs,
        "save": released.saves,
        "form": requests.live_results,
        "inventory": requests.inventory,
        "inventory-postgresql": on_postgresql(requests.inventory),
        "activity": activity.pages,
        "import": processes.imports,
        "edit": bulk_edits.edits,
        "waits": contention.waits_during_an_import,
        "batch": processes.batches,
        "batch-postgresql": on_postgresql(processes.batches),
        "site": large_sites.growth,
        "compact": large_sites.against_the_release,
        "beside": large_sites.beside_a_large_site,
        "places": sites.places,
        "ground": surroundings.searches,
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "RADHAZ_HTTPS", "RADHAZ_DEBUG"):
            os.environ.pop(name, None)
        os.environ.update(DJANGO_SETTINGS_MODULE="radhaz.settings", RADHAZ_DATA_DIR=folder)
        os.environ["RADHAZ_SECRET_KEY"] = secrets.token_urlsafe()  # servers share our sign-ins
        django.setup()
        groups = _groups()
        parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
        parser.add_argument("only", nargs="*", help=f"any of: {', '.join(groups)}")
        chosen = parser.parse_args().only or groups
        if not set(chosen) <= set(groups):
            parser.error(f"choose from: {', '.join(groups)}")

        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
        print("| Work | Measured | Ratio | Target | Met |\n|---|---|---|---|---|")
        met = True
        for group in chosen:
            (data := Path(folder) / group).mkdir()
            for row in groups[group](data):
                print(row, flush=True)
                met &= row.is_met
    sys.exit(0 if met else 1)


main()
