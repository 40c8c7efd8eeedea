"""A throw-away database and file store, for rehearsals and benchmarks."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connections
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.test import override_settings


@contextmanager
def scratch_files() -> Iterator[Path]:
    """Keep stored files in a temporary folder, and send no mail."""
    with (
        tempfile.TemporaryDirectory(prefix="demarc-") as folder,
        override_settings(
            STORAGES={
                "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
                "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
            },
            MEDIA_ROOT=Path(folder) / "files",
            EMAIL_BACKEND="django.core.mail.backends.dummy.EmailBackend",
            DEMARC_MAIL_ENABLED=True,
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
