from reports import revisions
from reports.lookups import subject_of
from stations import services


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
