"""Sharing a route with another company, and the charge for blocking on too few trunks."""

from decimal import Decimal
from fractions import Fraction
from typing import Literal

from demarc.core.money import number, price
from demarc.tariffs.rules.base import Count, Days, Figure, Percent, Rule, Strict


class Sharing(Rule):
    fixed_part: Literal["half", "billing_percent"]
    per_minute_percent: Percent | None = None
    first_trunk_percent: Percent = 100
    further_trunk_percent: Percent = 100

    def mileage(
        self, per_mile: Fraction, working: str, fixed: Fraction, percent: Decimal
    ) -> tuple[Fraction, str]:
        """Our share of a per-mile amount and its fixed part."""
        share, text = Fraction(percent) / 100, f"{number(percent)}% billing percentage"
        if not fixed:
            return per_mile * share, f"{working} × {text}"
        if self.fixed_part == "half":
            return per_mile * share + fixed / 2, f"({working} × {text} + {price(fixed)} ÷ 2)"
        return (per_mile + fixed) * share, f"({price(fixed)} + {working}) × {text}"


class SingleBill(Rule):
    # Empty: any service.
    only: tuple[str, ...] = ()


class MeetPoint(Strict):
    sharing: Sharing
    single_bill: SingleBill | None = None

    def allows_single_bill(self, *names: str) -> bool:
        rule = self.single_bill
        return rule is not None and (not rule.only or any(name in rule.only for name in names))


class Threshold(Strict):
    trunks: Count
    one_percent: Figure
    half_percent: Figure


class Blocking(Rule):
    order_within_days: Days
    # Each row holds from that many trunks up.
    thresholds: tuple[Threshold, ...]

    def threshold(self, trunks: int, *, half_percent: bool) -> Decimal:
        fitting = [row for row in self.thresholds if row.trunks <= trunks]
        row = max(fitting, key=lambda row: row.trunks, default=None)
        return Decimal(1) if row is None else row.half_percent if half_percent else row.one_percent
