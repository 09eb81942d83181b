"""The actions, and the steps that they share: previewing, and doing what was previewed."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import QuerySet

from stations.jobs import running
from stations.saving.basis import OutdatedError

from .decisions import approve_all, plan_approval
from .downloads import plan_download, start_download
from .edits import plan_edit, save_edit
from .issues import plan_issue
from .models import Selection
from .plans import Plan

ATTEMPTS = 3  # retries after others' saves that leave the preview the same


class UsedUpError(Exception):
    """The selection was carried out, canceled or previewed anew by another request."""


@dataclass(frozen=True)
class Action:
    verb: str
    past: str
    noun: str
    permission: str  # empty: every account
    most: int
    plan: Callable[[Selection], Plan]
    # Carries the action out, and may return the URL of a result. It calls its second argument first
    # in its transaction, and raises OutdatedError if the preview no longer holds. None for a job.
    do: Callable[[Selection, Callable[[], object]], str | None] | None


_EDITOR = "stations.change_station"
ACTIONS = {
    "edit": Action("Edit", "Edited", "station", _EDITOR, 2000, plan_edit, save_edit),
    "issue": Action("Issue", "Issued", "revision", "reports.add_revision", 500, plan_issue, None),
    "approve": Action(
        "Approve", "Approved", "revision", "reports.add_decision", 500, plan_approval, approve_all
    ),
    "retire": Action("Retire", "Retired", "station", _EDITOR, 2000, plan_edit, save_edit),
    "download": Action("Download", "Collected", "exhibit", "", 2000, plan_download, start_download),
}


def idle(selection: Selection) -> QuerySet[Selection]:
    """The selection as a queryset, which is empty once its job has started."""
    return Selection.objects.filter(pk=selection.pk).exclude(pk__in=running.taken("issue"))


def preview(selection: Selection) -> None:
    """Makes the preview anew, with the selection's options. Raises UsedUpError."""
    plan = ACTIONS[selection.action].plan(selection)
    columns = {"key": plan.key, "preview": plan.preview, "work": plan.work}
    if not idle(selection).update(options=selection.options, **columns):
        raise UsedUpError
    selection.key, selection.preview, selection.work = plan.key, plan.preview, plan.work


def carry_out(selection: Selection) -> str | None:
    """Does what the preview showed, and returns the URL of any result.

    Raises UsedUpError, or OutdatedError after making a new preview. Nothing is then done.
    """
    do, shown = ACTIONS[selection.action].do, selection.key
    assert do

    def use_up() -> None:
        if not idle(selection).filter(key=shown).delete()[0]:
            raise UsedUpError

    for _ in range(ATTEMPTS):
        try:
            return do(selection, use_up)
        except OutdatedError:
            preview(selection)
            if selection.key != shown:
                break
    raise OutdatedError
