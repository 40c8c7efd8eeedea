"""Triggers with which the database itself refuses to change the books.

They are taken off before migrations run and put back afterwards, because SQLite alters a table by
rebuilding it, which would silently drop them. `check_books` reports any that is missing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import connections

_PREFIX = "demarc_guard_"


@dataclass(frozen=True)
class Guard:
    """Refuse `event` on `table`, for rows where the SQL condition `when` holds."""

    table: str
    event: str
    message: str
    when: str = "1 = 1"

    @property
    def name(self) -> str:
        return f"{_PREFIX}{self.table}_{self.event.lower()}"


_guards: list[Guard] = []


def register(*guards: Guard) -> None:
    _guards.extend(guards)


def append_only(table: str, message: str) -> None:
    register(Guard(table, "UPDATE", message), Guard(table, "DELETE", message))


def install(*, using: str = "default", **_: Any) -> None:
    remove(using=using)
    connection = connections[using]
    tables = set(connection.introspection.table_names())
    write = _postgresql if connection.vendor == "postgresql" else _sqlite
    with connection.cursor() as cursor:
        for guard in _guards:
            if guard.table in tables:
                for statement in write(guard):
                    cursor.execute(statement)


def remove(*, using: str = "default", **_: Any) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        for name in _installed(using):
            if connection.vendor == "postgresql":
                cursor.execute(f"DROP FUNCTION IF EXISTS {name}() CASCADE")
            else:
                cursor.execute(f"DROP TRIGGER {name}")


def missing(*, using: str = "default") -> list[Guard]:
    present = _installed(using)
    return [guard for guard in _guards if guard.name not in present]


def _installed(using: str) -> set[str]:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE pg_table_is_visible(tgrelid)")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        return {name for (name,) in cursor.fetchall() if name.startswith(_PREFIX)}


def _sqlite(guard: Guard) -> Iterator[str]:
    yield (
        f"CREATE TRIGGER {guard.name} BEFORE {guard.event} ON {guard.table} WHEN {guard.when} "
        f"BEGIN SELECT RAISE(ABORT, '{guard.message}'); END"
    )


def _postgresql(guard: Guard) -> Iterator[str]:
    refuse = f"RAISE integrity_constraint_violation USING MESSAGE = '{guard.message}';"
    yield (
        f"CREATE OR REPLACE FUNCTION {guard.name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"IF TG_OP = 'TRUNCATE' THEN {refuse} ELSIF {guard.when} THEN {refuse} END IF; "
        f"RETURN {'OLD' if guard.event == 'DELETE' else 'NEW'}; END $$"
    )
    call = f"EXECUTE FUNCTION {guard.name}()"
    yield f"CREATE TRIGGER {guard.name} BEFORE {guard.event} ON {guard.table} FOR EACH ROW {call}"
    if guard.event == "DELETE":
        yield f"CREATE TRIGGER {guard.name}_all BEFORE TRUNCATE ON {guard.table} {call}"
