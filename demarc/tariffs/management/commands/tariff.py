from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from demarc.core import clock, effects, yamlfile
from demarc.core.commands import DemarcCommand
from demarc.core.errors import Refusal
from demarc.core.terminal import print_tables
from demarc.tariffs import display, services
from demarc.tariffs.models import Tariff


class Command(DemarcCommand):
    help = "Check, load or show a tariff."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)
        verbs.add_parser("check", help="list every fault in a file").add_argument("file", type=Path)
        verbs.add_parser("load", help="store a file as a revision").add_argument("file", type=Path)
        show = verbs.add_parser("show", help="print a tariff as of a day")
        show.add_argument("id")
        show.add_argument("--on", type=date.fromisoformat, metavar="DATE", help="default: today")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["verb"] == "show":
            self._show(options["id"], options["on"])
            return
        text, name = yamlfile.read_text(options["file"]), str(options["file"])
        if options["verb"] == "check":
            document = services.check_tariff(text=text, name=name)
            self.stdout.write(f"{name} is a valid tariff, {document['id']}.")
            for caution in services.cautions(document):
                self.stdout.write(caution)
            return
        with effects.listening() as heard:
            services.load_tariff(text=text, name=name)
        self.stdout.write("\n".join(effect.text for effect in heard))

    def _show(self, tariff_id: str, day: date | None) -> None:
        tariff = Tariff.objects.filter(pk=tariff_id).first()
        if tariff is None:
            known = ", ".join(Tariff.objects.values_list("pk", flat=True))
            raise Refusal(f"There is no tariff `{tariff_id}`. Loaded: {known}.")
        day = day or clock.today(tariff.time_zone)
        self.stdout.write(f"{tariff.name}\n{tariff.current}, as of {day}\n\n")
        print_tables(display.revision_tables(tariff.current, day), self.stdout)
