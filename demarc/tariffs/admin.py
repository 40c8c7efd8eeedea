import json
from collections.abc import Iterable

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from demarc.core import clock, yamlfile
from demarc.core.blocks import Block, Callout, Facts, Fragment, Table
from demarc.core.ui.actions import Action
from demarc.core.ui.admin import RecordAdmin, admin_url
from demarc.core.ui.fields import as_of
from demarc.core.ui.lists import column
from demarc.core.ui.offers import Button, Download
from demarc.core.ui.paging import query_form
from demarc.tariffs import display, files, services
from demarc.tariffs.changes import changes
from demarc.tariffs.importers import Rates
from demarc.tariffs.models import Proposal, Revision, Tariff


class LoadTariff(Action[None]):
    slug, label, permission = "load", "Load a tariff file", "tariffs.load_tariff"
    intro = (
        "You see what the file changes before it is loaded. The template is a commented starter."
    )
    template_file = staticmethod(
        lambda: ("my-tariff.yaml", (files.DATA / "starter.yaml").read_bytes())
    )
    prominent = True
    file = forms.FileField(help_text="YAML, up to 2 MB.")

    def background(self) -> Iterable[Block]:
        yield Fragment("blocks/template_link.html")

    def perform(self) -> Proposal:
        upload = self.cleaned_data["file"]
        text = yamlfile.decode(upload.read(yamlfile.MOST_BYTES + 1), name=upload.name)
        return services.propose_tariff(text=text, name=upload.name)


class AddRates(Action[Tariff]):
    slug, label, permission = "rates", Rates.title, Rates.permission
    intro = "You see what the rates change before they are loaded. The new revision drops the file's comments."
    template_file = Rates.template
    file = forms.FileField()

    def background(self) -> Iterable[Block]:
        return [Fragment("blocks/template_link.html"), Rates.guide()]

    def perform(self) -> Proposal:
        rates = Rates(self.user, self.subject)
        rates.run(self.cleaned_data["file"])
        return rates.proposal


class LoadProposal(Action[Proposal]):
    slug, label, permission = "load", "Load this revision", "tariffs.load_tariff"
    calls = services.load_proposal, "proposal"
    intro = "Bills use it from now on. Earlier revisions are kept."
    prominent = True


class DiscardProposal(Action[Proposal]):
    slug, label, permission = "discard", "Discard", "tariffs.load_tariff"

    def perform(self) -> str:
        self.subject.delete()
        return admin_url(Tariff)


@admin.register(Proposal)
class ProposalAdmin(RecordAdmin):
    list_display = ["name", "tariff_id", "made_at"]
    record_actions = [LoadProposal, DiscardProposal]
    downloads = [
        Download("source", "Tariff file", lambda p: (f"{p.tariff_id}.yaml", p.source.encode()))
    ]

    def blocks(self, request: HttpRequest, record: Proposal) -> Iterable[Block]:
        document = services.check_tariff(text=record.source, name=record.name)
        yield from (Callout(caution, "warn") for caution in services.cautions(document))
        if current := Tariff.objects.filter(pk=record.tariff_id).first():
            yield changes(json.loads(current.current.document), document)
        else:
            yield Callout(f"This is a new tariff: {document['name']}. Today it says this.")
            today = clock.today(document["time_zone"])
            yield from display.tables(document, files.build(document).on(today))


def _source(revision: Revision) -> tuple[str, bytes]:
    return f"{revision.tariff_id}-{revision.number}.yaml", revision.source.encode()


def _as_of(request: HttpRequest, revision: Revision) -> Iterable[Block]:
    form, day = as_of(request, clock.today(revision.tariff.time_zone))
    yield query_form(form)
    yield from display.revision_tables(revision, day)


@admin.register(Tariff)
class TariffAdmin(RecordAdmin):
    list_display = ["id", "name", "jurisdiction", column("Revision", lambda t: t.current.number)]
    list_select_related = ["revision"]
    list_actions = [LoadTariff]
    record_actions = [AddRates]
    downloads = [Download("source", "Tariff file", lambda tariff: _source(tariff.current))]

    def list_links(self, request: HttpRequest) -> Iterable[Button]:
        if waiting := Proposal.objects.count():
            yield Button(f"To review: {waiting}", admin_url(Proposal))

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
