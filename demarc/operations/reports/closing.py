"""Closing a month: its journal under the company's own account numbers, fixed for good."""

from collections import Counter
from datetime import date

from django.db import transaction
from django.db.models import Min, Sum

from demarc.accounts.models import Account, User
from demarc.billing.models import Book, Close, Entry, Kind, LedgerCode, Receipt
from demarc.billing.services import ledger
from demarc.core import clock, words
from demarc.core.blocks import Money, Row, Table, Total
from demarc.core.dates import DAY, add_months
from demarc.core.db import advisory_lock, total
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.operations.reports import receivables

JournalRow = tuple[str, str, str, int]


def books() -> dict[str, str]:
    """Demarc's accounts by key. Plain `revenue` stands for any kind that has no code of its own."""
    revenue = {ledger.book_for(kind): f"Revenue: {kind.label.lower()}" for kind in Kind}
    return {
        **revenue,
        "revenue": "Revenue: all other kinds",
        **{book.value: str(book.label) for book in Book},
    }


def open_month() -> tuple[date | None, date]:
    """The first and last day of what closes next. The first close takes in all before it."""
    if closed := Close.objects.order_by("last_date").last():
        return closed.last_date + DAY, add_months(closed.last_date + DAY, 1) - DAY
    own = Entry.objects.exclude(debit=Book.OPENING).exclude(credit=Book.OPENING)
    first = own.aggregate(day=Min("book_date"))["day"] or clock.today()
    return None, add_months(first, 1, on_day=1) - DAY


def journal(first: date | None, last: date) -> list[JournalRow]:
    """Each account's number, its book and jurisdiction, and its debits less its credits."""
    entries = Entry.objects.filter(book_date__range=(first or date.min, last))
    net: Counter[tuple[str, str]] = Counter()
    for debit, credit, jurisdiction, cents in entries.values_list(
        "debit", "credit", "jurisdiction"
    ).annotate(Sum("cents")):
        for book, sign in ((debit, 1), (credit, -1)):
            net[book, jurisdiction if book.startswith("revenue") else ""] += sign * int(cents)
    codes = {(code.book, code.jurisdiction): code.number for code in LedgerCode.objects.all()}

    def number(book: str, jurisdiction: str) -> str:
        keys = ((b, j) for b in (book, book.partition(":")[0]) for j in (jurisdiction, ""))
        return next((codes[key] for key in keys if key in codes), "")

    return sorted(
        (number(*key), books()[key[0]], key[1], cents) for key, cents in net.items() if cents
    )


def journal_table(last: date, rows: list[JournalRow]) -> Table:
    body: list[Row] = [
        [last, number or "Not set", name, jurisdiction, Money(max(cents, 0)), Money(max(-cents, 0))]
        for number, name, jurisdiction, cents in rows
    ]
    sums = [Money(sum(max(sign * row[3], 0) for row in rows)) for sign in (1, -1)]
    columns = ["Date", "Account", "Name", "Jurisdiction", ">Debit", ">Credit"]
    return Table(
        f"Journal for {last:%B %Y}", columns, [*body, Total([None, "Total", "", "", *sums])]
    )


@transaction.atomic
def close_month(*, last_date: date, by: User | None) -> Close:
    """Close the open month, which must end on `last_date`."""
    advisory_lock(ledger.CLOSE_LOCK)
    first, last = open_month()
    if last != last_date:
        raise Refusal(f"The month to close next is {last:%B %Y}.")
    if last >= clock.today():
        raise Refusal(f"{last:%B %Y} is not over.")
    unbilled = Account.objects.filter(next_bill_date__lte=last, closed_date=None)
    if waiting := unbilled.filter(parked_reason="").count():
        raise Refusal(
            f"{words.count(waiting, 'account')} await the nightly cycle for that month's bills."
        )
    rows = journal(first, last)
    if missing := sorted({name for number, name, _, _ in rows if not number}):
        raise Refusal(f"Give a general ledger account for: {'; '.join(missing)}.")
    if parked := unbilled.count():
        warn(
            f"The bills of {words.count(parked, 'parked account')} will be booked in a later month."
        )
    if cash := total(
        Receipt.objects.filter(status=Receipt.Status.WAITING, date__lte=last), "left_cents"
    ):
        warn(
            f"{dollars(cash)} of unapplied cash is not in the ledger, and will be booked when applied."
        )
    aging = [
        (str(account), carrier, figures)
        for account, carrier, figures in receivables.aging_rows(last)
    ]
    announce(
        Effect(
            f"{last:%B %Y} is closed, with debits and credits of {dollars(sum(max(r[3], 0) for r in rows))}."
        )
    )
    return Close.objects.create(last_date=last, journal=rows, aging=aging, by=by)
