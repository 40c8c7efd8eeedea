from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from demarc.accounts.models import Account, Company, User
from demarc.core import words
from demarc.core.commands import DemarcCommand
from demarc.operations.backups import backup


class Command(DemarcCommand):
    help = "Write the database and its stored files to one zip. Demarc may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if not any(model._default_manager.exists() for model in (Company, Account, User)):
            raise CommandError(
                "There are no books here to back up. Check DEMARC_HOME and DATABASE_URL; "
                "for the demo, set DEMARC_DEMO=true."
            )
        if missing := backup(file):
            raise CommandError(
                f"{file} is written, but storage lacks these files: {', '.join(missing)}"
            )
        accounts = words.count(Account.objects.count(), "account")
        self.stdout.write(f"{file} is written, with {accounts}.")
