"""`make bench`. It works in a temporary folder, on SQLite, and touches no inventory of yours."""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

import django


def main() -> None:
    groups = ("pdf", "form", "inventory", "import", "batch", "places")
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("only", nargs="*", help=f"any of: {', '.join(groups)}")
    chosen = parser.parse_args().only or groups
    if not set(chosen) <= set(groups):
        parser.error(f"choose from: {', '.join(groups)}")

    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "RADHAZ_HTTPS", "RADHAZ_DEBUG"):
            os.environ.pop(name, None)
        os.environ.update(DJANGO_SETTINGS_MODULE="radhaz.settings", RADHAZ_DATA_DIR=folder)
        django.setup()
        from . import processes, requests, sites

        runs = {
            "pdf": requests.pdfs,
            "form": requests.live_results,
            "inventory": requests.inventory,
            "import": processes.imports,
            "batch": processes.batches,
            "places": sites.places,
        }
        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
        print("| Work | Measured | Ratio | Target | Met |\n|---|---|---|---|---|")
        met = True
        for group in chosen:
            (data := Path(folder) / group).mkdir()
            for row in runs[group](data):
                print(row, flush=True)
                met &= row.is_met
    sys.exit(0 if met else 1)


main()
