"""Revenue by the month in which it was booked."""

from collections import Counter
from datetime import date

from django.db.models import Q, Sum

from demarc.billing.models import Bill, Entry, Kind, Line
from demarc.billing.services import ledger
from demarc.core import words
from demarc.core.blocks import Money, Row, Table, Total
from demarc.core.dates import DAY, add_months
from demarc.operations.reports.receivables import against_ledger

_REVENUE = [kind.value for kind in Kind if ledger.book_for(kind).startswith("revenue:")]


def figures(first: date, last: date) -> Counter[tuple[str, str, str, str]]:
    """Cents by month, jurisdiction, kind and element."""
    sums: Counter[tuple[str, str, str, str]] = Counter()
    booked = Bill.objects.filter(book_date__range=(first, last))
    for month in booked.dates("book_date", "month"):
        bills = booked.filter(book_date__range=(month, add_months(month, 1) - DAY))
        lines = Line.objects.filter(
            bill__in=bills, posted_earlier=False, kind__in=_REVENUE
        ).order_by()
        for jurisdiction, kind, element, cents in lines.values_list(
            "jurisdiction", "kind", "element"
        ).annotate(Sum("cents")):
            sums[f"{month:%Y-%m}", jurisdiction, kind, element] += int(cents)
    credits = Entry.objects.filter(book_date__range=(first, last), debit__startswith="revenue:")
    for entry in credits.exclude(key__startswith="bill:"):
        sums[f"{entry.book_date:%Y-%m}", entry.jurisdiction, entry.debit.partition(":")[2], ""] -= (
            entry.cents
        )
    return sums


def revenue(first: date, last: date) -> Table:
    sums = figures(first, last)
    rows: list[Row] = [
        [month, jurisdiction.title(), Kind(kind).label, words.label(element), Money(cents)]
        for (month, jurisdiction, kind, element), cents in sorted(sums.items())
        if cents
    ]
    rows.append(Total(["Total", "", "", "", Money(sums.total())]))
    booked = Entry.objects.filter(book_date__range=(first, last)).aggregate(
        earned=Sum("cents", filter=Q(credit__startswith="revenue:"), default=0),
        given=Sum("cents", filter=Q(debit__startswith="revenue:"), default=0),
    )
    note = against_ledger(sums.total(), int(booked["earned"] - booked["given"]))
    columns = ["Month", "Jurisdiction", "Kind", "Element", ">Amount"]
    return Table(f"Revenue booked {words.span(first, last)}", columns, rows, note=note)
