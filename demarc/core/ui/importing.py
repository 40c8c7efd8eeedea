from collections.abc import Iterable
from typing import Any

from django import forms

from demarc.core.blocks import Block, Fragment
from demarc.core.effects import Effect, announce, warn
from demarc.core.importing import Importer
from demarc.core.ui.actions import Action


def import_action(
    importer: type[Importer], *, named: str = "import", carriers: bool = False
) -> type[Action[Any]]:
    """The upload form for a kind of table, with its guide and template beside it."""

    class Import(Action[Any]):
        slug, label, permission = named, importer.title, importer.permission
        intro = (
            "If any row has a fault, nothing is stored. Rows that are there already are skipped."
        )
        for_carriers = carriers
        template_file = importer.template
        file = forms.FileField()
        dry_run = forms.BooleanField(required=False, label="Only check the file")

        def background(self) -> Iterable[Block]:
            yield Fragment("blocks/template_link.html")
            yield importer.guide()

        def perform(self) -> str | None:
            dry_run = self.cleaned_data["dry_run"]
            report = importer(self.user).run(self.cleaned_data["file"], dry_run=dry_run)
            checked = (
                f"The file has no faults, and nothing is stored. Rows to add: {report.added:,}. "
                f"There already: {report.unchanged:,}."
            )
            announce(Effect(checked if dry_run else str(report)))
            for warning in report.warnings[:10]:
                warn(warning)
            return "." if dry_run else None

    Import.__name__ = f"Import{importer.__name__}"
    return Import
