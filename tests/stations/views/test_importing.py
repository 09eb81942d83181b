"""An import that runs as a job."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from stations.jobs import housekeeping
from stations.jobs.models import Job
from stations.models import Station, Upload
from stations.saving import writer
from tests.support.documents import text_of
from tests.support.jobs import fail_every_try, work, work_again
from tests.support.stations import USUAL, changes, sheet, stored


@pytest.fixture
def url(engineer, monkeypatch):
    """The progress page of an import that was confirmed, twice, and is not begun."""
    monkeypatch.setattr("stations.views.importing.AT_ONCE_STATIONS", 1)
    file = SimpleUploadedFile("a.csv", sheet(USUAL, USUAL | {"name": "Second"}))
    seen = engineer.post("/stations/import/", {"file": file}).context
    for _ in range(2):
        sent = engineer.post(
            f"/stations/import/{seen['upload'].pk}/", {"plan": seen["plan"].digest}
        )
    return sent.url


def test_it_waits_for_a_worker_and_imports_once(engineer, admin, url):
    assert "Waiting to start" in engineer.get(url).text
    assert admin.get(url).url == "/stations/import/"
    assert not Station.objects.exists()
    work()
    work_again()
    assert engineer.get(url, headers={"X-Progress": "1"}).status_code == 204
    assert "Imported: 2 added" in text_of(engineer.get(url, follow=True))
    assert changes() == [("engineer", "import")] * 2


def test_it_can_be_canceled_until_it_is_saved(engineer, url, monkeypatch):
    calculate = writer.study_columns
    monkeypatch.setattr(
        writer, "study_columns", lambda each: engineer.post(url) and calculate(each)
    )
    work()
    assert not Station.objects.exists()


@pytest.mark.parametrize(("name", "ending"), [("Other", "Imported: 2"), ("Dish", "1 changed")])
def test_a_save_meanwhile_has_it_planned_again(engineer, url, monkeypatch, name, ending):
    def calculate(record):
        monkeypatch.undo()
        stored(name=name, power_w=7)
        return writer.study_columns(record)

    monkeypatch.setattr(writer, "study_columns", calculate)
    work()
    assert ending in text_of(engineer.get(url, follow=True))
    assert Station.objects.get(name=name).bands.get().power_w == 7


def test_one_whose_task_was_given_up_can_be_tried_again(engineer, url):
    fail_every_try()
    page = engineer.get(url)
    assert "The import failed, and nothing was saved" in page.text
    engineer.post(url.removesuffix("progress/"), {"plan": page.context["plan"].digest})
    work()
    assert Station.objects.count() == 2


@pytest.mark.parametrize(
    "lose_right",
    [lambda: User.objects.update(is_active=False), lambda: User.objects.get().groups.clear()],
)
def test_an_account_that_loses_its_right_meanwhile_imports_nothing(url, monkeypatch, lose_right):
    calculate = writer.study_columns
    monkeypatch.setattr(writer, "study_columns", lambda each: (lose_right(), calculate(each))[1])
    work()
    assert not Station.objects.exists()
    assert "was deactivated, or may no longer" in Job.objects.get(state="failed").step


def test_it_outlasts_a_worker_that_is_down_for_days_and_is_then_cleared(url):
    def days_later():
        for model in (Upload, Job):
            model.objects.update(at=timezone.now() - timedelta(days=3))
        housekeeping.clear_old_rows()
        return Upload.objects.count(), Job.objects.count()

    assert days_later() == (1, 1)
    work()
    assert (Station.objects.count(), days_later()) == (2, (0, 0))
