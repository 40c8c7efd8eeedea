from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connection

from demarc.core.db import fully_migrated
from demarc.core.errors import Refusal
from demarc.core.models import Counter


class DemarcCommand(BaseCommand):
    """A command whose refusals are a message and exit status 1, not a traceback."""

    requires_system_checks: list[str] = []
    uses_live_database = True

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            if self.uses_live_database:
                _make_ready()
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal


def _make_ready() -> None:
    """Set up an empty database. One that holds books is upgraded only when someone asks."""
    if Counter._meta.db_table not in connection.introspection.table_names():
        call_command("migrate", verbosity=0, skip_checks=True)
    elif not fully_migrated():
        raise Refusal("The database is from an earlier version. Back it up, then run `migrate`.")
