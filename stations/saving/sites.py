"""Which site a name means, and what a station may do to the site that it joins."""

from collections.abc import Collection, Iterable

from django.db.models import Q, QuerySet

from stations.exposure.antenna.refusals import Refusal
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.records import Record, Values
from stations.inputs.validation import describe, record_refusals
from stations.inputs.vocabulary import FIELDS, SiteValues
from stations.listing import fold
from stations.models import Site, Station


def names_meant(typed: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """The exact name, else the first that differs only in case or accents, else a new one.

    "reno" means Reno: a second site would take the antenna out of Reno's combined exposure.
    """
    folded: dict[str, str] = {}
    for name in known:
        folded.setdefault(fold(name), name)
    return {name: name if name in known else folded.setdefault(fold(name), name) for name in typed}


def sites_like(names: Collection[str]) -> QuerySet[Site]:
    """All that names_meant() could choose for these names."""
    return Site.objects.filter(Q(name__in=names) | Q(folded_name__in=set(map(fold, names))))


def named_site(text: str) -> Site | None:
    try:
        name, _ = FIELDS["site"].read(text, Context())
    except ParseError:
        return None
    known = {site.name: site for site in sites_like([name])}
    return known.get(names_meant([name], known)[name])


def name_refusals(name: str, site: Site) -> list[Refusal]:
    """Why a stored or a new site cannot have this name. One that has it already keeps it."""
    other = sites_like([name]).exclude(pk=site.pk).first() if name != site.name else None
    message = f"Another site has this name, as “{other}”. Choose a different one."
    return [Refusal("site", message)] if other else []


def contradictions(site: Site, values: Values) -> list[Refusal]:
    """A station that joins a site may fill the site's empty fields, and change no other."""
    return [
        Refusal(
            name,
            f"The site “{site.name}” has {FIELDS[name].show(stored)} here. Leave this empty to "
            "keep that, or change the site first.",
        )
        for name, stored in site.values.items()
        if stored not in (None, "", values[name]) and name != "survey_lapsed"
    ]


def clashes(site: Site, station: Station | None, record: Record) -> list[Refusal]:
    """How `record`, as `station` or a new station, conflicts with the site's other stations."""
    others, found = neighbors(site, station), []
    if others.filter(name=record.values["name"]).exists():
        message = "This site has a station of that name. Choose another, or edit that one."
        found.append(Refusal("name", message))
    if site.values != record.site_values:
        found += [Refusal("site", message) for message in misfits(record.site_values, others)]
    return found


def neighbors(site: Site, station: Station | None) -> QuerySet[Station]:
    others = site.stations.order_by("sort_key")
    return others.exclude(pk=station.pk) if station else others


def misfits(site_values: SiteValues, stations: QuerySet[Station]) -> list[str]:
    """The errors that these site values would cause in the stations."""
    records = (s.record() for s in stations.select_related("site").prefetch_related("bands"))
    return [message for record in records for message in misfits_of(record, site_values)]


def misfits_of(record: Record, site_values: SiteValues) -> list[str]:
    return [
        f"This change to the site does not fit its station “{record.key[1]}”. {describe(each)}"
        for each in record_refusals(record.at_site(site_values))
    ]
