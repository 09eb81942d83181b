"""Which site a name means, and what a station may do to the site that it joins."""

from django.db.models import QuerySet

from stations.inputs.records import Record
from stations.inputs.validation import describe, record_refusals
from stations.inputs.vocabulary import SiteValues
from stations.models import Station


def misfits(site_values: SiteValues, stations: QuerySet[Station]) -> list[str]:
    """What these values of their site would make wrong with the stations."""
    records = (s.record() for s in stations.select_related("site").prefetch_related("bands"))
    return [message for record in records for message in misfits_of(record, site_values)]


def misfits_of(record: Record, site_values: SiteValues) -> list[str]:
    return [
        f"This change to the site does not fit its station “{record.key[1]}”. {describe(each)}"
        for each in record_refusals(record.at_site(site_values))
    ]
