from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from demarc.accounts.actions import on_an_account
from demarc.accounts.models import Account
from demarc.billing import pages
from demarc.billing.actions import adjustments, deposits
from demarc.billing.downloads import DEPOSIT_LETTER
from demarc.billing.models import Adjustment, Candidate, Deposit
from demarc.core.blocks import Block, Facts, Money, Text, status_badge
from demarc.core.ui.admin import RecordAdmin, admin_url, extend_admin
from demarc.core.ui.lists import column, money_column, queue_filter, status_column, status_queue
from demarc.core.ui.offers import Button, Subpage


def due_back(rows: Any) -> Any:
    return rows.filter(status__in=["requested", "held"]).exclude(return_by_date=None)


@admin.register(Adjustment)
class AdjustmentAdmin(RecordAdmin):
    list_display = [column("Adjustment", str), "account", status_column, "asked_at", "by"]
    list_select_related = ["account", "by"]
    list_filter = [
        queue_filter("queue", {"waiting": status_queue("To approve", "waiting")}),
        "kind",
    ]
    search_fields = ["=account__ban", "reason"]
    ordering = ["-pk"]
    record_actions = [adjustments.Approve, adjustments.Reject]

    def blocks(self, request: HttpRequest, record: Adjustment) -> Iterable[Block]:
        yield Facts(
            record.get_kind_display(),
            [
                ("Status", status_badge(record)),
                ("Account", record.account),
                ("Amount", Money(record.cents)),
                ("Bill", record.bill),
                ("Asked", record.asked_at),
                ("Asked by", record.by),
                ("Decided", record.decided_at),
                ("Decided by", record.decided_by),
                (f"Why {record.status}", record.rejection),
            ],
        )
        yield Text("Reason", record.reason, half=True)


@admin.register(Deposit)
class DepositAdmin(RecordAdmin):
    list_display = [
        column("Deposit", str),
        "account",
        column("Carrier", lambda deposit: deposit.account.carrier.name),
        status_column,
        money_column("Received", "received_cents"),
        "due_date",
        "return_by_date",
    ]
    list_select_related = ["account__carrier"]
    list_filter = [
        queue_filter(
            "queue",
            {
                "requested": status_queue("Awaited", "requested"),
                "held": status_queue("Held", "held"),
                "due": ("Due back", due_back),
            },
        )
    ]
    search_fields = ["=account__ban", "account__carrier__name"]
    ordering = ["-pk"]
    list_actions = [on_an_account(deposits.RequestDeposit)]
    record_actions = [
        deposits.ReceiveDeposit,
        deposits.ReturnDeposit,
        deposits.ReverseReceipt,
        deposits.WithdrawRequest,
    ]
    downloads = [DEPOSIT_LETTER]

    def list_links(self, request: HttpRequest) -> Iterable[Button]:
        yield Button("Carriers that qualify", admin_url(Candidate))

    def blocks(self, request: HttpRequest, record: Deposit) -> Iterable[Block]:
        return pages.deposit_blocks(record)


@admin.register(Candidate)
class CandidateAdmin(RecordAdmin):
    list_display = [
        "account",
        column("Carrier", lambda c: c.account.carrier.name),
        "reason",
        "since_date",
    ]
    list_select_related = ["account__carrier"]
    ordering = ["since_date"]

    def links(self, request: HttpRequest, record: Candidate) -> Iterable[Button]:
        if request.user.has_perm(deposits.RequestDeposit.permission):
            yield Button("Request a deposit", admin_url(record.account, "deposit"), prominent=True)
        yield Button("Account", admin_url(record.account))

    def blocks(self, request: HttpRequest, record: Candidate) -> Iterable[Block]:
        return pages.history_blocks(record.account)


extend_admin(
    Account,
    actions=[
        adjustments.ManualCharge,
        adjustments.ManualCredit,
        adjustments.Waive,
        adjustments.Refund,
        adjustments.WriteOff,
        deposits.RequestDeposit,
    ],
    subpages=[Subpage("late-history", "Payment history", lambda _, a: pages.history_blocks(a))],
)
