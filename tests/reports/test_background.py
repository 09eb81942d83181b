"""Exhibits kept ready, and batches."""

import csv
import hashlib
import io
import zipfile
from datetime import timedelta
from pathlib import Path

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from reports.bulk import batches
from reports.bulk.models import Batch, BatchItem
from reports.documents import pdf_cache
from reports.documents.models import CachedFile
from stations.jobs import housekeeping
from stations.models import Station
from tests.support.documents import text_of
from tests.support.jobs import run, work
from tests.support.stations import form_data, stored

pytestmark = pytest.mark.django_db


def test_the_worker_renders_after_a_save_so_the_click_need_not(engineer, renders):
    url = engineer.post("/stations/new/", form_data()).url
    assert not renders
    work()
    assert engineer.get(f"{url}exhibit.pdf").content == b"%PDF " + renders[0].encode()
    assert len(renders) == 1


def test_a_superseded_pdf_is_dropped_and_never_served(engineer, station, renders):
    urls = [f"{each.get_absolute_url()}exhibit.pdf" for each in (station, station.site)]
    for url in urls * 2:
        engineer.get(url)
    assert len(renders) == CachedFile.objects.count() == 2
    station.site.city = "Reno"
    station.site.save()
    assert not CachedFile.objects.exists()
    Station.objects.update(applicant="Behind the service’s back")
    assert all("Behind the service" in engineer.get(url).text for url in urls)


def test_a_new_release_does_not_serve_an_older_ones_pdf(engineer, station, renders, monkeypatch):
    engineer.get(f"/stations/{station.pk}/exhibit.pdf")
    monkeypatch.setattr("reports.documents.pdf_cache._software", lambda: "next")
    engineer.get(f"/stations/{station.pk}/exhibit.pdf")
    assert (len(renders), CachedFile.objects.count()) == (2, 1)


@pytest.mark.parametrize("room", ["reports/firm", "reports/templatetags", "stations", "templates"])
def test_the_key_follows_the_code_of_every_room(monkeypatch, room):
    before, read = pdf_cache._software.__wrapped__(), Path.read_bytes
    changed = Path(__file__).parents[2] / room
    monkeypatch.setattr(Path, "read_bytes", lambda p: read(p) + b"#" * (changed in p.parents))
    assert pdf_cache._software.__wrapped__() != before


def test_a_batch_ends_in_a_zip_with_sums_whatever_one_station_does(reviewer, renders, monkeypatch):
    for name in ("A b", "A-b", "=Broken", "Gone"):
        stored(name=name)
    stored(name="Elsewhere", site="Ridge")
    real = batches.current_pdf
    monkeypatch.setattr(
        batches, "current_pdf", lambda s: 1 / 0 if "=" in s.values["name"] else real(s)
    )
    url = reviewer.post("/batches/?site=Mesa").url
    assert f'href="{url}"' in reviewer.get("/stations/").text
    assert "0 of 4 ready" in text_of(reviewer.get(url))
    assert reviewer.get(f"{url[:-1]}.zip").status_code == 302
    Station.objects.get(name="Gone").delete()
    work()
    assert "2 of 4 ready, 2 left out" in text_of(reviewer.get(url))

    archive = zipfile.ZipFile(
        io.BytesIO(b"".join(reviewer.get(f"{url[:-1]}.zip").streaming_content))
    )
    manifest = {
        r["name"]: r
        for r in csv.DictReader(io.StringIO(archive.read("manifest.csv").decode("utf-8-sig")))
    }
    assert "could not be made" in manifest["'=Broken"]["note"]
    assert {manifest[name]["file"] for name in ("A b", "A-b")} == {
        "radhaz-mesa-a-b.pdf",
        "radhaz-mesa-a-b_2.pdf",
    }
    for name in ("A b", "A-b"):
        pdf = archive.read(manifest[name]["file"])
        assert f"{name} at Mesa" in pdf.decode()
        assert hashlib.sha256(pdf).hexdigest() == manifest[name]["sha256"]
        assert (
            f"{manifest[name]['sha256']}  {manifest[name]['file']}\n"
            in archive.read("SHA256SUMS").decode()
        )


def test_a_batch_is_queued_in_chunks(reviewer, renders, monkeypatch):
    monkeypatch.setattr(batches, "CHUNK", 2)
    for name in "ABCDE":
        stored(name=name)
    url = reviewer.post("/batches/").url
    work()
    assert "5 of 5 ready" in text_of(reviewer.get(url))


def test_a_task_that_keeps_killing_its_worker_is_given_up(reviewer, station):
    reviewer.post("/batches/")
    run(first := DBTaskResult.objects.get())
    first.delete()
    task = DBTaskResult.objects.all()
    for _ in range(3):
        task.ready().get().claim("doomed")
        housekeeping.requeue_stale_tasks()
        assert task.running().exists()
        task.update(started_at=timezone.now() - timedelta(minutes=1))
        housekeeping.requeue_stale_tasks()
    assert (task.exists(), BatchItem.objects.get().state) == (False, "failed")
    assert "0 of 1 ready, 1 left out" in text_of(
        reviewer.get(Batch.objects.get().get_absolute_url())
    )


def test_old_batches_are_cleared(reviewer, station, renders):
    reviewer.post("/batches/")
    work()
    Batch.objects.update(at=timezone.now() - timedelta(days=3))
    url = reviewer.post("/batches/").url
    housekeeping.clear_old_rows()
    assert BatchItem.objects.get().batch.get_absolute_url() == url
