"""A backup is one zip that either database engine can restore.

    manifest.json          the format, the migrations that were applied, and each table's columns
    tables/<table>.jsonl   one JSON array for each row
    files/<path>           every stored file that a row names

It is restored at the migrations that it was made with and then migrated on, so a later version
opens it.
"""

import base64
import json
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from demarc.accounts.models import Account, User
from demarc.core import clock, guards
from demarc.core.db import insert_rows
from demarc.core.errors import Refusal
from demarc.disputes.models import Attachment
from demarc.usage.models import CallFile, Part

FORMAT = 1
_BATCH = 5000


def _tables(registry: Any) -> dict[str, Any]:
    models = registry.get_models(include_auto_created=True)
    return {
        m._meta.db_table: m
        for m in models
        if not m._meta.proxy and m._meta.label != "sessions.Session"
    }


def _encoded(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


@contextmanager
def _snapshot() -> Iterator[None]:
    """One consistent view of the database, which does not hold up other work."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _stored_paths() -> set[str]:
    named = ((Part, "path"), (CallFile, "upload"), (CallFile, "bad_rows"), (Attachment, "file"))
    return {
        path
        for model, field in named
        for path in model.objects.values_list(field, flat=True)
        if path
    }


def backup(path: Path) -> list[str]:
    """Write a backup, and return the stored files that were missing from storage."""
    if path.exists():
        raise Refusal(f"{path} is there already. Choose another name.")
    draft = path.with_name(f"{path.name}.part")
    try:
        draft.touch(mode=0o600)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from error
    with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with _snapshot():
            tables = {name: _dump(archive, name, model) for name, model in _tables(apps).items()}
            applied, paths = (
                sorted(MigrationRecorder(connection).applied_migrations()),
                _stored_paths(),
            )
        missing = sorted(name for name in paths if not default_storage.exists(name))
        for name in sorted(paths - set(missing)):
            with (
                default_storage.open(name) as file,
                archive.open(f"files/{name}", "w", force_zip64=True) as copy,
            ):
                shutil.copyfileobj(file, copy)
        manifest = {
            "format": FORMAT,
            "made_at": clock.now().isoformat(),
            "migrations": applied,
            "tables": tables,
        }
        archive.writestr("manifest.json", json.dumps(manifest, indent=1))
    draft.rename(path)
    return missing


def _dump(archive: zipfile.ZipFile, name: str, model: Any) -> list[str]:
    columns = [field.attname for field in model._meta.concrete_fields]
    with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as file:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(500):
            file.write(json.dumps(row, default=_encoded).encode() + b"\n")
    return columns


def restore(path: Path) -> None:
    """Restore into a database that holds no books."""
    try:
        with zipfile.ZipFile(path) as archive:
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"{damaged} is damaged")
            _restore(archive, json.loads(archive.read("manifest.json")))
    except (OSError, zipfile.BadZipFile, KeyError) as error:
        raise Refusal(f"{path} cannot be restored: {error}") from error
    call_command("migrate", verbosity=0, skip_checks=True)


def _restore(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    executor = MigrationExecutor(connection)
    graph, targets = executor.loader.graph, [tuple(key) for key in manifest["migrations"]]
    if manifest["format"] > FORMAT or any(key not in graph.nodes for key in targets):
        raise Refusal("This backup is from a later version of Demarc. Upgrade first.")
    set_up = Account._meta.db_table in connection.introspection.table_names()
    if set_up and (Account.objects.exists() or User.objects.exists()):
        raise Refusal("This database holds books or users. Restore into an empty one.")
    if set(executor.loader.applied_migrations) - set(targets):
        raise Refusal(
            "This backup is from an earlier version. Restore it into a database with no tables."
        )
    latest = [
        key
        for key in targets
        if not any(
            child.key in targets and child.key[0] == key[0]
            for child in graph.node_map[key].children
        )
    ]
    executor.migrate(latest)
    tables = _tables(executor.loader.project_state(latest).apps)
    for name in archive.namelist():
        if name.startswith("files/"):
            default_storage.delete(stored := name.removeprefix("files/"))
            with archive.open(name) as file:
                default_storage.save(stored, File(file))
    with transaction.atomic(), connection.cursor() as cursor:
        guards.remove()
        for name in tables:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
        for name, model in tables.items():
            _load(archive, name, model, manifest["tables"][name])
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _load(archive: zipfile.ZipFile, name: str, model: Any, columns: list[str]) -> None:
    fields = [
        next(f for f in model._meta.concrete_fields if f.attname == column) for column in columns
    ]

    def values(line: bytes) -> list[Any]:
        pairs = zip(fields, json.loads(line), strict=True)
        return [
            None if value is None else f.get_db_prep_save(f.to_python(value), connection)
            for f, value in pairs
        ]

    with archive.open(f"tables/{name}.jsonl") as file:
        while rows := [values(line) for line in islice(file, _BATCH)]:
            insert_rows(model, [field.column for field in fields], rows)
