"""The one page that answers a carrier's call."""

from collections.abc import Iterator
from dataclasses import replace

from django.db.models import Model
from django.http import HttpRequest

from demarc.accounts import pages as accounts
from demarc.accounts.admin.accounts import standing
from demarc.accounts.models import Account, Activity, Circuit
from demarc.billing import pages as billing
from demarc.billing.models import Bill, Payment
from demarc.billing.services import balances
from demarc.core.blocks import (
    Block,
    Callout,
    Facts,
    Link,
    Money,
    Noted,
    Row,
    Table,
    Tile,
    Tiles,
    status_badge,
)
from demarc.core.ui.admin import admin_url, extend_admin
from demarc.disputes.models import Claim
from demarc.disputes.pages import claims_table
from demarc.notices import pages as notices
from demarc.notices.models import Notice
from demarc.orders.models import Order
from demarc.orders.pages import orders_table

_SHOWN = 6


def _blocks(request: HttpRequest, account: Account) -> Iterator[Block]:
    def more(table: Table, model: type[Model]) -> Table:
        return replace(table, more=Link("All", admin_url(model, account=account.pk)))

    today, debts = account.today, balances.debts(account)
    if account.parked_reason:
        yield Callout(f"This account's bill is parked. {account.parked_reason}", "bad")
    recent = list(account.notices.order_by("-pk")[:_SHOWN])
    yield from (notices.banner(n, admin_url(n)) for n in recent if n.status in Notice.LIVE)
    late = sum(debt.undisputed for debt in balances.past_due(debts, today))
    deposits = list(account.deposits.order_by("-pk"))
    preview = "" if account.closed_date else admin_url(account, "preview")
    yield Tiles(
        [
            Tile("Balance", Money(balances.balance(account))),
            Tile("Past due, undisputed", Money(late), tone="bad" if late else "plain"),
            Tile("Deposit held", Money(sum(deposit.held_cents for deposit in deposits))),
            Tile(
                "Next bill",
                account.next_bill_date if preview else "None",
                "Preview" * bool(preview),
                preview,
            ),
        ]
    )
    yield Facts(
        "Account",
        [
            ("Standing", standing(account)),
            ("Carrier", Noted(account.carrier, f"ACNA {account.carrier.acna}")),
            ("Tariff", account.tariff),
            ("Companion tariff", account.companion),
            ("Bills", f"On day {account.bill_day}, {account.get_delivery_display().lower()}"),
            ("Federal government", account.government or None),
        ],
    )
    contacts = account.carrier.contacts.select_related("account")
    yield accounts.contacts_table(c for c in contacts if c.account_id in (None, account.pk))
    yield billing.aging_table(debts, today)
    bills = account.bills.select_related("item").order_by("-date")[:_SHOWN]
    yield more(billing.bills_table(bills, today, debts), Bill)
    yield more(
        billing.payments_table(account.payments.order_by("-received_date")[:_SHOWN]), Payment
    )
    yield more(orders_table(account.orders.order_by("-pk")[:_SHOWN]), Order)
    live = account.circuits.filter(end_date=None)
    rows: list[Row] = [[circuit, circuit.kind.name] for circuit in live[:_SHOWN]]
    title = f"Circuits in service: {live.count():,}"
    yield more(Table(title, ["Circuit", "Product"], rows, empty="None.", half=True), Circuit)
    sent: list[Row] = [
        [Noted(n, n.get_reason_display()), notices.badge(n), Money(n.cents)] for n in recent
    ]
    yield more(Table("Notices", ["Notice", "Status", ">Amount"], sent, "None.", half=True), Notice)
    claims = account.claims.select_related("bill").order_by("-pk")[:_SHOWN]
    yield more(claims_table(claims), Claim)
    yield Table(
        "Deposits", ["Deposit", "Status"], [[d, status_badge(d)] for d in deposits], half=True
    )
    waiting: list[Row] = [
        [Noted(c.description, c.working), c.date, Money(c.cents)]
        for c in account.charges.filter(bill=None)[:50]
    ]
    yield Table("Waiting for the next bill", ["Item", "Day", ">Amount"], waiting)
    latest = account.activities.select_related("by").order_by("-pk")[:12]
    timeline: list[Row] = [[a.at, a.text, str(a.by or "Demarc")] for a in latest]
    yield more(Table("Timeline", ["When", "What", "By"], timeline, "Nothing yet."), Activity)


extend_admin(Account, panels=_blocks)
