from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from demarc.core.commands import DemarcCommand
from demarc.operations.backups import backup


class Command(DemarcCommand):
    help = "Write the database and its stored files to one zip. Demarc may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if missing := backup(file):
            raise CommandError(
                f"{file} is written, but storage lacks these files: {', '.join(missing)}"
            )
        self.stdout.write(f"{file} is written.")
