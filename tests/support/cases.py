import csv
import io
import json
from decimal import Decimal
from pathlib import Path

from django.core.management import call_command

FOLDER = Path(__file__).parent.parent / "cases"

# What the filings get wrong: the right value, and the mistake with any conventions.
WRONG = {
    ("Study D", "far_field_mw_cm2"): ("1.94", ["gain_db_as_ratio"]),
    ("Study D", "near_field_mw_cm2"): ("4.23", ["other_efficiency"]),
    ("Study D", "transition_mw_cm2"): ("1.76", ["other_efficiency", "transition_end"]),
    ("1092359", "wavelength_m"): ("0.02104", ["wavelength_times_10"]),
    ("1092359", "near_field_extent_m"): ("26.74", ["wavelength_times_10"]),
    ("1092359", "far_field_start_m"): ("64.17", ["wavelength_times_10"]),
    ("1092359", "far_field_mw_cm2"): ("31.94", ["wavelength_times_10"]),
    ("1092359", "off_axis_far_mw_cm2"): (None, ["wavelength_times_10", "off_axis_20_db"]),
    ("68002", "near_field_extent_m"): ("68.21", ["factor_pi"]),
}


def rows(name):
    with (FOLDER / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def matches(printed, value):
    """Within 0.25%, or one unit of the last printed digit."""
    digit = 10.0 ** Decimal(printed).as_tuple().exponent
    return abs(float(printed) - value) <= max(0.0025 * value, digit)


def command(*args):
    """What a command prints: its output and its errors."""
    out, err = io.StringIO(), io.StringIO()
    call_command(*map(str, args), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def as_json(name, path):
    return json.loads(command(name, path, "--json")[0])


def sites_with_standings(name):
    found = as_json("calc", FOLDER / name)
    sites = {site["site"]: site | {"standings": []} for site in found["sites"]}
    for station in found["stations"]:
        sites[station["site"]]["standings"].append(station["standing"])
    return sites
