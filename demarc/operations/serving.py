"""Run the web server, a worker and beat as one command."""

import ctypes
import os
import secrets
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable

from django.contrib.auth.models import Group

from demarc.accounts.models import User
from demarc.core.errors import Refusal

HOST = "127.0.0.1"
_PR_SET_PDEATHSIG = 1
# One that stops sooner than this would only stop again.
_SOUND_AFTER_SECONDS = 60


def create_login(username: str, *, role: str = "", **fields: object) -> str:
    """Make a user, and return the generated password."""
    password = secrets.token_urlsafe(12)
    fields.setdefault("is_staff", True)
    user = User.objects.create_user(username, password=password, **fields)  # type: ignore[arg-type]
    if role:
        user.groups.add(Group.objects.get(name=role))
    return password


def check_port(port: int) -> None:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except (OSError, OverflowError) as error:
            raise Refusal(
                f"Port {port} cannot be used ({error}). Choose one with --port."
            ) from error


def _die_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def serve(port: int, ready: Callable[[], None]) -> None:
    """Run until interrupted, starting again whichever of the three stops."""
    celery = ["celery", "--app", "demarc.config", "--quiet"]
    commands = {
        "web server": [
            *("gunicorn", "demarc.config.wsgi", f"--bind={HOST}:{port}", "--workers=2"),
            *("--threads=4", "--log-level=warning", "--graceful-timeout=5", "--no-control-socket"),
        ],
        "worker": [
            *(*celery, "worker", "--pool=threads", "--concurrency=2", "--loglevel=WARNING"),
            *("--without-gossip", "--without-mingle", "--without-heartbeat"),
        ],
        "beat": [*celery, "beat", "--loglevel=WARNING"],
    }
    env = {"DEMARC_URL": f"http://{HOST}:{port}", **os.environ}
    env.setdefault("PYTHONWARNINGS", "ignore:You're running the worker with superuser")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    running: dict[str, subprocess.Popen[bytes]] = {}
    started: dict[str, float] = {}
    try:
        announced = False
        while True:
            for name, words in commands.items():
                if name in running and running[name].poll() is None:
                    continue
                if name in running and time.monotonic() - started[name] < _SOUND_AFTER_SECONDS:
                    raise Refusal(f"The {name} stopped; see above.")
                command, started[name] = [sys.executable, "-m", *words], time.monotonic()
                running[name] = subprocess.Popen(command, env=env, preexec_fn=_die_with_parent)
            if not announced and _answers(port):
                announced = True
                ready()
            time.sleep(0.2)
    except KeyboardInterrupt:
        pass
    finally:
        for child in running.values():
            child.terminate()
        for child in running.values():
            try:
                child.wait(15)
            except subprocess.TimeoutExpired:
                child.kill()


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
