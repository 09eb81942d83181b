"""Start from a known antenna: what the inventory knows of a make and model, put into the form."""

from collections import Counter
from dataclasses import dataclass, replace

from django.db.models import Max

from stations.exposure.antenna.refusals import MAX_BANDS
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.records import Record
from stations.inputs.vocabulary import BAND_NAMES, FIELDS
from stations.listing import fold, sort_key
from stations.models import Station

from .typed import Typed

LISTED_MODELS = 2000
COMPARED_STATIONS = 500  # the newest of a model

# Each part is filled whole or not at all, so that two antennas' sizes are never mixed.
_PARTS = {
    "manufacturer": ("manufacturer",),
    "model": ("model",),
    "type": ("antenna_type",),
    "size": ("shape", "diameter_m", "major_m", "minor_m"),
    "feed": ("feed_diameter_m", "feed_side_m"),
    "subreflector": ("subreflector_diameter_m",),
}
_GAIN = ("gain_dbi", "efficiency")
# Power, losses and duty cycle belong to an installation, and a wrong one would understate a hazard.
_OF_A_BAND = ("frequency_mhz", *_GAIN)

Texts = dict[str, str]


@dataclass(frozen=True)
class Filled:
    """What the form says of where its values came from."""

    source: Station
    alike: int  # the stations of the model that agree with the source, itself too
    compared: int
    differing: list[str]  # the parts in which the others differ
    kept: list[str]  # the parts that were typed, and differ from the source's


def _label(manufacturer: str, model: str) -> str:
    return f"{manufacturer} {model}".strip()


def _spellings() -> list[tuple[str, str, int]]:
    """Each make and model as it is written, with the id of one such station."""
    named = Station.objects.exclude(model="").values_list("manufacturer", "model")
    return list(named.annotate(newest=Max("pk")).order_by("newest"))


def known_models() -> list[tuple[int, str]]:
    """Each known model's name, with the id of one station that has it. Ignores case and accents."""
    latest = {fold(_label(*name)): (pk, _label(*name)) for *name, pk in _spellings()}
    newest = sorted(latest.values(), reverse=True)[:LISTED_MODELS]
    return sorted(newest, key=lambda each: sort_key(each[1]))


def _station(pk: str) -> Station | None:
    return Station.objects.filter(pk=pk).first() if pk.isdecimal() and len(pk) < 19 else None


def _of_the_model(example: Station) -> list[Station]:
    """From the newest. Retired ones count only where there are no others."""
    name = fold(_label(example.manufacturer, example.model))
    stations = Station.objects.none()
    for manufacturer, model, _ in _spellings():
        if fold(_label(manufacturer, model)) == name:
            stations |= Station.objects.filter(manufacturer=manufacturer, model=model)
    stations = stations.select_related("site").prefetch_related("bands").order_by("-pk")
    active = stations.exclude(status="retired")
    return list(active[:COMPARED_STATIONS] or stations[:COMPARED_STATIONS])


def _antenna(record: Record) -> dict[str, object]:
    values = record.as_json()
    bands = (repr([band[name] for name in _OF_A_BAND]) for band in values["bands"])
    parts = {part: tuple(values[name] for name in names) for part, names in _PARTS.items()}
    return {**parts, "manufacturer": None, "model": None, "bands": tuple(sorted(bands))}


def fill(typed: Typed, chosen: str, earlier: str) -> tuple[Typed, Filled | None]:
    """Fills the form from the model's commonest values.

    `chosen` is the id of a station of the model, and `earlier` that of the station that last filled
    this form.
    """
    example = _station(chosen)
    if not (stations := _of_the_model(example) if example else []):
        return typed, None
    antennas = [_antenna(station.record()) for station in stations]
    variants = [tuple(antenna.values()) for antenna in antennas]
    ((commonest, alike),) = Counter(variants).most_common(1)  # of equals, the first: the newest
    index = variants.index(commonest)
    differing = [p for p, own in antennas[index].items() if any(a[p] != own for a in antennas)]

    if before := _station(earlier):
        typed = _without(typed, Typed.from_record(before.record()))
    typed, kept = _with(typed, Typed.from_record(stations[index].record()))
    return typed, Filled(stations[index], alike, len(stations), differing, kept)


def _values(texts: Texts, names: tuple[str, ...]) -> list[object]:
    """The parsed values, so that 240 cm equals 2.4, and an empty box equals its default."""

    def value(name: str) -> object:
        try:
            read = FIELDS[name].read(texts.get(name, ""), Context())[0]
        except ParseError:
            return texts[name]
        return fold(read) if isinstance(read, str) else read

    return [value(name) for name in names]


def _same(one: Texts, other: Texts, names: tuple[str, ...]) -> bool:
    return _values(one, names) == _values(other, names)


def _without(typed: Typed, earlier: Typed) -> Typed:
    """Takes out what another model put in, unless it has been changed since."""
    texts = dict(typed.texts)
    for names in _PARTS.values():
        if _same(texts, earlier.texts, names):
            texts |= {name: FIELDS[name].write(FIELDS[name].default) for name in names}
    bands = [
        band | dict.fromkeys(_OF_A_BAND, "")
        if any(_same(band, each, _OF_A_BAND) for each in earlier.bands)
        else band
        for band in typed.bands
    ]
    return Typed(texts, bands)


def _with(typed: Typed, known: Typed) -> tuple[Typed, list[str]]:
    texts, kept = dict(typed.texts), []
    for part, names in _PARTS.items():
        if _same(texts, {}, names):
            texts |= {name: known.texts[name] for name in names}
        elif not _same(texts, known.texts, names):
            kept.append(part)

    bands = [dict(band) for band in typed.bands if any(band.values())]
    free = list(bands)
    for theirs in known.bands:
        at_its_frequency = (band for band in free if _same(band, theirs, ("frequency_mhz",)))
        unplaced = (band for band in free if _same(band, {}, ("frequency_mhz",)))
        if band := next(at_its_frequency, None) or next(unplaced, None):
            free = [each for each in free if each is not band]
        elif len(bands) < MAX_BANDS:
            bands.append(band := dict.fromkeys(BAND_NAMES, ""))
        else:
            continue
        band["frequency_mhz"] = band["frequency_mhz"].strip() or theirs["frequency_mhz"]
        if _same(band, {}, _GAIN):
            band |= {name: theirs[name] for name in _GAIN}
        elif not _same(band, theirs, _GAIN) and "gain" not in kept:
            kept.append("gain")
    return replace(typed, texts=texts, bands=bands or typed.bands), kept
