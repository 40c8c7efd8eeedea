from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command

from demarc.core.commands import DemarcCommand
from demarc.operations.backups import restore


class Command(DemarcCommand):
    help = "Restore a backup into an empty database, SQLite or PostgreSQL, and check the books."
    uses_live_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore(file)
        self.stdout.write(f"{file} is restored.")
        call_command("check_books", stdout=self.stdout)
