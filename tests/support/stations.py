"""Stations for tests, typed as a user would."""

import csv
import io

from stations import services
from stations.changes.history import history_of
from stations.inputs.validation import read_station
from stations.inputs.vocabulary import BAND_NAMES
from stations.models import Station
from stations.studied import StudiedStation

FENCED = "signs access_control training shutdown"
USUAL = {
    "site": "Mesa",
    "name": "Dish",
    "diameter_m": "2.4",
    "frequency_mhz": "14250",
    "gain_dbi": "49",
    "power_w": "100",
    "measures": FENCED,
}
YAGI = {
    "name": "Yagi",
    "antenna_type": "yagi",
    "diameter_m": "",
    "frequency_mhz": "402",
    "gain_dbi": "16",
    "power_w": "50",
}
NEVADA = {"latitude": "39.162 N", "longitude": "119.76242 W"}
ARC = {"arc_east_deg": "60 W", "arc_west_deg": "143 W"}


def reading(bands=({},), **texts):
    texts = {name: str(text) for name, text in (USUAL | texts).items()}
    first = {name: texts.pop(name) for name in BAND_NAMES if name in texts}
    return read_station(texts, [first | {k: str(v) for k, v in band.items()} for band in bands])


def record(**texts):
    read = reading(**texts)
    assert not read.errors
    return read.record


def studied(**texts):
    return StudiedStation.from_record(record(**texts))


def result(**texts):
    return studied(**texts).result


def stored(**texts):
    (pk,) = services.save_stations(records=[(None, record(**texts))], by="setup", source="form")
    return Station.objects.get(pk=pk)


def form_data(station=None, **texts):
    """What the browser posts for the station form."""
    data = {f"bands-0-{k}" if k in BAND_NAMES else k: v for k, v in (USUAL | texts).items()}
    data["measures"] = data["measures"].split()
    return data | ({"fingerprint": station.record().edit_tag} if station else {})


def opened(client, url):
    """What the browser posts for a station's or a site's form that is left as it opened."""
    context = client.get(url).context
    boxes = {box.name: box.value() for box in context["form"] if box.value() is not None}
    return boxes | {"fingerprint": context.get("fingerprint", "")}


def sheet(*rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def changes(*stations):
    """Who changed the inputs and how, from the newest, as the history of each station shows it."""
    entries = (entry for each in stations or Station.objects.all() for entry in history_of(each.pk))
    return [(each.event.by, each.event.source) for each in entries if each.is_of_inputs]
