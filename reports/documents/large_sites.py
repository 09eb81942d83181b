"""The job of making a large site's document: once, however many ask."""

from functools import partial

from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Site
from stations.studied import StudiedSite, Subject
from stations.transactions import writing

from .formats import FORMATS
from .pdf_cache import cached, key_of, store
from .render_process import watching

_MOST_IN_SITES = 30  # antennas


def queue_of(site: Subject) -> str:
    return running.SITES if len(site.antennas) <= _MOST_IN_SITES else running.LARGEST_SITES


def _make(job: Job, key: str = "") -> None:
    """Renders the site as it is now. `key` only lets a request recognize an outdated job."""
    sites = map(StudiedSite.from_site, Site.objects.filter(pk=job.subject_id))
    if not (site := next(sites, None)) or not site.stations:
        raise running.JobError("The site no longer has a station with a study.")
    key = key_of(site)
    with watching(partial(running.report, job)):
        content = cached(site, job.kind) or FORMATS[job.kind].make(site)
    with writing():
        running.finish(job)
        store(site, job.kind, key, content)


DOCUMENT = running.Kind(_make)
