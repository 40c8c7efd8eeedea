from collections.abc import Iterable

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest

from demarc.accounts.actions import on_an_account
from demarc.accounts.models import Account, Circuit
from demarc.billing import pages, statements
from demarc.billing.actions import bills, payments
from demarc.billing.downloads import BILL_FILES, STATEMENT
from demarc.billing.models import Bill, Entry, Payment
from demarc.billing.services import delivery
from demarc.core import clock
from demarc.core.blocks import Badge, Block, Callout, Facts, Link, Money, Table
from demarc.core.ui.admin import RecordAdmin, admin_url, extend_admin
from demarc.core.ui.lists import column, money_column, queue_filter
from demarc.core.ui.offers import Button, Subpage


@admin.register(Bill)
class BillAdmin(RecordAdmin):
    list_display = [
        "number",
        "account",
        column("Carrier", lambda bill: bill.account.carrier.name),
        "date",
        "due_date",
        column("Status", lambda bill: pages.bill_badge(bill, clock.today())),
        money_column("New charges", "charges_cents"),
        column("Open", lambda bill: Money(bill.item.open_cents)),
    ]
    list_select_related = ["account__carrier", "item"]
    list_filter = [
        queue_filter(
            "queue",
            {
                "unsent": ("To post", delivery.unsent),
                "open": ("Open", lambda rows: rows.filter(item__open_cents__gt=0)),
                "late": (
                    "Past due",
                    lambda rows: rows.filter(item__open_cents__gt=0, due_date__lt=clock.today()),
                ),
            },
        )
    ]
    search_fields = ["=number", "=account__ban", "account__carrier__name"]
    ordering = ["-date", "-pk"]
    record_actions = [bills.MailBill, bills.MarkPosted]
    downloads = BILL_FILES

    def heading(self, record: Bill) -> str:
        return f"Bill {record} · {record.facts['bill_to'].splitlines()[0]}"

    def links(self, request: HttpRequest, record: Bill) -> Iterable[Button]:
        yield Button("Account", admin_url(record.account))
        if record.item.open_cents > 0 and request.user.has_perm(payments.RecordPayment.permission):
            yield Button("Record a payment", admin_url(record.account, "pay", bill=record.pk))

    def blocks(self, request: HttpRequest, record: Bill) -> Iterable[Block]:
        zone = record.account.tariff.time_zone
        rows = list(record.deliveries.select_related("mail", "by").defer("mail__attachment"))
        if not rows and not record.moved_in:
            yield Callout(
                "This bill has not been sent. Post it and mark it so, or email it.", "warn"
            )
        if rows and not (settings.DEMARC_MAIL_ENABLED or delivery.sent_date(record, zone)):
            text = "No mail server is set, so this bill has not gone. Set EMAIL_URL, or post it."
            yield Callout(text, "warn")
        yield from pages.bill_blocks(request, record, admin_url(record, "calls"))
        sent = [[str(d), d.sent_date(zone) or Badge("In the outbox", "warn"), d.by] for d in rows]
        yield Table("Sent", ["How", "Day", "By"], sent, half=True)
        revision = Link(str(record.revision), admin_url(record.revision, on=record.date))
        yield Facts("Issue", [("Issued", record.issued_at), ("Priced by", revision)])


@admin.register(Payment)
class PaymentAdmin(RecordAdmin):
    list_display = [
        column("Payment", str),
        "account",
        column("Carrier", lambda payment: payment.account.carrier.name),
        "received_date",
        "method",
        money_column("Amount", "cents"),
        "returned_date",
    ]
    list_select_related = ["account__carrier"]
    search_fields = ["reference", "=account__ban", "account__carrier__name"]
    ordering = ["-received_date", "-pk"]
    list_actions = [on_an_account(payments.RecordPayment)]
    record_actions = [payments.RedirectPayment, payments.ReturnPayment]

    def blocks(self, request: HttpRequest, record: Payment) -> Iterable[Block]:
        yield from pages.payment_blocks(record)
        yield Facts("Entry", [("Recorded", record.recorded_at), ("By", record.by)])


@admin.register(Entry)
class EntryAdmin(RecordAdmin):
    list_display = ["memo", "account", "date", "debit", "credit", money_column("Amount", "cents")]
    list_select_related = ["account"]
    search_fields = ["=account__ban"]
    ordering = ["-pk"]

    def blocks(self, request: HttpRequest, record: Entry) -> Iterable[Block]:
        yield Facts(
            "Entry",
            [
                ("Account", record.account),
                ("Debit", record.debit),
                ("Credit", record.credit),
                ("Amount", Money(record.cents)),
                ("Jurisdiction", record.jurisdiction),
                ("Counts from", record.date),
                ("Booked on", record.book_date),
                ("Recorded", record.recorded_at),
                ("By", record.by),
            ],
        )


extend_admin(
    Account,
    actions=[
        payments.RecordPayment,
        bills.BillNow,
        bills.ChargeFiledRate,
        bills.WithdrawCharge,
        bills.CloseAccount,
        bills.ReopenAccount,
    ],
    downloads=[STATEMENT],
    subpages=[
        Subpage(
            "statement",
            "Statement",
            lambda request, a: statements.statement_blocks(
                request, a, admin_url(a, STATEMENT.slug)
            ),
        ),
        Subpage(
            "preview", "Preview the next bill", pages.preview_blocks, lambda a: not a.closed_date
        ),
    ],
)
extend_admin(
    Circuit, actions=[bills.BillDailyUse], panels=lambda _, circuit: [pages.uses_table(circuit)]
)
