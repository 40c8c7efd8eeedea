from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from demarc.accounts.actions import on_an_account
from demarc.accounts.models import Account, Circuit
from demarc.core import clock, words
from demarc.core.blocks import Badge, Block, Cell, Facts, Money, Text, status_badge
from demarc.core.ui.admin import RecordAdmin, admin_url, extend_admin
from demarc.core.ui.lists import column, queue_filter, status_column, status_queue
from demarc.core.ui.offers import Download, Subpage
from demarc.orders import documents, pages
from demarc.orders.actions import ON_AN_ORDER, agreements, intake
from demarc.orders.downloads import FOC, SERVICE_RECORD
from demarc.orders.models import Commitment, Order, Quote, Transfer
from demarc.orders.services import deadlines


def _clock(order: Order) -> Cell:
    today = clock.today()
    if order.status == Order.Status.RECEIVED and order.start_by_date:
        late = order.start_by_date < today
        return Badge(f"Start by {words.day(order.start_by_date)}", "bad" if late else "plain")
    if order.status == Order.Status.CONFIRMED and order.not_ready:
        return Badge("Carrier not ready", "warn")
    if order.status == Order.Status.CONFIRMED and order.service_date < today:
        return Badge("Date missed", "bad")
    return Badge("Writing awaited", "warn") if order.writing_due_date else ""


@admin.register(Order)
class OrderAdmin(RecordAdmin):
    list_display = [
        "pon",
        column("Carrier", lambda order: order.account.carrier.name),
        column("For", lambda o: f"{o.activity} · {o.quantity} × {o.kind.name}"),
        status_column,
        "received_at",
        "service_date",
        column("Clock", _clock),
    ]
    list_select_related = ["account__carrier", "account__tariff"]
    list_filter = [
        queue_filter(
            "queue",
            {
                "received": status_queue("To confirm", "received"),
                "confirmed": status_queue("In progress", "confirmed"),
                "jeopardy": ("In jeopardy", lambda q: deadlines.in_jeopardy(q, clock.today())),
                "incomplete": status_queue("With the carrier", "incomplete"),
                "writing": ("Writing awaited", lambda q: q.exclude(writing_due_date=None)),
            },
        )
    ]
    search_fields = ["pon", "=account__ban", "account__carrier__name"]
    list_actions = [on_an_account(intake.TakeOrder), on_an_account(intake.OrderOnCircuits)]
    record_actions = ON_AN_ORDER
    downloads = [FOC]

    def get_ordering(self, request: HttpRequest) -> list[str]:
        by_queue = {
            "received": "received_at",
            "confirmed": "service_date",
            "jeopardy": "service_date",
        }
        return [by_queue.get(request.GET.get("queue", ""), "-pk")]

    def blocks(self, request: HttpRequest, record: Order) -> Iterable[Block]:
        return pages.order_blocks(record)


@admin.register(Quote)
class QuoteAdmin(RecordAdmin):
    list_display = [
        column("Quotation", str),
        "account",
        status_column,
        "requested_date",
        "last_date",
    ]
    list_select_related = ["account"]
    ordering = ["-pk"]
    list_actions = [on_an_account(agreements.RequestQuote)]
    record_actions = [agreements.GiveQuote, agreements.WithdrawQuote]

    def blocks(self, request: HttpRequest, record: Quote) -> Iterable[Block]:
        yield Facts(
            "Quotation",
            [
                ("Status", status_badge(record)),
                ("Account", record.account),
                ("Preparation charge", Money(record.cents)),
                ("Requested", record.requested_date),
                ("Holds through", record.last_date),
            ],
        )
        yield pages.orders_table(record.orders.all())
        yield Text("Request", record.description, half=True)
        yield Text("Answer", record.answer or "Not given yet.", half=True)


@admin.register(Commitment)
class CommitmentAdmin(RecordAdmin):
    list_display = [column("Commitment", str), "account", "start_date", "next_review_date"]
    list_select_related = ["account"]
    ordering = ["-pk"]
    list_actions = [on_an_account(agreements.StartCommitment)]
    record_actions = [agreements.ChangeLevel, agreements.EndCommitment]

    def blocks(self, request: HttpRequest, record: Commitment) -> Iterable[Block]:
        facts: list[tuple[str, Cell]] = [("Account", record.account), ("From", record.start_date)]
        yield Facts("Commitment", [*facts, ("Until", record.end_date)], half=False)
        yield pages.reviews_table(record)


@admin.register(Transfer)
class TransferAdmin(RecordAdmin):
    list_display = ["account", "from_carrier", "to_carrier", status_column, "answer_by_date"]
    list_select_related = ["account", "from_carrier", "to_carrier"]
    list_filter = [queue_filter("queue", {"requested": status_queue("To answer", "requested")})]
    ordering = ["-pk"]
    list_actions = [on_an_account(agreements.RequestTransfer)]
    record_actions = [agreements.Acknowledge, agreements.Decline]
    downloads = [
        Download("letter", "Letter", documents.acknowledgment, lambda t: t.status == "acknowledged")
    ]

    def blocks(self, request: HttpRequest, record: Transfer) -> Iterable[Block]:
        yield Facts(
            "Transfer",
            [
                ("Status", status_badge(record)),
                ("Account", record.account),
                ("From", record.from_carrier),
                ("To", record.to_carrier),
                ("Requested", record.requested_date),
                ("Answer by", record.answer_by_date),
                ("Answered", record.closed_date),
                ("Clause", record.clause),
            ],
        )


def _service_record(request: HttpRequest, account: Account) -> Iterable[Block]:
    return pages.service_record_blocks(request, account, admin_url(account, SERVICE_RECORD.slug))


def _orders_of(request: HttpRequest, circuit: Any) -> Iterable[Block]:
    yield pages.orders_table(circuit.account.orders.filter(circuits__circuit=circuit))


extend_admin(
    Account,
    actions=[
        intake.TakeOrder,
        intake.OrderOnCircuits,
        agreements.RequestQuote,
        agreements.StartCommitment,
        agreements.RequestTransfer,
        agreements.ChargeBlocking,
    ],
    downloads=[SERVICE_RECORD],
    subpages=[Subpage("csr", "Customer service record", _service_record)],
)
extend_admin(
    Circuit,
    actions=[
        intake.OrderDisconnect,
        agreements.StartPlan,
        agreements.Disconnect,
        agreements.NameReplacement,
    ],
    subpages=[pages.LEAVING],
    panels=_orders_of,
)
