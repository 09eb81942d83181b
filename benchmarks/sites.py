"""Places and the map at a gateway farm, by CPU time in this process."""

import csv
import io
import itertools
import json
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from time import process_time

from django.test import Client

from reports.documents.models import CachedFile
from reports.documents.pdf.render import warm_up
from reports.templatetags.maps import site_maps, worst_section
from stations.exposure.antenna.plane import Plane
from stations.exposure.site.contours import forget_contours
from stations.exposure.station.place_rules import own_results, totals
from stations.forms.typed import Typed
from stations.models import Site, Station
from stations.sheets.importing import apply_import, plan_import
from stations.studied import StudiedSite

from .measuring import Row, medians, ratio, use_database

_PLANE, _SPACING_M, _IN_A_ROW = Plane(38.5, -98.2), 14, 13
Corners = Sequence[tuple[float, float]]


def places(folder: Path) -> Iterator[Row]:
    client = use_database(folder, 1)
    far = [
        (4e4 * math.sin(n * math.tau / 900), 4e4 * math.cos(n * math.tau / 900)) for n in range(900)
    ]
    small, large, fenced_far = _farm("Small", 26), _farm("Large", 260), _farm("Far", 26, far)
    warm_up()

    def first_pdf() -> None:
        CachedFile.objects.all().delete()
        assert client.get("/stations/1/exhibit.pdf").status_code == 200

    works = [partial(_places_and_map, site) for site in (small, large, fenced_far)]
    pdf, of_small, of_large, of_far = medians(3, first_pdf, *works, clock=process_time)
    yield ratio("Places and map of 26 antennas, against a first PDF", of_small, pdf, 3)
    yield ratio("Places and map: 260 antennas against 26", of_large, of_small, 12)
    yield ratio(
        "The same with a fence of 900 corners 40 km out, against a near one", of_far, of_small, 2
    )
    saves = medians(15, _saving(client, small), _saving(client, large), clock=process_time)
    yield ratio("Saving a station among 26 with places, against a first PDF", saves[0], pdf, 0.25)
    yield ratio("Saving a station: among 260 against among 26", saves[1], saves[0], 1.5)


def _places_and_map(site: StudiedSite) -> None:
    """Each station's own shares, the totals, the map and the section."""
    forget_contours()
    results = [station.result for station in site.stations]
    for result in results:
        own_results(result, site.places)
    totals(results, site.places)
    site_maps(site)
    worst_section(site)


def _saving(client: Client, site: StudiedSite) -> Callable[[], None]:
    pk, powers = Station.objects.filter(site__name=site.values["site"])[0].pk, itertools.count(101)

    def save() -> None:
        record = Station.objects.get(pk=pk).record()
        changed = {"bands-0-power_w": str(next(powers)), "fingerprint": record.fingerprint}
        data = Typed.from_record(record).as_data() | changed
        assert client.post(f"/stations/{pk}/edit/", data).status_code == 302

    return save


def _farm(name: str, count: int, fence: Corners = ()) -> StudiedSite:
    apply_import(plan_import(farm_sheet(name, count, fence)), by="")
    return StudiedSite.from_site(Site.objects.get(name=name))


def farm_sheet(name: str, count: int, fence: Corners = (), buildings: int = 10) -> bytes:
    """Rows of 3.8 m gateways in a fence, with buildings to the north and to the south."""
    east, north = _SPACING_M * (_IN_A_ROW - 1), _SPACING_M * (count // _IN_A_ROW - 1)
    features = [_outline("Fence", fence or _box(-20, -25, east + 20, north + 20), kind="fence")]
    lots = itertools.product(range(0, 40 * buildings, 40), (-70, north + 40))
    for number, (x, y) in enumerate(itertools.islice(lots, buildings)):
        corners = _box(x, y, x + 25, y + 15)
        features.append(_outline(f"Building {number + 1}", corners, height_m=3 + 3 * number))
    shared = {
        "site": name,
        "latitude": "38.5 N",
        "longitude": "98.2 W",
        "diameter_m": 3.8,
        "feed_diameter_m": 0.12,
        "frequency_mhz": 14250,
        "gain_dbi": 53.4,
        # The total beside the beams is the same at either size, so both maps have every contour.
        "power_w": 3900 / count,
        "arc_east_deg": "60 W",
        "arc_west_deg": "135 W",
        "measures": "signs access_control training shutdown",
        "places": json.dumps({"type": "FeatureCollection", "features": features}),
    }
    spots = [(_SPACING_M * (n % _IN_A_ROW), _SPACING_M * (n // _IN_A_ROW)) for n in range(count)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["name", "station_longitude", "station_latitude", *shared])
    for number, (longitude, latitude) in enumerate(_PLANE.to_degrees(spots).tolist(), 1):
        writer.writerow(
            [f"Gateway {number:03}", f"{longitude:.8f}", f"{latitude:.8f}", *shared.values()]
        )
    return text.getvalue().encode()


def _box(west: float, south: float, east: float, north: float) -> Corners:
    return [(west, south), (east, south), (east, north), (west, north)]


def _outline(name: str, corners: Corners, **properties: object) -> dict[str, object]:
    ring = _PLANE.to_degrees([*corners, corners[0]]).round(8).tolist()
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"name": name, **properties}, "geometry": geometry}
