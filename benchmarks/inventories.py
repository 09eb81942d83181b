"""Made-up inventories of any size, the same on every run."""

import csv
import io
import random
from datetime import date, timedelta

_PLACES = (
    ("Mesa", "NV", 39.2, 119.8),
    ("Ridge", "CA", 34.3, 118.9),
    ("Harbor", "WA", 48.1, 122.7),
    ("Prairie", "TX", 32.4, 97.0),
    ("Summit", "CO", 39.5, 104.9),
    ("Valley", "VA", 38.8, 77.6),
    ("Bayou", "LA", 30.2, 91.9),
    ("Lakeside", "NY", 42.8, 76.3),
)
_BANDS = (("C", 6175), ("Ku", 14250), ("Ku", 14125), ("Ka", 29500), ("X", 8150), ("S", 2050))
_SIZES = (0.98, 1.2, 1.8, 2.4, 3.8, 4.5, 6.1, 9.0, 13.0)
_FENCED = "signs access_control training shutdown"


def sheet(count: int, first: int = 0, per_site: int = 10) -> bytes:
    """A CSV file of single-band stations."""
    return _csv([_row(number, per_site) for number in range(first, first + count)])


def in_service(count: int) -> bytes:
    """As sheet(), with licenses that run for 15 years, and a lapsed survey at one site in 20."""
    today, rows = date.today(), []
    for number in range(count):
        days = random.Random(-number).randint(-60, 15 * 365)
        expires = today + timedelta(days) if number % 5 else ""
        site = number // 10
        survey = {"survey": "", "survey_mw_cm2": "", "survey_lapsed": ""}
        if site % 5 == 0:
            survey = dict(zip(survey, ("Annual survey", "0.2", str(site % 20 == 0)), strict=True))
        # One in ten says how near the public comes, which for some is too near.
        nearest = {"public_distance_m": 15 if number % 10 == 3 else ""}
        rows.append(_row(number, 10) | survey | nearest | {"license_expires": expires})
    return _csv(rows)


def one_site(antennas: int) -> bytes:
    """None is retired, and no two are alike."""
    rows = [_row(number, antennas) for number in range(antennas)]
    return _csv(
        [row | {"status": "operating", "power_w": 20 + number} for number, row in enumerate(rows)]
    )


def _csv(rows: list[dict[str, object]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _row(number: int, per_site: int) -> dict[str, object]:
    chance, site = random.Random(number), number // per_site
    place, state, north, west = _PLACES[site % len(_PLACES)]
    size, (band, frequency) = chance.choice(_SIZES), chance.choice(_BANDS)
    has_arc = chance.random() < 0.8
    return {
        "site": f"{place} Teleport {site + 1}",
        "state": state,
        "latitude": f"{north} N",
        "longitude": f"{west} W",
        "name": f"{size:g} m {band}-band {number % per_site + 1}",
        "call_sign": f"E{number:06}",
        "model": f"{band}-{size * 100:.0f}",
        "status": chance.choices(("operating", "planned", "retired"), (7, 2, 1))[0],
        "station_latitude": f"{north + chance.uniform(0, 0.0015):.6f} N",
        "station_longitude": f"{west + chance.uniform(0, 0.003):.6f} W",
        "diameter_m": size,
        "feed_diameter_m": round(size / 25, 3),
        "arc_east_deg": f"{west - chance.randint(10, 50):.0f} W" if has_arc else "",
        "arc_west_deg": f"{west + chance.randint(10, 50):.0f} W" if has_arc else "",
        "frequency_mhz": frequency,
        "efficiency": round(chance.uniform(0.55, 0.7), 2),
        "power_w": round(size**2 * chance.choice((0.5, 2, 8, 20))) + 1,
        "measures": _FENCED if chance.random() < 0.9 else "signs",
    }
