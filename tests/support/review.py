from django.db.models import QuerySet

from reports.review import revisions
from reports.review.models import Revision
from stations import services
from stations.studied import subject_of

_LATER_KEYS = (
    *("conditions", "places", "roof_keep_out_m", "diffraction_distance_m"),
    *("site_keep_out_m", "site_roof_keep_out_m", "public_share_of_limit"),
)


def issued(owner, by="ed"):
    return revisions.issue(owner=owner, fingerprint=subject_of(owner).fingerprint, by=by)


def approve(revision, by="rita", comment=""):
    revisions.decide(revision=revision, state="approved", comment=comment, by=by)
    return revision


def edit(station, watts, by="ed"):
    with services.editing(by=by, source="form"):
        band = station.bands.get()
        band.power_w = watts
        band.save()


def of_first_method(revision, public_keep_out_m=None, **inputs):
    """Rewrites it as the first release would have stored it, with none of the later keys."""
    results = revision.results
    for each in (results, *results.get("stations", ())):
        for key in _LATER_KEYS:
            each.pop(key, None)
    if public_keep_out_m:
        results["keep_out_m"]["uncontrolled"] = public_keep_out_m
    row = Revision.objects.filter(pk=revision.pk)
    QuerySet.update(row, method_version=1, results=results, inputs=revision.inputs | inputs)
    return row.get()
