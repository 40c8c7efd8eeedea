import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from demarc.core.commands import DemarcCommand
from demarc.core.errors import Refusal
from demarc.core.scratch import scratch_database
from demarc.core.terminal import print_tables
from demarc.operations.rehearsal import outcome, rehearse


class Command(DemarcCommand):
    help = "Play stories in a throw-away database. Exit 1 if an expectation is not met."
    uses_live_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--json", action="store_true", help="one line of JSON for each file")

    def handle(self, *args: Any, files: list[Path], **options: Any) -> None:
        with scratch_database():
            failed = sum(not self._play(path, options["json"]) for path in files)
        if failed:
            raise CommandError(f"{failed} of {len(files)} rehearsals failed.")

    def _play(self, path: Path, as_json: bool) -> bool:
        try:
            played = rehearse(path)
        except Refusal as refusal:
            self.stderr.write(str(refusal))
            if as_json:
                self.stdout.write(json.dumps({"error": str(refusal)}))
            return False
        if as_json:
            self.stdout.write(json.dumps(played.result))
        else:
            self.stdout.write(f"{played.title or path}\n\n")
            print_tables(outcome.statement(played.result), self.stdout)
            self.stdout.write(f"{path}: {'NOT as expected' if played.unmet else 'as expected'}\n\n")
        for unmet in played.unmet:
            self.stderr.write(f"{path}: {unmet}")
        return not played.unmet
