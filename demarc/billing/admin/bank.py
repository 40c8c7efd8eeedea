from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest

from demarc.billing import pages
from demarc.billing.actions import bank
from demarc.billing.importers import Payments
from demarc.billing.models import Receipt
from demarc.core.blocks import Block
from demarc.core.ui.admin import RecordAdmin
from demarc.core.ui.importing import import_action
from demarc.core.ui.lists import column, money_column, queue_filter, status_column, status_queue


@admin.register(Receipt)
class ReceiptAdmin(RecordAdmin):
    list_display = [
        column("Transaction", str),
        "date",
        "payer",
        "reference",
        money_column("Unapplied", "left_cents"),
        status_column,
        "note",
    ]
    list_filter = [
        queue_filter(
            "queue",
            {
                "waiting": status_queue("Unapplied", "waiting"),
                "aside": status_queue("Set aside", "set_aside"),
            },
        )
    ]
    search_fields = ["payer", "reference", "text", "file_name"]
    ordering = ["-status", "-date"]
    list_actions = [bank.ImportBankFile, import_action(Payments)]
    record_actions = [bank.Apply, bank.ApplyToDeposit, bank.Reverse, bank.SetAside, bank.Reopen]

    def blocks(self, request: HttpRequest, record: Receipt) -> Iterable[Block]:
        yield bank.receipt_facts(record)
        yield pages.payments_table(record.payments.all())
