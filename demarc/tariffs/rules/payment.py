"""When a bill is due, and what paying late costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from demarc.core import words
from demarc.core.dates import add_days, started_months
from demarc.core.money import dollars, number, price, to_cents
from demarc.tariffs.rules.base import Days, Figure, Priced, Rule, Strict, Value, Values
from demarc.tariffs.rules.calendar import MONDAY, SUNDAY, Calendar
from demarc.tariffs.rules.meet_point import Blocking


class Billing(Rule):
    part_period_clause: str = ""
    government_in_arrears: bool = False
    elements_in_arrears: tuple[str, ...] = ()


class Due(Rule):
    days: Days
    or_next_bill_date: bool = True
    off_days: Literal["stay", "after", "before_or_after"] = "stay"

    def date_for(self, bill_date: date, next_bill_date: date, calendar: Calendar) -> date:
        due = add_days(bill_date, self.days)
        if self.or_next_bill_date:
            due = min(due, next_bill_date)
        if self.off_days == "stay" or calendar.is_business_day(due):
            return due
        after = self.off_days == "after" or due.weekday() in (SUNDAY, MONDAY)
        return calendar.add_business_days(due, 1 if after else -1)


@dataclass(frozen=True)
class Overdue:
    """An amount that bears interest from the day after `since` through `until`."""

    cents: int
    since: date
    until: date


class Interest(Rule):
    """`simple` and `compound` take a daily rate; `monthly` takes a yearly one."""

    kind: Literal["simple", "compound", "monthly"]
    rate: Value
    rate_cap: Value | None = None
    whole_months: bool = False

    def on(self, parts: Sequence[Overdue], values: Values) -> Priced:
        """The interest on all the parts, rounded once."""
        parts = [part for part in parts if part.cents and part.until > part.since]
        if not parts:
            return Priced(0, self.clause, "")
        rate, cap = values.need(self.rate), values.get(self.rate_cap)
        total, steps = Fraction(0), []
        for part in parts:
            factor, sum_text = self._factor(part, rate if cap is None else min(rate, cap))
            total += Fraction(part.cents, 100) * factor
            days = words.span(add_days(part.since, 1), part.until)
            steps.append(f"{dollars(part.cents)} × {sum_text} ({days})")
        return Priced(to_cents(total), self.clause, " + ".join(steps))

    def _factor(self, part: Overdue, rate: Decimal) -> tuple[Fraction, str]:
        if self.kind == "monthly":
            months = started_months(part.since, part.until)
            return Fraction(rate) * months / 12, f"{rate:f} ÷ 12 × {words.count(months, 'month')}"
        days = (part.until - part.since).days
        if self.whole_months:
            days = -(-days // 30) * 30
        if self.kind == "simple":
            return Fraction(rate) * days, f"{rate:f} × {words.count(days, 'day')}"
        return (1 + Fraction(rate)) ** days - 1, f"((1 + {rate:f})^{days} − 1)"


class Assessment(Rule):
    percent: Figure
    products: tuple[str, ...]

    def on(self, cents: int) -> Priced:
        amount = Fraction(cents, 100) * Fraction(self.percent) / 100
        return Priced(to_cents(amount), self.clause, f"{dollars(cents)} × {number(self.percent)}%")


class DailyRates(Rule):
    days: Days = 30

    def charge(self, *, seconds: int, daily: Decimal, monthly: Decimal) -> Priced:
        """Each started 24 hours, up to the monthly rate; then a thirtieth of it a day."""
        days = max(1, -(-seconds // 86_400))
        first, further = min(days, self.days), max(0, days - self.days)
        amount = Fraction(min(daily * first, monthly))
        working = f"{words.count(first, 'day')} × {price(daily)}"
        if daily * first > monthly:
            working += f", held to the monthly rate of {price(monthly)}"
        if further:
            amount += Fraction(monthly) * further / 30
            working += f", + {price(monthly)} × {words.count(further, 'further day')} ÷ 30"
        return Priced(to_cents(amount), self.clause, working)


class Payment(Strict):
    billing: Billing
    due: Due
    late_charge: Interest
    assessment: Assessment | None = None
    daily_rates: DailyRates | None = None
    shared_use: Rule | None = None
    advance_payment: Rule | None = None
    blocking: Blocking | None = None
