"""Posting to the ledger, and reading balances from it."""

from datetime import date

from django.db.models import Case, F, Q, QuerySet, Sum, When

from demarc.accounts.models import Account, User
from demarc.billing.models import Book, Entry, Kind

_NOT_REVENUE = {
    Kind.DISPUTE_INTEREST: Book.INTEREST,
    Kind.WRITE_OFF: Book.WRITE_OFFS,
    Kind.OPENING: Book.OPENING,
    Kind.TRANSFER: Book.TRANSFERS,
}


def book_for(kind: str) -> str:
    """The other side of the receivable for a kind of bill line."""
    return str(_NOT_REVENUE.get(Kind(kind), f"revenue:{kind}"))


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
) -> None:
    """Post an entry; a negative amount swaps its sides. `key` can be posted only once."""
    if not cents:
        return
    if cents < 0:
        debit, credit = credit, debit
    Entry.objects.create(
        account=account,
        date=day,
        book_date=day,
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
