import json
import sqlite3
import subprocess
import sys
import urllib.error
import urllib.request

from tests.support.api import DISH
from tests.support.deployment import Deployment

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance,use_after_free,ignored_auth"
)


def new_token(deployment):
    deployment.add_accounts()
    (token,) = deployment.run("token", "admin").stdout.splitlines()
    return token


def status(server, token, path, body=None):
    request = urllib.request.Request(
        f"{server.url}/api/v1/{path}",
        body and json.dumps(body).encode(),
        {"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
    )
    try:
        with urllib.request.urlopen(request, timeout=60) as response:
            return response.status
    except urllib.error.HTTPError as error:
        return error.code


def test_schemathesis_finds_no_server_error_and_no_answer_outside_the_schema(deployment):
    deployment.env["RADHAZ_API_RATE"] = "1000000"
    server, token = deployment.serve(), new_token(deployment)
    assert status(server, token, "stations/", DISH | {"site": "First"}) == 201
    options = "--seed 1 -n 10 --phases examples,coverage,fuzzing --generation-database none"
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/api/v1/openapi.json"]
    command += [*options.split(), "--suppress-health-check", "all", "--checks", CHECKS]
    command += ["--header", f"Authorization: Bearer {token}"]
    done = subprocess.run(command, cwd=deployment.folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Tested: 14" in done.stdout
    assert status(server, token, f"sites/?q={'x' * 5000}") == 414
    assert "Traceback" not in server.log.read_text()


def test_a_restored_token_reads_past_a_writer_at_one_rate_for_all_processes(tmp_path):
    with (
        Deployment(tmp_path / "old", postgresql=False) as old,
        Deployment(tmp_path / "new", postgresql=False) as new,
    ):
        old.run("migrate")
        token = new_token(old)
        old.run("backup", tmp_path / "all.radhaz")
        new.run("restore", tmp_path / "all.radhaz")
        new.env["RADHAZ_API_RATE"] = "20"
        server = new.serve()
        writer = sqlite3.connect(new.folder / "radhaz.sqlite3", timeout=60)
        writer.execute("BEGIN IMMEDIATE")
        statuses = [status(server, token, "stations/") for _ in range(30)]
        writer.close()
        assert statuses == [200] * 20 + [429] * 10
