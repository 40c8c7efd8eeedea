"""A throw-away database and file store, for rehearsals and benchmarks."""

import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connections
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.test import override_settings

from demarc.core.errors import Refusal


@contextmanager
def scratch_files() -> Iterator[Path]:
    """Keep stored files in a temporary folder, and send no mail."""
    with (
        tempfile.TemporaryDirectory(prefix="demarc-") as folder,
        override_settings(
            STORAGES={
                "default": {"BACKEND": "demarc.core.storage.DurableStorage"},
                "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
            },
            MEDIA_ROOT=Path(folder) / "files",
            EMAIL_BACKEND="django.core.mail.backends.dummy.EmailBackend",
            DEMARC_MAIL_ENABLED=True,
            CACHES={"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}},
        ),
    ):
        yield Path(folder)


@contextmanager
def scratch_database(*, on_disk: bool = False) -> Iterator[Path]:
    """Stand an empty, migrated SQLite database in for the live one, which is never opened."""
    live = connections["default"]
    with scratch_files() as folder:
        config = {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": str(folder / "scratch.sqlite3") if on_disk else ":memory:",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
        scratch = DatabaseWrapper(connections.configure_settings({"default": config})["default"])
        connections["default"] = scratch
        ContentType.objects.clear_cache()
        try:
            call_command("migrate", verbosity=0, skip_checks=True)
            yield folder
        finally:
            scratch.close()
            connections["default"] = live
            ContentType.objects.clear_cache()


@contextmanager
def scratch_postgresql() -> Iterator[Path]:
    """As `scratch_database`, in a new database on DATABASE_URL's server."""
    live = connections["default"]
    if live.vendor != "postgresql":
        raise Refusal("DATABASE_URL does not name a PostgreSQL server.")
    name = live.settings_dict["NAME"]
    live.settings_dict["TEST"]["NAME"] = f"demarc_scratch_{secrets.token_hex(4)}"
    with scratch_files() as folder:
        live.creation.create_test_db(verbosity=0, serialize=False)
        try:
            yield folder
        finally:
            live.creation.destroy_test_db(name, verbosity=0)
