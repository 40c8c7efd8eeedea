"""An installation of its own, with real processes, for the browser tests and the drills."""

import os
import secrets
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

ROOT = Path(__file__).parent.parent
POSTGRES = os.environ.get("DATABASE_URL", "")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=150):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def on_server(statement, *values):
    with psycopg.connect(POSTGRES, autocommit=True) as connection:
        connection.execute(statement, values or None)


class Installation:
    """On SQLite with no broker; or on a new PostgreSQL database with a Redis of its own."""

    def __init__(self, home, *, postgres, template=None, demo=False):
        self.home, self.children, self.database = home, [], ""
        home.mkdir(exist_ok=True)
        self.data = home / "demo" if demo else home
        self.env = {
            "PATH": os.environ["PATH"],
            "DEMARC_HOME": str(home),
            "DEMARC_CLOCK_FILE": str(home / "clock"),
        }
        self.env |= {
            "DEMARC_TICK_SECONDS": "0.5",
            "DJANGO_SETTINGS_MODULE": "demarc.config.settings",
        }
        if postgres:
            self.database, self.redis_port = f"demarc_{secrets.token_hex(4)}", free_port()
            on_server(
                f"CREATE DATABASE {self.database}"
                + (f" TEMPLATE {template.database}" if template else "")
            )
            self.env["DATABASE_URL"] = urlsplit(POSTGRES)._replace(path=self.database).geturl()
            self.env["REDIS_URL"] = f"redis://127.0.0.1:{self.redis_port}/0"
            self.start_redis()

    def set_clock(self, instant):
        (self.home / "clock.new").write_text(instant)
        (self.home / "clock.new").replace(self.home / "clock")

    def spawn(self, *words):
        with (self.home / "log").open("a") as log:
            child = subprocess.Popen(
                words, env=self.env, cwd=ROOT, stdout=log, stderr=log, start_new_session=True
            )
        self.children.append(child)
        return child

    def start_redis(self):
        self.redis = self.spawn(
            "redis-server", "--bind", "127.0.0.1", "--port", str(self.redis_port), "--save", ""
        )
        wait_for(lambda: answers(self.redis_port), "Redis")

    def celery(self, *words):
        return self.spawn(
            sys.executable, "-m", "celery", "--app", "demarc.config", "--quiet", *words
        )

    def worker(self):
        return self.celery(
            "worker", "--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat"
        )

    def beat(self):
        return self.celery("beat", f"--schedule={self.home}/beat-{len(self.children)}")

    def serve(self, *flags):
        self.port = free_port()
        server = self.spawn(sys.executable, "-m", "demarc", "serve", f"--port={self.port}", *flags)
        wait_for(lambda: answers(self.port) or server.poll() is not None, "the server")
        assert server.poll() is None, (self.home / "log").read_text()
        return server

    def run(self, *words, module="demarc"):
        done = subprocess.run(
            [sys.executable, "-m", module, *map(str, words)],
            env=self.env,
            cwd=ROOT,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def query(self, sql):
        if self.database:
            with psycopg.connect(self.env["DATABASE_URL"]) as connection:
                return connection.execute(sql).fetchall()
        with closing(sqlite3.connect(self.data / "demarc.sqlite3", timeout=30)) as connection:
            return connection.execute(sql).fetchall()

    def wait_for_cycle(self, day):
        done = f"SELECT 1 FROM operations_cycle WHERE date = '{day}' AND finished_at IS NOT NULL"
        wait_for(lambda: self.query(done), f"the cycle of {day}; see {self.home}/log")

    def kill(self, child):
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()

    def close(self):
        for child in self.children:
            self.kill(child)
        if self.database:
            on_server(f"DROP DATABASE {self.database} WITH (FORCE)")
