"""Each drill disturbs the cycles of February 5 and 6, and must end as an undisturbed run does."""

import shutil
import socketserver
import threading

import pytest
import redis

from tests.processes import Installation, free_port, on_server, wait_for

pytestmark = pytest.mark.xdist_group("drills")
on_postgres = [pytest.mark.postgres, pytest.mark.redis]

BILLS = """SELECT a.ban, b.date, b.due_cents, l.key, l.cents FROM billing_line l JOIN billing_bill b
ON b.id = l.bill_id JOIN accounts_account a ON a.id = b.account_id ORDER BY 1, 2, 4"""
NOTICES = "SELECT account_id, status, cents, days FROM notices_notice ORDER BY 1"


def outcome(site):
    assert "The books agree" in site.run("check_books")
    return [sorted(tuple(map(str, row)) for row in site.query(sql)) for sql in (BILLS, NOTICES)]


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    """The scene on SQLite, and its backup."""
    site = Installation(tmp_path_factory.mktemp("start"), postgres=False)
    site.set_clock("2026-02-05T18:00:00+00:00")
    site.run("migrate")
    site.run(module="tests.drills.scene")
    site.run("backup", site.home / "start.zip")
    return site


def copy_of(start, folder):
    shutil.copytree(start.home, folder, dirs_exist_ok=True)
    site = Installation(folder, postgres=False)
    site.env["DEMARC_RESEND_SECONDS"] = "0"
    site.set_clock("2026-02-07T18:00:00+00:00")
    return site


@pytest.fixture(scope="module")
def undisturbed(start, tmp_path_factory):
    site = copy_of(start, tmp_path_factory.mktemp("undisturbed"))
    site.run("run_cycle")
    expected = outcome(site)
    assert len(expected[1]) == 30
    return expected


@pytest.fixture(scope="module")
def moved(start, tmp_path_factory):
    """The scene, moved from SQLite to PostgreSQL."""
    site = Installation(tmp_path_factory.mktemp("moved"), postgres=True)
    site.set_clock("2026-02-05T18:00:00+00:00")
    site.run("restore", start.home / "start.zip")
    yield site
    site.close()


@pytest.fixture
def site(moved, tmp_path):
    site = Installation(tmp_path, postgres=True, template=moved)
    site.env |= {"DEMARC_RESEND_SECONDS": "60"}
    site.set_clock("2026-02-07T18:00:00+00:00")
    yield site
    site.close()


def billed(site):
    return site.query("SELECT count(*) FROM billing_bill WHERE date = '2026-02-05'")[0][0]


def part_way(site):
    wait_for(lambda: billed(site), "the first bill")


def finish(site, undisturbed):
    """Let time pass, so that the sweeper takes whatever is unfinished for lost."""
    assert billed(site) < 60, "the fault came too late to disturb anything"
    minutes = iter(range(10**6))

    def done():
        now = next(minutes) // 20
        site.set_clock(f"2026-02-07T{19 + now // 60}:{now % 60:02}:00+00:00")
        return site.query(
            "SELECT 1 FROM operations_cycle WHERE date = '2026-02-06' AND finished_at IS NOT NULL"
        )

    wait_for(done, f"the cycles; see {site.home}/log")
    assert outcome(site) == undisturbed


def test_a_backup_restores_whole_with_its_files(start, tmp_path):
    site = Installation(tmp_path, postgres=False)
    site.set_clock("2026-02-05T18:00:00+00:00")
    site.run("restore", start.home / "start.zip")
    assert outcome(site) == outcome(start)
    kept = [
        {
            path.relative_to(s.home): path.read_bytes()
            for path in (s.home / "files").rglob("*")
            if path.is_file()
        }
        for s in (site, start)
    ]
    assert kept[0] == kept[1] and len(kept[0]) == 2
    with pytest.raises(AssertionError, match="holds books"):
        site.run("restore", start.home / "start.zip")


def test_the_embedded_server_killed_and_started_again(start, undisturbed, tmp_path):
    site = copy_of(start, tmp_path)
    try:
        server = site.serve()
        part_way(site)
        site.kill(server)
        assert billed(site) < 60
        site.serve()
        site.wait_for_cycle("2026-02-06")
        assert outcome(site) == undisturbed
    finally:
        site.close()


class TestWithRedisAndWorkers:
    pytestmark = on_postgres

    def test_the_move_from_sqlite_keeps_the_books(self, start, moved):
        assert outcome(moved) == outcome(start)

    def test_a_worker_killed_mid_run(self, site, undisturbed):
        site.beat()
        worker = site.worker()
        part_way(site)
        site.kill(worker)
        site.worker()
        finish(site, undisturbed)

    def test_redis_emptied_and_restarted(self, site, undisturbed):
        site.beat(), site.worker()
        part_way(site)
        redis.Redis(port=site.redis_port, host="127.0.0.1").flushall()
        site.kill(site.redis)
        site.start_redis()
        finish(site, undisturbed)

    def test_the_database_connection_cut(self, site, undisturbed):
        site.beat(), site.worker()
        part_way(site)
        on_server(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s",
            site.database,
        )
        finish(site, undisturbed)

    def test_two_beats_and_every_task_delivered_twice(self, site, undisturbed):
        for _ in range(2):
            site.env["DJANGO_SETTINGS_MODULE"] = "tests.drills.twice"
            site.beat(), site.worker()
        site.wait_for_cycle("2026-02-06")
        assert outcome(site) == undisturbed
        assert site.query("SELECT count(*) FROM core_mail WHERE attachment_name LIKE 'bill%'") == [
            (30,)
        ]

    def test_ten_days_of_downtime(self, site, undisturbed):
        site.set_clock("2026-02-15T18:00:00+00:00")
        site.beat(), site.worker()
        site.wait_for_cycle("2026-02-14")
        assert outcome(site) == undisturbed
        assert {str(day) for (day,) in site.query("SELECT drafted_date FROM notices_notice")} == {
            "2026-02-15"
        }

    def test_the_mail_server_down(self, site, undisturbed):
        port, taken = free_port(), []

        class Smtp(socketserver.StreamRequestHandler):
            def handle(self):
                self.wfile.write(b"220 ready\r\n")
                for line in self.rfile:
                    if line.upper().startswith(b"DATA"):
                        self.wfile.write(b"354 go on\r\n")
                        taken.append(b"".join(iter(self.rfile.readline, b".\r\n")))
                    self.wfile.write(
                        b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n"
                    )

        site.env["EMAIL_URL"] = f"smtp://127.0.0.1:{port}"
        site.beat(), site.worker()
        site.wait_for_cycle("2026-02-06")
        wait_for(
            lambda: not site.query("SELECT 1 FROM core_mail WHERE error = ''"),
            "every message to fail",
        )
        with socketserver.ThreadingTCPServer(("127.0.0.1", port), Smtp) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            site.set_clock("2026-02-07T20:00:00+00:00")
            wait_for(
                lambda: not site.query("SELECT 1 FROM core_mail WHERE sent_at IS NULL"), "the mail"
            )
            server.shutdown()
        assert sum(b"Subject: Bill B" in message for message in taken) == 30
        assert outcome(site) == undisturbed
