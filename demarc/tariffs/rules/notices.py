"""How long a notice runs, how it must be delivered, and what it allows."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from pydantic import Field

from demarc.core import words
from demarc.tariffs.rules.base import Days, Rule, Strict
from demarc.tariffs.rules.calendar import Calendar

Delivery = Literal["overnight", "certified", "written"]


class Length(Rule):
    days: Days
    delivery: tuple[Delivery, ...] = Field(min_length=1)

    def allows(self, delivery: str) -> bool:
        return delivery in self.delivery or "written" in self.delivery


class Short(Length):
    sent_within_business_days: Days
    or_sent_days_before: Days


class OrderRefusal(Rule):
    pending_orders: bool = True
    carrier_selection: bool = False
    only_after_repeated_failure: bool = False


@dataclass(frozen=True)
class SentBill:
    name: str
    bill_date: date
    sent_date: date | None


class Notices(Strict):
    standard: Length
    short: Short | None = None
    earlier_debt: Length | None = None
    refuse_orders: OrderRefusal | None = None
    refuse_applicant: Rule | None = None
    interference: Rule | None = None

    def for_non_payment(
        self, bills: Sequence[SentBill], today: date, calendar: Calendar
    ) -> tuple[Length, str]:
        """The length of a notice sent today, and the reason in words."""
        standard, short = self.standard, self.short
        if short is None:
            return standard, f"{standard.days} days: this tariff has no shorter notice."
        findings = [_promptness(bill, short, today, calendar) for bill in bills]
        if failed := [text for prompt, text in findings if not prompt]:
            return standard, f"{standard.days} days, not {short.days}, because {'; '.join(failed)}."
        return short, f"{short.days} days, because {'; '.join(text for _, text in findings)}."


def _promptness(bill: SentBill, short: Short, today: date, calendar: Calendar) -> tuple[bool, str]:
    if bill.sent_date is None:
        return False, f"there is no record that bill {bill.name} was sent"
    most = short.sent_within_business_days
    sent = f"bill {bill.name} was sent on {words.day(bill.sent_date)}"
    if bill.sent_date <= calendar.add_business_days(bill.bill_date, most):
        return True, f"{sent}, within {most} business days of its bill date"
    if (today - bill.sent_date).days > short.or_sent_days_before:
        return True, f"{sent}, more than {short.or_sent_days_before} days before this notice"
    return False, (
        f"{sent}, which is more than {most} business days after its bill date and not more than "
        f"{short.or_sent_days_before} days before this notice"
    )
