import csv
import io
from concurrent.futures import ThreadPoolExecutor

from tests.support.deployment import Deployment, Visitor
from tests.support.documents import pdf_pages
from tests.support.released import FOLDER
from tests.support.stations import USUAL, form_data, sheet

DELETE_THE_LAST = """
station = Station.objects.get(pk=2)
content = Content.objects.create(station=station)
Enclosure.objects.create(content=content, position=0, size=256, data=bytes(range(256)))
station.delete()
Site.objects.get(pk=2).delete()
print()
"""
RESTORED = """
files = [bytes(each.data) for each in Enclosure.objects.filter(content__station=2)]
events = Event.objects.filter(station_id=2, source="trash").count()
print(Station.objects.get(pk=2, site=2), files == [bytes(range(256))], events)
"""


def test_the_trash_survives_a_backup_and_several_admins_restore_it_once(deployment, tmp_path):
    deployment.add_accounts()
    deployment.load(sheet(USUAL, USUAL | {"site": "Ridge"}))
    deployment.python(DELETE_THE_LAST)
    deployment.run("backup", backup := tmp_path / "with-trash.radhaz")
    with Deployment(tmp_path / "restored") as restored:
        restored.run("restore", backup)
        url = restored.serve().url
        admins = [Visitor(url, "admin") for _ in range(3)]
        assert admins[0].post("/stations/new/", form_data(site="Anew")) == "/stations/3/"
        with ThreadPoolExecutor(len(admins)) as pool:
            ends = pool.map(lambda each: each.post("/trash/stations/2/restore/", {}), admins)
        assert set(ends) == {"/stations/2/"}
        assert restored.python(RESTORED) == "Dish at Ridge True 1"


def test_the_activity_has_every_event_of_a_released_backup(deployment):
    deployment.run("restore", FOLDER / "1.1.0-busy.radhaz")
    admin = Visitor(deployment.serve().url, "admin")
    rows = list(csv.DictReader(io.StringIO(admin.get("/activity/export.csv").decode("utf-8-sig"))))
    assert len(rows) == int(deployment.python("print(Event.objects.count())"))
    assert rows[0]["person"] in admin.get("/activity/").decode()


def test_a_station_in_a_released_backups_trash_is_restored_with_its_site_and_file(deployment):
    deployment.run("restore", FOLDER / "1.2.0.radhaz")
    admin = Visitor(deployment.serve().url, "admin")
    assert admin.post("/trash/stations/8/restore/", {}) == "/stations/8/"
    pages = pdf_pages(admin.get("/stations/8/exhibit.pdf"))
    assert "Deleted dish at Gone" in pages[0]
    assert pages[-1] == "Attachment A, page 1 of 1"
