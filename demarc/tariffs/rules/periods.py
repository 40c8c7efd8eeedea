"""Bill dates, and what a monthly price comes to in one bill period.

A period's charge is made of pieces, each a line of its own: the month, a part of it, a true-up
where the price moved, and the unused days after a disconnect. Pieces depend on the facts alone,
never on what was billed, so the bill run can work them out again and bill any difference.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from demarc.core.dates import DAY, add_months
from demarc.core.money import dollars, price, to_cents
from demarc.core.words import count


class Period(NamedTuple):
    """From one bill date up to, not including, the next."""

    start: date
    end: date


def bill_date_on_or_after(day: date, bill_day: int) -> date:
    this_month = add_months(day, 0, on_day=bill_day)
    return this_month if this_month >= day else add_months(day, 1, on_day=bill_day)


def period_of(day: date, bill_day: int) -> Period:
    end = bill_date_on_or_after(day + DAY, bill_day)
    return Period(add_months(end, -1, on_day=bill_day), end)


def periods(first: date, last: date, bill_day: int) -> Iterator[Period]:
    """The periods that hold any day from first through last."""
    period = period_of(first, bill_day)
    while period.start <= last:
        yield period
        period = period_of(period.end, bill_day)


@dataclass(frozen=True)
class Monthly:
    """A price for one month, in force from a day."""

    since: date
    amount: Fraction
    working: str
    clause: str = ""


class Piece(NamedTuple):
    tag: str
    first: date
    last: date
    cents: int
    working: str
    clause: str
    billable: date


def pieces(
    period: Period, start: date, end: date | None, prices: Sequence[Monthly], *, arrears: bool
) -> Iterator[Piece]:
    """`prices` has the price on the first day in service in the period, then each change in it."""
    first, stop = max(start, period.start), min(end or period.end, period.end)
    if first >= stop:
        return

    def part(tag: str, since: date, until: date, amount: Fraction, text: str, at: str) -> Piece:
        days = min((until - since).days, 30)
        working = f"{text} × {count(days, 'day')} ÷ 30"
        cents = to_cents(amount * days / 30)
        return Piece(tag, since, until - DAY, cents, working, at, period.end)

    if first > period.start or (arrears and stop < period.end):
        stops = [change.since for change in prices[1:]] + [stop]
        for now, until in zip(prices, stops, strict=True):
            since = max(now.since, first)
            yield part(f"part:{since}", since, until, now.amount, now.working, now.clause)
        return

    base = prices[0]
    billable = period.end if arrears else period.start
    working = f"{base.working} × 1 month"
    cents = to_cents(base.amount)
    yield Piece("month", first, period.end - DAY, cents, working, base.clause, billable)
    for before, now in pairwise(prices):
        text = f"({price(now.amount)} − {price(before.amount)})"
        change = now.amount - before.amount
        yield part(f"change:{now.since}", now.since, stop, change, text, now.clause)
    if stop < period.end:
        billed = Fraction(cents, 100)
        yield part("unused", stop, period.end, -billed, f"−{dollars(cents)}", "")


def thirtieths_billed(start: date, end: date, bill_day: int, *, arrears: bool) -> int:
    """How many thirtieths of a month the bills charge, in all, for service between two days."""
    a_cent_each = [Monthly(start, Fraction(30, 100), "", "")]
    return sum(
        piece.cents
        for period in periods(start, end, bill_day)
        for piece in pieces(period, start, end, a_cent_each, arrears=arrears)
    )
