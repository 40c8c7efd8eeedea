"""Factors: when a report governs, what stands in for a missing one, VoIP shares, and audits."""

from datetime import date
from fractions import Fraction
from typing import Literal

from demarc.core.dates import DAY
from demarc.tariffs.rules.base import Days, Percent, Rule, Strict, Value
from demarc.tariffs.rules.calendar import Calendar
from demarc.tariffs.rules.periods import bill_date_on_or_after, period_of


def quarter_of(day: date) -> date:
    return date(day.year, day.month - (day.month - 1) % 3, 1)


class Reports(Rule):
    due_day: Days
    # If set, a report governs the first period that starts at least this long after it came.
    lead_business_days: Days | None = None


def governs_from(
    rule: Reports | None, *, received: date, next_bill: date, bill_day: int, calendar: Calendar
) -> tuple[date, date]:
    """The first day of service, and the first day of calls, that a report splits."""
    if rule and rule.lead_business_days is not None:
        earliest = calendar.add_business_days(received, rule.lead_business_days)
        start = bill_date_on_or_after(max(earliest, next_bill), bill_day)
        return start, start
    start = bill_date_on_or_after(max(received, next_bill), bill_day)
    return start, period_of(start - DAY, bill_day).start


class Share(Rule):
    percent: Percent


class Measured(Rule):
    """With no report, the office's measured originating share stands in."""

    else_terminating_percent: Percent


class NoCallingNumber(Share):
    applies: bool = False


class Voip(Rule):
    directions: tuple[Literal["originating", "terminating"], ...]
    on_facilities: bool = False
    lower_rate: bool = False
    flag_over_points: Percent | None = None
    company_percent: Value | None = None
    company_calls_measured: bool = False

    def share(self, carrier: Fraction, company: Fraction, *, usage: bool) -> Fraction:
        if usage and self.company_calls_measured:
            return carrier * (1 - company)
        return carrier + company * (1 - carrier)


class Audit(Rule):
    records_days: Days
    agreement_days: Days | None = None
    default_percent: Percent | None = None
    keep_last_report: bool = False
    quarters: Days = 2
    back_months: Days = 0
    cost_from_points: Percent | None = None
    contest_days: Days | None = None


def arbitration_payer(*, company: int, carrier: int, result: int) -> str:
    """Costs fall on the side further from the result, and are halved when it lies between."""
    if company == carrier or min(company, carrier) < result < max(company, carrier):
        return "both"
    return "carrier" if abs(result - carrier) > abs(result - company) else "company"


class Jurisdiction(Strict):
    reports: Reports | None = None
    measured: Measured | None = None
    service_700: Share | None = None
    unknown_cap: Share | None = None
    no_calling_number: NoCallingNumber | None = None
    voip: Voip | None = None
    audit: Audit | None = None
