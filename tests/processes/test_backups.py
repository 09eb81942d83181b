import hashlib
import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.support.deployment import POSTGRESQL, Deployment, Visitor
from tests.support.places import FENCE, KANSAS, collection
from tests.support.released import FOLDER, histories, histories_as_released
from tests.support.stations import USUAL, form_data, sheet

# One for each release that changed what is stored. They are never edited or remade.
RELEASED = sorted(FOLDER.glob("*.radhaz"))

EVERYTHING = """
import hashlib, json
def plain(value):
    return hashlib.sha256(value).hexdigest() if isinstance(value, bytes) else str(value)
models = User, Site, Station, Band, Study, Event, Revision, Decision, Review, ColumnChoice
models += Withdrawal, Letterhead, Preparer, Content, Enclosure, Token, Layer
models += Backdrop, Filing, Spellings, Trashed
rows = {model.__name__: list(model.objects.order_by("pk").values()) for model in models}
rows["roles"] = [sorted(user.get_all_permissions()) for user in User.objects.order_by("pk")]
print(json.dumps(rows, default=plain))
"""
A_BUILDING = """
from stations import services
from stations.inputs.surroundings import Layers
from stations.surroundings.building_files import BuildingFile, Footprint
site = Site.objects.get(name="Placed")
y, x = site.position
shed = Footprint((((x + 3e-4, y), (x + 4e-4, y), (x + 4e-4, y + 1e-4)),), "Shed", {})
layer, content = BuildingFile("a", (y, x), 900.0, (x, y, x, y), [shed]).layer("", "m", "")
services.save_surroundings(site, Layers(buildings=layer), content, by="engineer")
"""
A_CHOICE = """
options = {"units": {"Größe": "ft"}}
print(ColumnChoice.objects.create(user=User.objects.first(), headings="a", options=options))
"""


@pytest.mark.parametrize("backup", RELEASED, ids=lambda path: path.stem)
def test_a_released_backup_opens_whole_and_can_be_worked_on(deployment, backup):
    deployment.run("restore", backup)
    expected = json.loads(backup.with_suffix(".json").read_text())
    found = json.loads(deployment.python(EVERYTHING))
    assert histories(deployment) == histories_as_released(backup.stem)
    expected["rows"].pop("Change", None)  # the log has those now
    assert {name: len(found[name]) for name in expected["rows"]} == expected["rows"]

    engineer = Visitor(deployment.serve().url)
    for pk, sha256 in expected["revisions"].items():
        assert hashlib.sha256(engineer.get(f"/revisions/{pk}.pdf")).hexdigest() == sha256
    for path, text in expected["pages"].items():
        assert text in engineer.get(path).decode()
    last = expected.get("last_station", expected["rows"]["Station"])
    assert engineer.post("/stations/new/", form_data(site="Anew")) == f"/stations/{last + 1}/"


def test_a_backup_carries_everything_from_one_database_to_the_other_and_back(tmp_path):
    source, states = RELEASED[-1], []
    for step, postgresql in enumerate((False, POSTGRESQL, False)):
        with Deployment(tmp_path / str(step), postgresql) as each:
            each.run("restore", source)
            if step == 0:
                each.load(sheet(USUAL | KANSAS | {"site": "Placed", "places": collection(FENCE)}))
                each.python(A_CHOICE)
                each.python(A_BUILDING)
            states.append(json.loads(each.python(EVERYTHING)))
            each.run("backup", source := tmp_path / f"{step}.radhaz")
    assert states[0] == states[1] == states[2]
    named = "".join(site["surroundings"] for site in states[2]["Site"])
    assert [layer["digest"] in named for layer in states[2]["Layer"]] == [True] * 3
    assert states[2]["ColumnChoice"][0]["options"] == {"units": {"Größe": "ft"}}
    assert source.stat().st_mode & 0o777 == 0o600


def test_restore_refuses_a_damaged_file_and_a_database_with_data(deployment, tmp_path):
    whole, path = RELEASED[-1].read_bytes(), tmp_path / "damaged"
    middle = len(whole) // 2
    flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :]
    for content in (b"", whole[:middle], flipped):
        path.write_bytes(content)
        assert "is damaged" in deployment.run("restore", path, check=False).stderr
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("manifest.json", '{"format": 99}')
    assert "later release" in deployment.run("restore", path, check=False).stderr
    deployment.run("restore", RELEASED[-1])
    assert "has data" in deployment.run("restore", RELEASED[-1], check=False).stderr


def test_serve_copies_an_sqlite_database_aside_before_migrating_it(tmp_path):
    with Deployment(tmp_path / "data", postgresql=False) as deployment:
        deployment.add_accounts()
        deployment.run("migrate", "sessions", "zero")
        Visitor(deployment.serve().url)  # signing in needs the table that was missing
        (copy,) = deployment.folder.glob("radhaz-before-*.sqlite3")
    with closing(sqlite3.connect(copy)) as database:
        assert database.execute("SELECT count(*) FROM auth_user").fetchone() == (3,)
        assert not database.execute("PRAGMA table_info(django_session)").fetchall()


def test_backup_spares_a_workbook_and_a_good_backup_of_another_database(deployment, tmp_path):
    (good := tmp_path / "good.radhaz").write_bytes(RELEASED[-1].read_bytes())
    assert "is empty" in deployment.run("backup", good, check=False).stderr
    assert good.read_bytes() == RELEASED[-1].read_bytes()
    deployment.run("export_stations", "stations.xlsx")
    assert "is not a backup" in deployment.run("backup", "stations.xlsx", check=False).stderr


DELETE_THE_NEWEST = """
from stations import services
with services.editing(by=(user := User.objects.create_user("gone"))):
    Station.objects.all().delete()
    Site.objects.all().delete()
print(user.delete())
"""
NEW_IDS = "print(Station.objects.get().pk, Site.objects.get().pk, User.objects.create_user('a').pk)"


def test_nothing_new_inherits_the_log_of_what_was_deleted(deployment, tmp_path):
    deployment.load(sheet(USUAL))
    deployment.python(DELETE_THE_NEWEST)
    deployment.run("backup", backup := tmp_path / "emptied.radhaz")
    with Deployment(tmp_path / "restored") as restored:
        restored.run("restore", backup)
        restored.load(sheet(USUAL))
        assert restored.python(NEW_IDS) == "2 2 2"
