"""Minimum periods and term plans: what leaving early costs."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Literal

from demarc.core.dates import add_months, months_and_days, started_months
from demarc.core.money import dollars, price, to_cents
from demarc.core.words import count
from demarc.tariffs.rules.base import Count, Day, Days, Percent, Priced, Rule, Strict, Value
from demarc.tariffs.rules.products import Product


def months_left(start: date, end: date) -> tuple[Fraction, str]:
    """Whole months + days ÷ 30, as a number and in words."""
    months, days = months_and_days(start, end)
    if not days:
        return Fraction(months), count(months, "month")
    text = f"{count(days, 'day')} ÷ 30"
    return months + Fraction(days, 30), f"({count(months, 'month')} + {text})" if months else text


class Minimum(Rule):
    months: Days
    products: tuple[str, ...] = ()
    on_plan: bool = False
    charge: Literal["rest", "rest_or_cost", "made_up"] = "rest"

    def end(self, start: date) -> date:
        return add_months(start, self.months)

    def for_ending(
        self,
        *,
        start: date,
        end: date,
        monthly: Fraction,
        billed: int,
        unrecovered: int | None = None,
    ) -> Priced:
        """`billed` is the thirtieths of a month that the service itself is charged.

        `unrecovered` is unrecoverable cost less salvage, in cents, where staff know it.
        """
        if self.charge == "made_up":
            days = max(30 * self.months - billed, 0)
            whole = f"to make up a {self.months}-month minimum"
            working = f"{price(monthly)} × {count(days, 'day')} ÷ 30, {whole}"
            return Priced(to_cents(monthly * days / 30), self.clause, working)
        months, text = months_left(end, self.end(start))
        cents = to_cents(monthly * months)
        working = f"{price(monthly)} × {text} left of a {self.months}-month minimum"
        may_be_less = self.charge == "rest_or_cost" and self.months > 1
        if may_be_less and unrecovered is not None and unrecovered < cents:
            working = (
                f"unrecoverable cost less salvage, being less than {working} = {dollars(cents)}"
            )
            cents = unrecovered
        return Priced(cents, self.clause, working)


class MinimumPeriods(Strict):
    standard: Minimum
    # The first that names the product applies.
    periods: tuple[Minimum, ...] = ()

    def of(self, product: Product, *, on_plan: bool) -> Minimum:
        fitting = (
            period
            for period in self.periods
            if product.is_any(period.products) and (on_plan or not period.on_plan)
        )
        return next(fitting, self.standard)


class Plans(Rule):
    years: tuple[Days, ...]
    discount_percent: dict[str, dict[int, Value]] = {}
    extension_from: Day | None = None


@dataclass(frozen=True)
class Options:
    """The two ways of working out a termination liability. The lower is charged."""

    remaining: Priced
    difference: Priced

    @property
    def lower(self) -> Priced:
        low, high = sorted((self.remaining, self.difference), key=lambda option: option.cents)
        other = f"the other option is {high.working} = {dollars(high.cents)}"
        return Priced(low.cents, low.clause, f"{low.working}; {other}")


class Liability(Rule):
    percent: Percent
    percent_by_product: dict[str, dict[int, Percent]] = {}
    notice_months: Days = 0

    def options(
        self,
        *,
        product: Product,
        years: int,
        start: date,
        end: date,
        minimum_end: date,
        plan_rate: Fraction,
        served_rate: Fraction,
    ) -> Options:
        """`served_rate` is that of the longest plan served in full, or month to month."""
        share = (product.pick(self.percent_by_product) or {}).get(years, self.percent)
        left, text = months_left(max(end, minimum_end), add_months(start, 12 * years))
        served = started_months(start, end)
        return Options(
            Priced(
                to_cents(plan_rate * left * share / 100),
                self.clause,
                f"{price(plan_rate)} × {text} left × {share}%",
            ),
            Priced(
                max(0, to_cents((served_rate - plan_rate) * served)),
                self.clause,
                f"({price(served_rate)} − {price(plan_rate)}) × {count(served, 'month')} in service",
            ),
        )


class Replacement(Rule):
    within_days: Days
    closed_from: Day | None = None
    closed_for: tuple[str, ...] = ()


class Commitment(Rule):
    products: tuple[str, ...]
    years: tuple[Days, ...]
    least_level: Count
    floor_percent: Percent
    ceiling_percent: Count
    termination_charge: Value
    monthly_rate: Value

    def variance(self, *, level: int, in_service: int) -> int:
        """Terminations over the ceiling (positive) or short of the floor (negative)."""
        floor = -(-level * self.floor_percent // 100)
        ceiling = level * self.ceiling_percent // 100
        return min(in_service - floor, 0) + max(in_service - ceiling, 0)

    def for_lowering(self, *, by: int, months: int, monthly_rate: Fraction) -> Priced:
        working = f"{count(by, 'termination')} × {count(months, 'month')} × {price(monthly_rate)}"
        return Priced(to_cents(by * months * monthly_rate), self.clause, working)


class TermPlans(Strict):
    plans: Plans
    liability: Liability
    upgrade: Rule | None = None
    replacement: Replacement | None = None
    commitment: Commitment | None = None
