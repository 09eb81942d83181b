"""A large site's exhibit, and other long tasks, with real servers and workers."""

import itertools
import os
import signal
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

from benchmarks.inventories import one_site
from reports.documents import render_process
from stations.jobs import running
from stations.jobs.models import Job
from tests.support.deployment import Visitor, wait_for
from tests.support.documents import pdf_pages
from tests.support.lingering import busy_queue
from tests.support.stations import stored


def answer(visitor, path):
    try:
        return 200, visitor.get(path), None
    except urllib.error.HTTPError as error:
        return error.code, error.read(), error.headers["Retry-After"]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_a_crowd_gets_one_rendering_and_leaves_the_server_free(deployment):
    deployment.add_accounts()
    deployment.load(one_site(6))
    visitor = Visitor(deployment.serve().url)
    with ThreadPoolExecutor(16) as pool, busy_queue(deployment, "sites"):
        asked = [pool.submit(answer, visitor, "/sites/1/exhibit.pdf") for _ in range(16)]
        wait_for(lambda: any(each.done() for each in asked))
        assert visitor.get("/stations/1/exhibit.pdf").startswith(b"%PDF")
        assert not all(each.done() for each in asked)
    answers = [each.result() for each in asked]
    assert {(status, retry) for status, _, retry in answers} == {(200, None), (503, "15")}
    (pdf,) = {content for status, content, _ in answers if status == 200}
    assert "6 antennas" in pdf_pages(pdf)[0]
    tasks = "DBTaskResult.objects.exclude(queue_name='sums').exclude(task_path__endswith='linger')"
    assert deployment.python(f"print([len(task.worker_ids) for task in {tasks}])") == "[1]"


def test_the_rendering_process_tells_its_job_how_far_it_is(engineer, monkeypatch):
    (site,) = {stored(name=name).site for name in "ABCDE"}
    told, report = [], running.report

    def listen(job, step, percent):
        report(job, step, percent)
        told.append(Job.objects.values_list("step", "percent").get(pk=job.pk))

    monkeypatch.setattr(running, "report", listen)
    # On this clock a second passes between any two messages, so none is passed over.
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr(render_process, "time", clock)
    assert engineer.get(f"/sites/{site.pk}/exhibit.pdf").content.startswith(b"%PDF")
    steps, percents = zip(*told, strict=True)
    assert {"Applying the styles", "Laying out page 2", "Drawing the pages"} <= set(steps)
    assert list(percents) == sorted(percents)
    assert told[-1] == ("Writing the file", 90)


def test_ctrl_c_tells_a_waiting_program_to_come_back(deployment):
    deployment.add_accounts()
    deployment.load(one_site(40))
    server = deployment.serve()
    visitor = Visitor(server.url)
    with ThreadPoolExecutor() as pool:
        asked = pool.submit(answer, visitor, "/sites/1/exhibit.pdf")
        wait_for(lambda: b"<progress" in visitor.get("/sites/1/progress/pdf/"))
        os.killpg(server.pid, signal.SIGINT)
        assert asked.result()[0] == 503
    assert server.wait(60) == 0
    assert "SIGKILL" not in server.log.read_text()


def test_an_exhibit_past_the_memory_cap_says_so(deployment):
    deployment.env["RADHAZ_RENDER_MEMORY_MB"] = "90"
    words = "needs more than the 90 MB of memory"
    deployment.add_accounts()
    deployment.load(one_site(6))
    done = deployment.run("report", "load.csv", "--by-site", "--out", "out", check=False)
    assert (done.returncode, words in done.stderr, "Traceback" in done.stderr) == (1, True, False)
    status, content, _ = answer(Visitor(deployment.serve().url), "/sites/1/exhibit.pdf")
    assert (status, words in content.decode()) == (422, True)


def test_a_long_task_holds_up_no_short_one_and_ends_with_its_worker(deployment):
    deployment.add_accounts()
    deployment.load(one_site(1))
    worker = deployment.start("worker")
    with busy_queue(deployment, "long") as pid:
        deployment.python("from reports.tasks import prepare_exhibit as t; print(t.enqueue(1))")
        wait_for(lambda: deployment.python("print(CachedFile.objects.count())") == "1")
        assert pid != worker.pid
        assert is_running(pid)
        deployment.kill(worker)
        wait_for(lambda: not is_running(pid), 20)
