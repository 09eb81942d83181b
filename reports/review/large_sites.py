"""The job of issuing a revision of a large site."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from reports.documents.formats import FORMATS
from reports.documents.render_process import watching
from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Site
from stations.transactions import writing

from . import revisions

KINDS = (*FORMATS, "revision")  # of the jobs that render a site


def _issue(job: Job, fingerprint: str, presentation: str | None) -> None:
    """A job that an earlier release queued has no `presentation`, and so gets no signature."""
    if not (site := Site.objects.filter(pk=job.subject_id).first()):
        raise running.JobError("The site was deleted.")
    with watching(partial(running.report, job)):
        rendered = revisions.render_issue(
            owner=site,
            fingerprint=fingerprint,
            issuer_id=job.user_id if presentation else None,
            presentation=presentation,
        )
    with writing():
        running.finish(job, revisions.ISSUED.format(rendered.number))
        assert job.user
        revisions.store_issue(rendered, by=job.user)


REVISION = running.Kind(_issue, "reports.add_revision")


def stop_outdated(*, site_ids: Iterable[int], **kwargs: Any) -> None:
    """Cancels the jobs of sites that have changed, to save minutes of useless rendering."""
    Job.objects.filter(kind__in=KINDS, subject_id__in=site_ids, state=Job.OPEN).delete()
