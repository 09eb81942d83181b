"""From a body to validated values, by the rules of the station form and the site form."""

from stations.exposure.antenna.refusals import Refusal
from stations.forms.site import check_site
from stations.inputs.records import Json, Record, Values
from stations.inputs.validation import read_station
from stations.inputs.vocabulary import FIELDS, SITE_BOX_NAMES, SITE_NAMES
from stations.models import Site, Station
from stations.saving.sites import clashes, contradictions, named_site

from .bodies import Body, SiteBody, StationBody
from .errors import InvalidError
from .values import json_of, texts_of

_SURVEY = ("survey", "survey_mw_cm2", "survey_lapsed")
# These describe one location, so they do not follow a station to a new site.
_STAY_BEHIND = (*_SURVEY, "places", "surroundings")
_NO_BAND = Refusal("bands", "A station needs a band, with its frequency, gain and power.")


def station_record(body: StationBody, station: Station | None) -> Record:
    """`station` is the one being changed. Call it inside the write."""
    stored = station.record() if station else Record.of({})
    given = _changed(body.given(), stored.values) if station else body.given()
    texts, own_site = texts_of(given), station.site if station else None
    site = named_site(texts["site"]) if "site" in texts else own_site
    joins = site is not None and site != own_site
    if site is None:
        base = Record.of({k: v for k, v in stored.values.items() if k not in _STAY_BEHIND})
    else:
        base = Record.of({**stored.values, **site.values})
        texts = _unless_copied(texts, body, site) | {"site": site.name}
    if joins:
        texts = {name: t for name, t in texts.items() if t.strip() or name not in SITE_NAMES}

    bands = body.given_bands()
    if bands is None or bands == list(stored.bands):
        reading = read_station(texts, [{}] * len(stored.bands), Record(base.values, stored.bands))
    else:
        reading = read_station(texts, list(map(texts_of, bands)), base)
    if not reading.bands and (stored.bands or not station):
        reading.refuse([_NO_BAND])
    if site and joins:
        reading.refuse(contradictions(site, reading.values))
    if site and not reading.errors:
        reading.errors += clashes(site, station, reading.record)
    if reading.errors:
        raise InvalidError(reading.errors)
    return reading.record


def _changed(given: Json, stored: Values) -> Json:
    """Drops the values that equal the stored ones, as a form ignores a box that was left alone."""
    sent = json_of(stored)
    return {name: value for name, value in given.items() if value != sent[name]}


def _unless_copied(texts: dict[str, str], body: Body, site: Site) -> dict[str, str]:
    """Ignores `survey_lapsed` for a lapsed survey, unless the body holds only survey fields.

    Otherwise a client that sends back an old copy would vouch for the survey by accident.
    """
    if site.survey_lapsed and body.given().keys() - {"site", *_SURVEY}:
        return {name: text for name, text in texts.items() if name != "survey_lapsed"}
    return texts


def trial_record(body: StationBody) -> Record:
    """For a calculation. It needs no names, and a known site supplies what is left out."""
    texts = texts_of(body.given())
    site = named_site(texts.get("site", ""))
    unnamed = [name for name in ("site", "name") if not texts.get(name, "").strip()]
    reading = read_station(
        texts | dict.fromkeys(unnamed, "unnamed"),
        list(map(texts_of, body.given_bands() or [])),
        Record.of(site.values if site else {}),
    )
    if not reading.bands:
        reading.refuse([_NO_BAND])
    if reading.errors:
        raise InvalidError(reading.errors)
    return Record.of(reading.values | dict.fromkeys(unnamed, ""), reading.bands)


def site_values(body: SiteBody, site: Site) -> Json:
    """`site` is the one being changed, or an unsaved one. Call it inside the write."""
    boxes = {name: FIELDS[name].write(v) for name, v in site.values_of(SITE_BOX_NAMES).items()}
    texts = _unless_copied(texts_of(_changed(body.given(), site.values)), body, site)
    reading = check_site(boxes | texts, site)
    if reading.errors:
        raise InvalidError(reading.errors)
    return reading.values
