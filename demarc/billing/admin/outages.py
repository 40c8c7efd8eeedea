from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import Q
from django.http import HttpRequest

from demarc.accounts.models import Circuit
from demarc.billing import pages
from demarc.billing.actions import outages
from demarc.billing.importers import Outages
from demarc.billing.models import Outage
from demarc.core import clock, words
from demarc.core.blocks import Block, Row, Table
from demarc.core.ui.admin import RecordAdmin, extend_admin
from demarc.core.ui.importing import import_action
from demarc.core.ui.lists import column, queue_filter


def _to_confirm(rows: Any) -> Any:
    return rows.filter(Q(fault=Outage.Fault.UNCONFIRMED) | Q(end_at=None), withdrawn=False)


def _circuits(outage: Outage) -> str:
    names = [circuit.ecckt for circuit in outage.circuits.all()]
    return words.listed(names if len(names) <= 3 else [*names[:2], f"{len(names) - 2:,} more"])


@admin.register(Outage)
class OutageAdmin(RecordAdmin):
    list_display = [
        column("Outage", str),
        column("Circuits", _circuits),
        column("Reported", pages.outage_start, order="start_at"),
        column("Repaired", lambda o: o.end_at and words.moment(clock.local(o.end_at, o.time_zone))),
        column("Status", pages.outage_badge),
    ]
    list_filter = [queue_filter("queue", {"open": ("To confirm", _to_confirm)})]
    search_fields = ["ticket", "circuits__ecckt"]
    ordering = ["-start_at"]
    list_actions = [outages.LogOutageOnMany, import_action(Outages)]
    record_actions = [outages.CorrectOutage, outages.WithdrawOutage]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).prefetch_related("circuits")

    def blocks(self, request: HttpRequest, record: Outage) -> Iterable[Block]:
        return pages.outage_blocks(record, record.circuits.all())


def _outages_of(request: HttpRequest, circuit: Circuit) -> Iterable[Block]:
    rows: list[Row] = [
        [o, pages.outage_start(o), pages.outage_badge(o)]
        for o in circuit.outages.order_by("-start_at")[:20]
    ]
    yield Table("Outages", ["Outage", "Reported", "Status"], rows, empty="None.", half=True)


extend_admin(Circuit, actions=[outages.LogOutage], panels=_outages_of)
