"""Issues the revisions that were previewed. Running it twice issues once."""

from contextlib import suppress

from django.core.exceptions import PermissionDenied
from django_tasks import task

from reports.tasks import LONG
from stations.saving.basis import OutdatedError

from .actions import ACTIONS, UsedUpError
from .issues import RenderError, issue_all
from .models import Selection
from .plans import Plan

_RENDERED_PERCENT = 97


@task(queue_name=LONG)
def issue_selection(selection_id: int) -> None:
    queued = Selection.objects.filter(pk=selection_id, state=Selection.QUEUED)
    if (selection := queued.first()) is None:
        return
    action = ACTIONS[selection.action]

    def report(**columns: object) -> None:
        if not queued.update(**columns):
            raise UsedUpError

    def progress(done: int, total: int) -> None:
        step = f"Rendered {done:,} of {total:,}" if done < total else "Storing the revisions"
        report(step=step, percent=_RENDERED_PERCENT * done // total)

    def use_up() -> None:
        selection.user.refresh_from_db()
        if selection.user.has_perm(action.permission):
            report(state=Selection.DONE, step=action.summary(Plan.shown_for(selection)))
        else:
            raise PermissionDenied

    with suppress(UsedUpError):
        try:
            issue_all(selection, use_up, progress)
        except OutdatedError:
            report(state=Selection.OUTDATED)
        except RenderError as error:
            report(state=Selection.FAILED, step=f"{error} The server’s log has the cause.")
        except PermissionDenied:
            report(state=Selection.FAILED, step="Your account could no longer issue.")
