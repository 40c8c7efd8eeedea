"""Who may be asked for a deposit, how much, and the interest that it earns."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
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

    def on(self, parts: Sequence[tuple[int, int]], values: Values) -> Priced:
        """Simple interest on parts given as (cents, days held), rounded once."""
        earning = [(cents, days) for cents, days in parts if days >= max(self.least_days, 1)]
        if not earning:
            return Priced(0, self.clause, f"held under {count(max(self.least_days, 1), 'day')}")
        rate = values.need(self.rate)
        year, per = (365, " ÷ 365") if self.per == "year" else (1, "")
        amount = sum(Fraction(cents * days, 100 * year) for cents, days in earning) * Fraction(rate)
        steps = (f"{dollars(c)} × {rate:f} × {count(days, 'day')}{per}" for c, days in earning)
        return Priced(to_cents(amount), self.clause, " + ".join(steps))


class Return(Rule):
    after_prompt_months: Days
    within_business_days: Days = 0


class Deposits(Strict):
    request: Request
    interest: DepositInterest
    late_history: LateHistory | None = None
    second_notice: Length | None = None
    returned: Return | None = None
