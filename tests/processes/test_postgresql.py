"""What only PostgreSQL shows. These run when DATABASE_URL names a server."""

import os
import shutil
import socket
import subprocess
import urllib.parse
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from benchmarks.inventories import sheet
from tests.support.deployment import POSTGRESQL, Visitor, wait_for

pytestmark = pytest.mark.skipif(not POSTGRESQL, reason="needs PostgreSQL")
PGBOUNCER = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")


def sql(statement):
    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchone()[0] if cursor.description else None


def test_a_busy_server_keeps_few_connections_and_outlives_their_loss(deployment):
    deployment.add_accounts()
    deployment.load(sheet(20))
    visitor = Visitor(deployment.serve().url)
    own = f"FROM pg_stat_activity WHERE datname = '{deployment.database}'"
    with ThreadPoolExecutor(32) as pool:
        assert all(pool.map(visitor.get, ["/stations/"] * 96))
    assert sql(f"SELECT count(*) {own}") <= 4 * min(max(os.cpu_count(), 2), 4) + 2
    sql(f"SELECT count(pg_terminate_backend(pid)) {own}")
    assert visitor.get("/healthz").startswith(b"ok")


def test_a_database_that_is_not_utf8_is_refused(deployment):
    sql(f"DROP DATABASE {deployment.database}")
    sql(f"CREATE DATABASE {deployment.database} ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0")
    done = deployment.run("serve", "--port", 0, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith("CommandError: This database’s encoding is SQL_ASCII")


@pytest.fixture
def behind_pgbouncer(deployment):
    if not PGBOUNCER:
        pytest.skip("needs PgBouncer")
    url = urllib.parse.urlsplit(deployment.env["DATABASE_URL"])
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    password = f" password={url.password}" if url.password else ""
    (config := deployment.folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host={url.hostname} port={url.port or 5432} user={url.username}"
        f"{password}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\n"
        "unix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 3\n"
        "server_round_robin = 1\n"
    )
    as_user = ["--user=nobody"] if os.geteuid() == 0 else []
    with subprocess.Popen([PGBOUNCER, "--quiet", *as_user, config]) as bouncer:

        def listens():
            assert bouncer.poll() is None
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        try:
            wait_for(listens)
            netloc = f"{url.username}@127.0.0.1:{port}"
            deployment.env["DATABASE_URL"] = url._replace(netloc=netloc).geturl()
            yield deployment
        finally:
            bouncer.kill()


def test_processes_that_start_together_behind_pgbouncer_leave_no_lock(behind_pgbouncer, tmp_path):
    deployment = behind_pgbouncer
    with ThreadPoolExecutor() as pool:
        list(pool.map(deployment.run, ["recalculate"] * 4))
    locks = (
        "SELECT count(*) FROM pg_locks JOIN pg_database ON oid = database "
        f"WHERE locktype = 'advisory' AND datname = '{deployment.database}'"
    )
    assert sql(locks) == 0
    deployment.load(sheet(3))
    deployment.load(sheet(4))
    deployment.run("backup", tmp_path / "copy.radhaz")
