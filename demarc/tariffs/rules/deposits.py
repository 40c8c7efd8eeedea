"""Who may be asked for a deposit, how much, and the interest that it earns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from demarc.core.money import dollars, to_cents
from demarc.core.words import count
from demarc.tariffs.rules.base import Days, Percent, Priced, Rule, Strict, Value, Values
from demarc.tariffs.rules.notices import Length


class Request(Rule):
    of: Literal["anyone", "late_or_no_credit"]
    months: Days
    spares_clean_successor: bool = False
    pay_within_business_days: Days | None = None
    overnight: bool = False


@dataclass(frozen=True)
class Month:
    """One month's bills over all of a carrier's accounts, and how much of them came late."""

    first: date
    billed: int
    late: int


class LateHistory(Rule):
    months: Days
    occasions: Days
    business_days: Days
    percent: Percent

    def is_occasion(self, month: Month) -> bool:
        return month.late > 0 and month.late * 100 >= month.billed * self.percent

    def is_met(self, months: Sequence[Month]) -> bool:
        return sum(map(self.is_occasion, months)) >= self.occasions


class DepositInterest(Rule):
    rate: Value
    per: Literal["day", "year"]
    least_days: Days = 0

    def on(
        self,
        parts: Sequence[tuple[int, date]],
        until: date,
        values_on: Callable[[date], Values],
        changes: Sequence[date] = (),
    ) -> Priced:
        """Simple interest on parts given as (cents, day received), rounded once.

        `changes` are the days on which the rate has a new value. The first value also serves for
        any days before it.
        """
        least = max(self.least_days, 1)
        year, per = (365, " ÷ 365") if self.per == "year" else (1, "")
        amount, steps = Fraction(0), []
        for cents, received in parts:
            if (until - received).days < least:
                continue
            cuts = [received, *(day for day in changes[1:] if received < day < until), until]
            for since, stop in pairwise(cuts):
                rate, days = (
                    values_on(max(since, min(changes, default=since))).need(self.rate),
                    (stop - since).days,
                )
                amount += Fraction(cents * days, 100 * year) * Fraction(rate)
                steps.append(f"{dollars(cents)} × {rate:f} × {count(days, 'day')}{per}")
        working = " + ".join(steps) or f"held under {count(least, 'day')}"
        return Priced(to_cents(amount), self.clause, working)


class Return(Rule):
    after_prompt_months: Days
    within_business_days: Days = 0


class Deposits(Strict):
    request: Request
    interest: DepositInterest
    late_history: LateHistory | None = None
    second_notice: Length | None = None
    returned: Return | None = None
