import json
import resource
import sys
from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from demarc.core.commands import DemarcCommand
from demarc.core.errors import Refusal
from demarc.core.scratch import scratch_database, scratch_postgresql
from demarc.operations.benchmarks import bill_run, calls, pages


def _count(text: str) -> int:
    if not text.replace("_", "").isdecimal() or int(text) < 1:
        raise ArgumentTypeError("give a whole number, 1 or more")
    return int(text)


class Command(DemarcCommand):
    help = "Measure speed in a throw-away database."
    uses_live_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=["bill-run", "calls", "pages"])
        parser.add_argument("--json", action="store_true", help="end with one line of JSON")
        parser.add_argument("--accounts", type=_count, default=100, help="bill-run")
        parser.add_argument(
            "--circuits", type=_count, default=100, help="bill-run: on each account"
        )
        parser.add_argument("--workers", type=_count, default=1, help="bill-run: processes")
        parser.add_argument("--months", type=_count, help="bill-run and calls: months of history")
        parser.add_argument("--records", type=_count, default=10_000_000, help="calls")
        parser.add_argument(
            "--lines", type=_count, default=1_000_000, help="pages: bill lines stored"
        )
        parser.add_argument(
            "--postgresql", action="store_true", help="use a new database beside DATABASE_URL's"
        )

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        if options["workers"] > 1 and not options["postgresql"]:
            raise Refusal("Several workers need --postgresql.")
        self.stdout.write(
            {"bill-run": bill_run, "calls": calls, "pages": pages}[name].METHOD + "\n\n"
        )
        with (
            scratch_postgresql()
            if options["postgresql"]
            else scratch_database(on_disk=True) as folder
        ):
            if name == "bill-run":
                sizes = {key: options[key] for key in ("accounts", "circuits", "workers")}
                figures = bill_run.run(months=options["months"] or 1, **sizes)
            elif name == "calls":
                figures = calls.run(
                    folder, records=options["records"], months=options["months"] or 0
                )
            else:
                figures = pages.run(lines=options["lines"])
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        figures["peak_mb"] = peak >> (20 if sys.platform == "darwin" else 10)
        self.stdout.write(json.dumps(figures, indent=None if options["json"] else 2))
