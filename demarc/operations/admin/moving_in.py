from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest

from demarc.core.blocks import Block, Link, Table
from demarc.core.ui.admin import PageAdmin, admin_url, extend_admin
from demarc.core.ui.importing import import_action
from demarc.core.ui.offers import Button
from demarc.operations.models import MovingIn
from demarc.operations.moving_in import IMPORTERS
from demarc.operations.moving_in.checklist import checklist
from demarc.operations.moving_in.impact import impact_blocks
from demarc.tariffs.models import Proposal


@admin.register(MovingIn)
class MovingInAdmin(PageAdmin):
    list_actions = [import_action(importer, named=importer.kind) for importer in IMPORTERS]

    def page_buttons(self, request: HttpRequest) -> list[Button]:
        return []

    def page_blocks(self, request: HttpRequest) -> Iterable[Block]:
        yield checklist()
        rows = [
            [
                Link(kind.label, admin_url(MovingIn, kind.slug)),
                Link("Template", admin_url(MovingIn, kind.slug, template="")),
            ]
            for kind in self.list_actions
            if kind.allows(request.user)
        ]
        yield Table(
            "Imports, in order", ["", ""], rows, empty="A billing analyst does the imports."
        )


extend_admin(Proposal, panels=lambda request, proposal: impact_blocks(proposal))
