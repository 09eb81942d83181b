"""An import does not stand in the way of other users."""

from benchmarks.inventories import sheet
from tests.support.deployment import Visitor, wait_for
from tests.support.stations import form_data

# Stops at its last calculation, until the file that it makes there is gone.
PAUSED_IMPORT = """
import itertools, pathlib, time
from django.core.management import call_command
from stations.saving import writer
calls, calculate, flag = itertools.count(1), writer.study_columns, pathlib.Path("paused")
def pausing(record, calls=calls, calculate=calculate, flag=flag, time=time):
    if next(calls) == 600:
        flag.touch()
        while flag.exists():
            time.sleep(0.05)
    return calculate(record)
writer.study_columns = pausing
call_command("import_stations", "many.csv")
"""


def test_others_sign_in_download_and_save_while_an_import_calculates(deployment):
    deployment.add_accounts()
    deployment.load(sheet(1))
    (deployment.folder / "many.csv").write_bytes(sheet(600, first=10))
    importer = deployment.start("shell", "-c", PAUSED_IMPORT)
    server = deployment.serve()
    wait_for((paused := deployment.folder / "paused").exists)

    visitor = Visitor(server.url)
    assert visitor.get("/stations/1/exhibit.pdf").startswith(b"%PDF")
    # At one of the sheet's sites, so that the import must start again.
    assert visitor.post("/stations/new/", form_data(site="Ridge Teleport 2")) == "/stations/2/"
    assert visitor.get("/stations/export.csv").count(b"\n") == 3

    paused.unlink()
    assert importer.wait(180) == 0
    whole = "all(s.study.fingerprint == s.record().fingerprint for s in Station.objects.all())"
    assert deployment.python(f"print(Station.objects.count(), {whole})") == "602 True"
