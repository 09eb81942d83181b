import json
import os
import pty
import socket
import subprocess
import sys
import termios

import pytest

from tests.support import cases
from tests.support.documents import pdf_pages
from tests.support.stations import USUAL, sheet


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "in.csv").write_bytes(sheet(USUAL, USUAL | {"name": "../Second"}))
    return path


def test_file_commands_need_no_set_up_and_leave_nothing_behind(deployment, file, tmp_path):
    unreachable = {"DATABASE_URL": "postgres://nobody@127.0.0.1:1/none"}
    printed = json.loads(deployment.run("calc", file, "--json", **unreachable).stdout)
    assert [station["name"] for station in printed["stations"]] == ["Dish", "../Second"]
    assert set(printed["sites"][0]) == {
        "conditions",
        "site_keep_out_m",
        "site_roof_keep_out_m",
        "site_worker_keep_out_m",
        "standing",
        "surroundings",
        "public_share_of_limit",
        "places",
        "site",
        "off_axis_share_of_limit",
        "combined_safe_distance_m",
        "compliant",
    }
    assert "EIRP 69.00 dBW" in deployment.run("calc", file, PYTHONIOENCODING="ascii").stdout
    assert "No printed value" in deployment.run("audit", file).stdout
    deployment.run("report", file, "--out", out := tmp_path / "new" / "folder")
    deployment.run("report", file, "--out", out, "--by-site")
    assert sorted(path.name for path in out.iterdir()) == [
        "radhaz-mesa-dish.pdf",
        "radhaz-mesa-second.pdf",
        "radhaz-mesa.pdf",
    ]
    assert "Mesa: 2 antennas" in pdf_pages((out / "radhaz-mesa.pdf").read_bytes())[0]
    assert not list(deployment.folder.iterdir())


def test_bad_input_gives_a_cause_and_no_traceback(deployment, file, tmp_path):
    (bad := tmp_path / "bad.csv").write_bytes(sheet(USUAL, USUAL | {"power_w": "-12.6"}))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for args, cause in (
            (("calc", bad), "row 3, column power_w: Watts cannot be negative"),
            (("import_stations", bad), "row 3, column power_w"),
            (("calc", "missing.csv"), "missing.csv: No such file"),
            (("report", file, "--out", file), "File exists"),
            (("export_stations", "out.txt"), "must end in .csv or .xlsx"),
            (("backup", file), "is not a backup"),
            (("serve", "--port", taken.getsockname()[1]), "Address already in use"),
        ):
            done = deployment.run(*args, check=False)
            assert (done.returncode, done.stdout) == (1, "")
            assert cause in done.stderr
            assert "Traceback" not in done.stderr


def test_import_and_export(deployment, file):
    assert "nothing saved: 2 added" in deployment.run("import_stations", file, "--dry-run").stdout
    assert "Imported: 2 added" in deployment.run("import_stations", file).stdout
    deployment.run("export_stations", "out.xlsx")
    assert "0 changed, 2 unchanged" in deployment.run("import_stations", "out.xlsx").stdout
    assert "Recalculated 2 of 2" in deployment.run("recalculate").stdout


def test_missing_pango_is_one_line(deployment, tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('advice'); raise OSError('no libpango')")
    done = deployment.run("serve", check=False, PYTHONPATH=str(tmp_path))
    (line,) = (done.stdout + done.stderr).splitlines()
    assert "apt install libpango" in line


def test_progress_shows_only_on_a_terminal(deployment, file):
    assert deployment.run("calc", file).stderr == ""
    reader, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [sys.executable, "-m", "radhaz", "calc", file]
    subprocess.run(
        command, env=deployment.env, stdout=subprocess.DEVNULL, stderr=terminal, check=True
    )
    os.close(terminal)
    assert b"0/2" in os.read(reader, 1000)
    os.close(reader)


def test_production_settings(deployment):
    deployment.run("check", "--deploy", "--fail-level", "WARNING", RADHAZ_HTTPS="1")
    assert (deployment.folder / "secret_key").stat().st_mode & 0o777 == 0o600
    deployment.add_accounts()
    facts = deployment.python(
        "from django.conf import settings; print(settings.DEBUG, User.objects.first().password)"
    )
    assert facts.startswith("False argon2$argon2id$")


WITHOUT_UNIX = """
import sys
sys.modules.update(dict.fromkeys(["resource", "fcntl", "pwd", "grp", "termios"]))
from radhaz.cli import main
main()
"""


@pytest.mark.parametrize("command", [["calc"], ["audit"], ["report", "--format=docx", "--out=."]])
def test_a_command_on_a_file_needs_no_module_that_windows_lacks(tmp_path, command):
    (tmp_path / "a.csv").write_bytes((cases.FOLDER / "filings.csv").read_bytes())
    program = [sys.executable, "-c", WITHOUT_UNIX, *command, "a.csv"]
    done = subprocess.run(program, cwd=tmp_path, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    assert done.stdout
