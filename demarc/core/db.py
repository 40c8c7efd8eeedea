"""Database groundwork: gapless numbers, fast inserts, and sums that are never None."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor

from demarc.core.models import Counter


def next_number(series: str) -> int:
    """The next number of a series.

    The counter stays locked until the caller's transaction ends, and a rollback hands the number
    back: that is what rules out gaps. So take it as late in the transaction as possible.
    """
    table = Counter._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} (name, value) VALUES (%s, 1) "
            f"ON CONFLICT (name) DO UPDATE SET value = {table}.value + 1 RETURNING value",
            [series],
        )
        return int(cursor.fetchone()[0])


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert plain values without building a model instance for each."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", iter(rows))  # type: ignore[arg-type]


def total(rows: models.QuerySet[Any], field: str = "cents") -> int:
    return int(rows.aggregate(total=models.Sum(field, default=0))["total"])


def fully_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def advisory_lock(key: int, *, shared: bool = False) -> None:
    """Hold a lock until the transaction ends. SQLite's transactions already exclude each other."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_xact_lock{'_shared' * shared}(%s)", [key])
