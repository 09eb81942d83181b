"""Makes a job of each piece of long work that an earlier release left, and queues it anew."""

import hashlib
import json
from datetime import UTC, datetime

from django.conf import settings
from django.db import migrations

IMPORT, SUMS = "stations.sheets.tasks.import_upload", "stations.site_verdicts.add_up_sites"
RENDER = "reports.tasks.render_site"
OTHERS = (
    "reports.selections.tasks.issue_selection",
    "reports.tasks.queue_batch",
    "reports.tasks.render_item",
)
STATES = {"queued": "open", "imported": "done"}  # the others keep their names
AT_ONCE = datetime(9999, 1, 1, tzinfo=UTC)  # as the task library writes it


def make_jobs(apps, schema_editor):
    def table(name):
        return apps.get_model(name).objects.using(schema_editor.connection.alias)

    tasks, jobs = table("django_tasks_database.DBTaskResult"), table("stations.Job")
    old = tasks.filter(task_path__in=[IMPORT, SUMS, RENDER, *OTHERS]).order_by("enqueued_at")

    def add(kind, subject_id, user_id=None, state="open", step="", queue="long", **arguments):
        state = STATES.get(state, state)
        new = {"user_id": user_id, "state": state, "arguments": arguments}
        new["step"] = step if state in ("done", "failed") else ""
        job, is_new = jobs.get_or_create(kind=kind, subject_id=subject_id, defaults=new)
        if is_new and state == "open":
            tasks.create(
                task_path="stations.jobs.running.run_job",
                args_kwargs={"args": [job.pk], "kwargs": {}},
                queue_name=queue,
                backend_name="default",
                run_after=AT_ONCE,
            )

    def site_fingerprint(site_id):
        active = table("stations.Station").filter(site=site_id).exclude(status="retired")
        parts = sorted(
            each or name for each, name in active.values_list("study__fingerprint", "name")
        )
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    digests = dict(task.args_kwargs["args"] for task in old.filter(task_path=IMPORT))
    for each in table("stations.Upload").exclude(state="").defer("content"):
        add("import", each.pk, each.user_id, each.state, each.step, digest=digests.get(each.pk, ""))
    for each in table("reports.Selection").exclude(state="open").defer("preview", "work"):
        add("issue", each.pk, each.user_id, each.state, each.step, key=each.key)

    waiting = table("reports.BatchItem").filter(state__in=["new", "queued"])
    waiting.update(state="new")
    for each in table("reports.Batch").filter(pk__in=waiting.values("batch")):
        add("batch", each.pk, each.user_id, queue="default")

    queued = {task.args_kwargs["args"][0]: task for task in old.filter(task_path=RENDER)}
    for each in table("reports.Rendering").filter(pk__in=queued, state__in=["queued", "running"]):
        task = queued[each.pk]
        if each.kind != "revision":
            add(each.kind, each.site_id, queue=task.queue_name)
        elif table(settings.AUTH_USER_MODEL).filter(pk=each.issuer_id).exists():
            # Its old key cannot be checked, so nothing tells what its signer saw.
            seen = {"fingerprint": site_fingerprint(each.site_id), "presentation": None}
            add("revision", each.site_id, each.issuer_id, queue=task.queue_name, **seen)

    unknown = table("stations.SiteVerdict").filter(compliant=None)
    for pk in unknown.values_list("pk", flat=True):
        add("sums", pk)
    unknown.delete()
    old.delete()


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0007_one_cache"),
        ("stations", "0015_job"),
        ("django_tasks_database", "0021_conditional_partial_index_ordering"),
    ]

    operations = [migrations.RunPython(make_jobs)]
