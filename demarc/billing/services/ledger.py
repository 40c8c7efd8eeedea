"""Posting to the ledger, and reading balances from it."""

from datetime import date

from django.db.models import Case, F, Q, QuerySet, Sum, When

from demarc.accounts.models import Account, User
from demarc.billing.models import Book, Close, Entry, Kind
from demarc.core.dates import DAY
from demarc.core.db import advisory_lock

CLOSE_LOCK = 7001
_NOT_REVENUE = {
    Kind.DISPUTE_INTEREST: Book.INTEREST,
    Kind.WRITE_OFF: Book.WRITE_OFFS,
    Kind.OPENING: Book.OPENING,
}


def book_for(kind: str) -> str:
    """The other side of the receivable for a kind of bill line."""
    return str(_NOT_REVENUE.get(Kind(kind), f"revenue:{kind}"))


def book_date(day: date) -> date:
    """The day itself or, if its month is closed, the first open day. No month closes meanwhile."""
    advisory_lock(CLOSE_LOCK, shared=True)
    closed = Close.objects.filter(last_date__gte=day).order_by("-last_date").first()
    return closed.last_date + DAY if closed else day


def post(
    account: Account,
    *,
    debit: str,
    credit: str,
    cents: int,
    day: date,
    key: str,
    memo: str,
    jurisdiction: str = "",
    by: User | None = None,
    booked: date | None = None,
) -> None:
    """Post an entry; a negative amount swaps its sides. `key` can be posted only once."""
    if not cents:
        return
    if cents < 0:
        debit, credit = credit, debit
    Entry.objects.create(
        account=account,
        date=day,
        book_date=booked or book_date(day),
        debit=debit,
        credit=credit,
        jurisdiction=jurisdiction,
        cents=abs(cents),
        key=key,
        memo=memo[:200],
        by=by,
    )


def net(book: str, only: Q | None = None) -> Sum:
    """Debits less credits, as an aggregate."""
    signed = Case(When(debit=book, then=F("cents")), When(credit=book, then=-F("cents")))
    return Sum(signed, filter=only, default=0)


def balance(entries: QuerySet[Entry], book: str = Book.RECEIVABLE) -> int:
    return int(entries.aggregate(total=net(book))["total"])
