from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from demarc.accounts import actions, pages
from demarc.accounts.models import Circuit, Office
from demarc.accounts.services.circuits import miles_between
from demarc.core.blocks import Block, Facts, Table
from demarc.core.ui.admin import EditableAdmin
from demarc.core.ui.lists import column, queue_filter


@admin.register(Office)
class OfficeAdmin(EditableAdmin):
    list_display = ["clli", "name", "kind", "ours", "state", "lata", "v", "h"]
    search_fields = ["clli", "name"]
    autocomplete_fields = ["tandem"]

    def blocks(self, request: HttpRequest, record: Office) -> Iterable[Block]:
        yield Facts(
            record.name,
            [
                ("Kind", record.get_kind_display()),
                ("Our own", record.ours),
                ("State and LATA", f"{record.state} {record.lata}"),
                ("V and H", f"{record.v}, {record.h}"),
                ("Tandem", record.tandem),
                ("Miles to the tandem", record.tandem and miles_between(record, record.tandem)),
                ("Billing percentage", record.billing_percent),
            ],
        )


@admin.register(Circuit)
class CircuitAdmin(EditableAdmin):
    list_display = [
        "ecckt",
        "account",
        column("Product", lambda circuit: circuit.kind.name),
        "start_date",
        column("Status", pages.circuit_badge),
    ]
    list_select_related = ["account__tariff"]
    list_filter = [
        queue_filter(
            "status",
            {
                "live": ("In service", lambda rows: rows.filter(end_date=None)),
                "ended": ("Ended", lambda rows: rows.exclude(end_date=None)),
            },
        )
    ]
    search_fields = ["ecckt", "reference", "=account__ban"]
    fields = ["reference", "premises", "rides", "option"]
    autocomplete_fields = ["rides"]
    record_actions = [actions.SetElement, actions.ShareCircuit, actions.SetMeetPoint]
    list_actions = [actions.on_an_account(actions.AddCircuit)]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Circuit, form: Any, change: bool) -> None:
        obj.save(update_fields=form.changed_data)

    def blocks(self, request: HttpRequest, record: Circuit) -> Iterable[Block]:
        riders = [[c, c.account] for c in record.riders.select_related("account")]
        yield from pages.circuit_blocks(record)
        yield Facts("Facility", [("Rides on", record.rides)], half=False)
        yield Table("Circuits that ride on it", ["Circuit", "Account"], riders)
