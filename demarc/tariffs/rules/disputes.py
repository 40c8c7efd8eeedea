"""Grace on a denied claim, and interest on an upheld one."""

from datetime import date
from typing import Literal

from demarc.core.dates import add_days
from demarc.tariffs.rules.base import Days, Rule, Strict
from demarc.tariffs.rules.payment import Interest


class Documents(Rule):
    within_business_days: Days


class Grace(Rule):
    business_days: Days


class RefundInterest(Interest):
    claim_within_days: Days
    counted_from: Literal["due_date", "bill_date"]

    def start(self, *, bill_date: date, due_date: date, claimed: date, paid: date) -> date:
        anchor = due_date if self.counted_from == "due_date" else bill_date
        return paid if claimed <= add_days(anchor, self.claim_within_days) else max(claimed, paid)


class Disputes(Strict):
    claim: Rule | None = None
    documents: Documents | None = None
    grace: Grace | None = None
    interest: RefundInterest | None = None
