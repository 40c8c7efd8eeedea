from argparse import ArgumentParser
from datetime import date
from typing import Any

from demarc.core import outbox, words
from demarc.core.commands import DemarcCommand
from demarc.operations import cycle
from demarc.operations.models import Cycle


class Command(DemarcCommand):
    help = "Run the nightly cycle for each day that has not had one."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--through",
            type=date.fromisoformat,
            metavar="DATE",
            help="default: the last day that has ended",
        )

    def handle(self, *args: Any, through: date | None, **options: Any) -> None:
        through = through or cycle.last_ended_day()
        if not cycle.run_cycles(through=through, progress=self._report):
            self.stdout.write(f"Every cycle through {through} is done already.")
        while outbox.send_waiting():
            pass

    def _report(self, run: Cycle) -> None:
        problems = list(run.problems.all())
        self.stdout.write(f"{run.date}: done, with {words.count(len(problems), 'exception')}")
        for problem in problems:
            self.stdout.write(f"  {problem.account}: {problem}")
