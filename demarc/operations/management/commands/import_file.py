import json
from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

from django.db import transaction
from rich.console import Console
from rich.progress import Progress

from demarc.billing.importers import Outages, Payments
from demarc.billing.services.receipts import import_bank_file
from demarc.core import effects
from demarc.core.commands import DemarcCommand
from demarc.core.errors import BadFile, Fault, Refusal
from demarc.core.importing import Importer
from demarc.disputes.importers import Claims
from demarc.operations.moving_in import IMPORTERS
from demarc.tariffs.importers import Rates
from demarc.tariffs.models import Tariff
from demarc.tariffs.services import load_proposal
from demarc.usage.models import Source
from demarc.usage.services.areas import AreaCodes
from demarc.usage.services.importing import import_calls

_ALL: list[type[Importer]] = [*IMPORTERS, Payments, Outages, Claims, AreaCodes]
TABLES = {importer.kind: importer for importer in _ALL}


class Command(DemarcCommand):
    help = "Import a file: all of it, or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=["calls", "bank", "rates", *TABLES])
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="check and count; store nothing")
        parser.add_argument(
            "--json", action="store_true", help="print the result as one line of JSON"
        )
        parser.add_argument("--source", help="for calls: the source's name (default: our own CSV)")
        parser.add_argument("--tariff", help="for rates: the id of the tariff that takes them")

    def handle(self, *args: Any, kind: str, file: Path, **options: Any) -> None:
        try:
            with effects.listening() as heard, _opened(file) as opened:
                counts = self._import(kind, opened, file.name, options)
        except Refusal as refusal:
            if options["json"]:
                faults = (
                    refusal.faults if isinstance(refusal, BadFile) else [Fault("", str(refusal))]
                )
                self.stdout.write(
                    json.dumps({"ok": False, "faults": [asdict(fault) for fault in faults]})
                )
            raise
        warnings = [effect.text for effect in heard if effect.warning]
        if options["json"]:
            self.stdout.write(
                json.dumps(
                    {"ok": True, "dry_run": options["dry_run"], **counts, "warnings": warnings}
                )
            )
            return
        figures = ", ".join(f"{count:,} {name.replace('_', ' ')}" for name, count in counts.items())
        self.stdout.write(
            "\n".join([figures + (" (nothing is stored)" * options["dry_run"]), *warnings])
        )

    def _import(
        self, kind: str, file: IO[bytes], name: str, options: dict[str, Any]
    ) -> dict[str, int]:
        dry_run = options["dry_run"]
        if kind == "calls":
            source = _named(Source, "name", options["source"]) if options["source"] else None
            console = Console(stderr=True)
            with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
                task = bar.add_task(name, total=1)
                done = import_calls(
                    file=file,
                    name=name,
                    source=source,
                    dry_run=dry_run,
                    progress=lambda share: bar.update(task, completed=share),
                )
            return done.counts
        if kind == "bank":
            return dict(import_bank_file(file=file, name=name, by=None, dry_run=dry_run).counts)
        importer = (
            Rates(None, _named(Tariff, "id", options["tariff"]))
            if kind == "rates"
            else TABLES[kind](None)
        )
        with transaction.atomic():
            report = importer.run(file, dry_run=dry_run)
            if isinstance(importer, Rates) and not dry_run:
                load_proposal(proposal=importer.proposal)
        for warning in report.warnings:
            effects.warn(warning)
        if isinstance(importer, Payments):
            return dict(importer.intake.counts)
        return {"added": report.added, "unchanged": report.unchanged}


def _opened(path: Path) -> IO[bytes]:
    try:
        return path.open("rb")
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error


def _named(model: Any, field: str, name: str | None) -> Any:
    if found := model.objects.filter(**{field: name or ""}).first():
        return found
    known = ", ".join(model.objects.values_list(field, flat=True)) or "none"
    raise Refusal(
        f"Name a {model._meta.verbose_name} with --{model._meta.model_name}. Known: {known}."
    )
