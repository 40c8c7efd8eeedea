"""Aging, deposits and disputes, as of any day."""

from collections import Counter, defaultdict
from datetime import date

from django.db.models import Q, Sum

from demarc.accounts.models import Account
from demarc.billing.models import Application, Book, Deposit, Entry, Hold, Item, Payment
from demarc.billing.services import balances, deposits, ledger
from demarc.core import words
from demarc.core.blocks import Cell, Money, Row, Table, Total
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.disputes.models import Claim

AGING = (*balances.AGES, "Disputed", "Credits")


def against_ledger(found: int, booked: int) -> str:
    if found == booked:
        return f"The ledger agrees: {dollars(booked)}."
    return f"The ledger has {dollars(booked)}, which does not agree. Run check_books."


def aging_figures(day: date) -> dict[int, list[int]]:
    """For each account, cents under each of AGING. What was applied later is added back."""
    later = Application.objects.filter(date__gt=day).order_by()
    back: Counter[int] = Counter(dict(later.values_list("debt").annotate(Sum("cents"))))
    back.subtract(dict(later.values_list("credit").annotate(Sum("cents"))))
    open_then = Q(closed_date=None) | Q(closed_date__gt=day)
    held = dict(
        Hold.objects.filter(open_then, opened_date__lte=day)
        .order_by()
        .values_list("item")
        .annotate(Sum("cents"))
    )
    touched = ~Q(open_cents=0) | Q(pk__in=later.values("debt")) | Q(pk__in=later.values("credit"))
    figures: dict[int, list[int]] = defaultdict(lambda: [0] * len(AGING))
    for item in Item.objects.filter(touched, date__lte=day).iterator():
        row, cents = figures[item.account_id], item.open_cents + int(back[item.pk])
        disputed = min(max(cents, 0), int(held.get(item.pk, 0)))
        row[-2] += disputed
        row[-1 if cents < 0 else balances.age_of((day - (item.due_date or item.date)).days)] += (
            cents - disputed
        )
    # A payment that bounced later pays no bill, but the ledger still had it on that day.
    for payment in Payment.objects.filter(received_date__lte=day, returned_date__gt=day):
        figures[payment.account_id][-1] -= payment.cents
    return {account: row for account, row in figures.items() if any(row)}


def aging_table(title: str, rows: list[tuple[Cell, str, list[int]]], note: str) -> Table:
    def cells(figures: list[int]) -> list[Cell]:
        return [Money(cents) for cents in (*figures, sum(figures))]

    totals = [sum(row[2][at] for row in rows) for at in range(len(AGING))]
    body: list[Row] = [[account, carrier, *cells(figures)] for account, carrier, figures in rows]
    columns = ["BAN", "Carrier", *(f">{name}" for name in (*AGING, "Total"))]
    return Table(title, columns, [*body, Total(["Total", "", *cells(totals)])], note=note)


def aging_rows(day: date) -> list[tuple[Cell, str, list[int]]]:
    figures = aging_figures(day)
    return [
        (a, a.carrier.name, figures[a.pk])
        for a in Account.objects.select_related("carrier")
        if a.pk in figures
    ]


def aging(day: date) -> Table:
    rows = aging_rows(day)
    note = against_ledger(
        sum(sum(row[2]) for row in rows), ledger.balance(Entry.objects.filter(date__lte=day))
    )
    return aging_table(f"Aging as of {words.day(day)}", rows, note)


def deposits_held(day: date) -> Table:
    rows: list[Row] = []
    held = interest = 0
    live = Deposit.objects.filter(Q(returned_date=None) | Q(returned_date__gt=day))
    for deposit in live.select_related("account__carrier", "account__tariff").prefetch_related(
        "receipts"
    ):
        if cents := sum(receipt.cents for receipt in deposit.receipts_standing(day)):
            try:
                earned = deposits.accrued_interest(deposit, day)
                interest += earned.cents
                worked: list[Cell] = [earned.working, Money(cents), Money(earned.cents)]
            except Refusal as refusal:
                worked = [str(refusal), Money(cents), None]
            held += cents
            rows.append([deposit.account, deposit.account.carrier.name, *worked])
    rows.append(Total(["Total", "", "", Money(held), Money(interest)]))
    note = against_ledger(held, -ledger.balance(Entry.objects.filter(date__lte=day), Book.DEPOSITS))
    columns = ["BAN", "Carrier", "Working", ">Held", ">Accrued interest"]
    return Table(
        f"Deposits held on {words.day(day)}",
        columns,
        rows,
        note=f"{note} Interest is booked on return.",
    )


def disputes(day: date) -> Table:
    ages = ("Open 0–30 days", "Open 31–60 days", "Open 61–90 days", "Open over 90 days")
    sums = {name: [0, 0, 0] for name in (*ages, *Claim.Status.labels[2:])}
    for claim in Claim.objects.filter(received_date__lte=day).defer("grounds", "decision"):
        decided = claim.decided_date is not None and claim.decided_date <= day
        age = ages[max(0, balances.age_of((day - claim.received_date).days) - 1)]
        row = sums[claim.get_status_display() if decided else age]
        row[:] = row[0] + 1, row[1] + claim.cents, row[2] + claim.upheld_cents * decided
    count, claimed, upheld = (sum(row[at] for row in sums.values()) for at in range(3))
    rows: list[Row] = [[name, row[0], Money(row[1]), Money(row[2])] for name, row in sums.items()]
    rows.append(Total(["Total", count, Money(claimed), Money(upheld)]))
    note = against_ledger(
        upheld, ledger.balance(Entry.objects.filter(date__lte=day), "revenue:dispute_credit")
    )
    return Table(
        f"Disputes as of {words.day(day)}",
        ["Age or outcome", ">Claims", ">Claimed", ">Upheld"],
        rows,
        note=note,
    )
