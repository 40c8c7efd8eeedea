from collections.abc import Iterable

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from demarc.core import clock, yamlfile
from demarc.core.blocks import Block, Facts, Fragment, Table
from demarc.core.ui.actions import Action
from demarc.core.ui.admin import Download, RecordAdmin, column
from demarc.core.ui.fields import as_of
from demarc.tariffs import display, services
from demarc.tariffs.models import Revision, Tariff


class LoadTariff(Action[None]):
    slug, label, permission = "load", "Load a tariff file", "tariffs.load_tariff"
    intro = "A file with any fault loads nothing. Earlier revisions are kept."
    prominent = True
    file = forms.FileField(help_text="YAML, up to 2 MB.")

    def perform(self) -> Tariff:
        upload = self.cleaned_data["file"]
        text = yamlfile.decode(upload.read(yamlfile.MOST_BYTES + 1), name=upload.name)
        return services.load_tariff(text=text, name=upload.name, by=self.user).tariff


def _source(revision: Revision) -> tuple[str, bytes]:
    return f"{revision.tariff_id}-{revision.number}.yaml", revision.source.encode()


def _as_of(request: HttpRequest, revision: Revision) -> Iterable[Block]:
    form, day = as_of(request, clock.today(revision.tariff.time_zone))
    yield Fragment("blocks/query.html", {"form": form})
    yield from display.tables(revision, day)


@admin.register(Tariff)
class TariffAdmin(RecordAdmin):
    list_display = ["id", "name", "jurisdiction", column("Revision", lambda t: t.current.number)]
    list_select_related = ["revision"]
    list_actions = [LoadTariff]
    downloads = [Download("source", "Tariff file", lambda tariff: _source(tariff.current))]

    def blocks(self, request: HttpRequest, record: Tariff) -> Iterable[Block]:
        yield Facts(
            "Tariff",
            [
                ("Name", record.name),
                ("Jurisdiction", record.get_jurisdiction_display()),
                ("Time zone", record.time_zone),
            ],
        )
        revisions = record.revisions.select_related("loaded_by").defer("source", "document")
        rows = [[r, r.loaded_at, r.loaded_by] for r in revisions.order_by("-number")]
        yield Table("Revisions", ["Revision", "Loaded", "By"], rows, half=True)
        yield from _as_of(request, record.current)


@admin.register(Revision)
class RevisionAdmin(RecordAdmin):
    list_display = ["__str__", "loaded_at", "loaded_by"]
    list_select_related = ["loaded_by"]
    downloads = [Download("source", "Tariff file", _source)]

    def blocks(self, request: HttpRequest, record: Revision) -> Iterable[Block]:
        yield Facts("Revision", [("Tariff", record.tariff), ("Loaded", record.loaded_at)], False)
        yield from _as_of(request, record)
