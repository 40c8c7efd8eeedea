"""The portal's home, and the pages that differ from the admin's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from demarc.accounts.models import Account, Company
from demarc.billing import pages as billing
from demarc.billing.models import Bill, Deposit, Item
from demarc.billing.services import balances
from demarc.core import clock, words
from demarc.core.blocks import (
    Badge,
    Block,
    Facts,
    Link,
    Money,
    Noted,
    Row,
    Table,
    Text,
    Tile,
    Tiles,
    state_badge,
    status_badge,
)
from demarc.core.db import total
from demarc.core.money import dollars
from demarc.disputes import documents as dispute_documents
from demarc.disputes import pages as disputes
from demarc.disputes.models import Claim, Message
from demarc.notices.models import Notice
from demarc.notices.pages import banner
from demarc.orders.models import Order
from demarc.portal.links import url_of
from demarc.usage.services.reports import reports_due

_MOST = 50


def home_blocks(user: Any) -> Iterator[Block]:
    accounts, today = user.visible(Account), clock.today()
    for notice in (
        user.visible(Notice).filter(status__in=Notice.LIVE).select_related("account__tariff")
    ):
        yield banner(notice, url_of(notice))
    items = Item.objects.filter(account__in=accounts)
    debts = balances.debts_in(items)
    late = sum(debt.undisputed for debt in balances.past_due(debts, today))
    coming = [d for d in debts if d.undisputed and d.item.due_date and d.item.due_date >= today]
    soonest = min((debt.item.due_date for debt in coming if debt.item.due_date), default=None)
    next_due = sum(debt.undisputed for debt in coming if debt.item.due_date == soonest)
    yield Tiles(
        [
            Tile("Balance", Money(total(items.exclude(open_cents=0), "open_cents"))),
            Tile("Past due", Money(late), tone="bad" if late else "plain"),
            Tile("Due next", Money(next_due), f"By {words.day(soonest)}" if soonest else ""),
            Tile("In dispute", Money(sum(debt.disputed for debt in debts))),
        ]
    )
    yield Table("Waiting for you", ["What", "By"], list(_to_do(user)), empty="Nothing.")
    rows = [
        [
            Noted(d.item.bill, d.item.bill.facts.get("ban", "") if d.item.bill else d.item.label),
            d.item.due_date,
            Badge("Disputed", "warn")
            if not d.undisputed
            else billing.bill_badge(d.item.bill, today)
            if d.item.bill
            else "",
            Money(d.item.open_cents),
        ]
        for d in debts[:_MOST]
    ]
    yield Table(
        "Open bills", ["Bill", "Due", "Status", ">Open"], rows, "Nothing is owed.", half=True
    )
    yield Text("Where to pay", Company.get().remittance, half=True)


def _to_do(user: Any) -> Iterator[Row]:
    for order in user.visible(Order).filter(status=Order.Status.INCOMPLETE)[:_MOST]:
        yield [Noted(order, order.question), None]
    for order in user.visible(Order).filter(status=Order.Status.CONFIRMED, not_ready=True)[:_MOST]:
        bills = order.day_31 == Order.Day31.START_BILLING
        otherwise = f" Otherwise {'billing starts' if bills else 'it is cancelled'} on day 31."
        text = "Tell us when you are ready." + otherwise * bool(order.day_31_date)
        yield [Noted(order, text), order.day_31_date]
    for order in user.visible(Order).exclude(writing_due_date=None)[:_MOST]:
        yield [Noted(order, "Confirm your cancellation in writing."), order.writing_due_date]
    for claim in user.visible(Claim).filter(status__in=Claim.PENDING, documents_date=None)[:_MOST]:
        yield [
            Noted(claim, "Its details or documents are still to come."),
            claim.documents_due_date,
        ]
    for deposit in user.visible(Deposit).filter(status=Deposit.Status.REQUESTED):
        yield [
            Noted(deposit, f"{dollars(deposit.unpaid_cents)} of it is unpaid."),
            deposit.due_date,
        ]
    for account, due, _ in reports_due(user.visible(Account)):
        view = "factor" if user.has_perm("usage.report_factor") else "usage"
        yield [
            Noted(
                Link(f"PIU report for {account}", url_of(account, view)),
                "Until it comes, the last one stands.",
            ),
            due,
        ]


def account_blocks(request: Any, account: Account) -> Iterator[Block]:
    debts = balances.debts(account)
    yield Facts(
        "Account",
        [
            ("Standing", state_badge(account.standing, account.get_standing_display())),
            ("Balance", Money(balances.balance(account))),
            ("Tariff", account.tariff.name),
            ("Next bill", None if account.closed_date else account.next_bill_date),
        ],
    )
    deposits: list[Row] = [[deposit, status_badge(deposit)] for deposit in account.deposits.all()]
    yield Table("Deposits", ["Deposit", "Status"], deposits, empty="We hold none.", half=True)
    yield billing.aging_table(debts, account.today)
    yield billing.bills_table(
        account.bills.select_related("item").order_by("-date")[:12], account.today, debts
    )


def bill_blocks(request: Any, bill: Bill) -> Iterator[Block]:
    yield from billing.bill_blocks(request, bill, url_of(bill, "calls"))
    yield disputes.claims_table(bill.claims.select_related("bill"))


def claim_blocks(request: Any, claim: Claim) -> Iterator[Block]:
    yield from disputes.claim_blocks(claim)
    yield dispute_documents.lines_table(claim)
    thread = request.user.visible(Message).filter(claim=claim).select_related("by")
    yield disputes.thread_table(
        "Messages", thread.prefetch_related("attachments"), partial(url_of, view="file")
    )
