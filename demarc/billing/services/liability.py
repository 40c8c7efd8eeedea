"""What ending a circuit on a day costs under its minimum period and its term plan."""

from datetime import date
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from demarc.accounts.models import Circuit
from demarc.billing.services.prices import billed_on
from demarc.core.dates import add_months
from demarc.tariffs.models import Tariff
from demarc.tariffs.rules import pricing
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.periods import thirtieths_billed
from demarc.tariffs.rules.terms import Minimum, Options


class Owed(NamedTuple):
    key: str
    description: str
    priced: Priced
    tariff: Tariff


def _minimum(circuit: Circuit, day: date) -> Minimum | None:
    minimums = circuit.account.terms(day).minimum_periods
    return minimums.of(circuit.kind, on_plan=bool(circuit.term_on(day))) if minimums else None


def minimum_period(circuit: Circuit, day: date, unrecovered: int | None = None) -> list[Owed]:
    """The rest of the period for each element or, where that is allowed and less, `unrecovered`."""
    rule, start, stem = _minimum(circuit, day), circuit.installed_date, f"minimum:{circuit.pk}"
    if rule is None or rule.end(start) <= day:
        return []
    parts = list(billed_on(circuit, day, ending=True))
    monthly = Fraction(sum(part.amount for part in parts))
    account = circuit.account
    arrears = account.government and account.terms(day).pay.billing.government_in_arrears
    billed = thirtieths_billed(start, day, account.bill_day, arrears=arrears)
    for_ending = partial(rule.for_ending, start=start, end=day, billed=billed)
    whole = for_ending(monthly=monthly, unrecovered=unrecovered)
    if whole.cents == unrecovered:
        return [Owed(f"{stem}:cost", "Minimum period", whole, account.tariff)]
    return [
        Owed(
            f"{stem}:{row.pk}:{share.name}",
            f"Minimum period: {row}",
            for_ending(monthly=amount),
            share.tariff,
        )
        for row, _, share, amount in parts
    ]


def termination(circuit: Circuit, day: date) -> Options | None:
    """Both ways of working out the liability, if the circuit is on a plan that day."""
    plans, term = circuit.account.terms(day).term_plans, circuit.term_on(day)
    if not (plans and term):
        return None
    shorter = (years for years in plans.plans.years if years < term.years)
    served = max((y for y in shorter if add_months(term.start_date, 12 * y) <= day), default=0)
    plan_rate = served_rate = Fraction(0)
    for _, spec, share, amount in billed_on(circuit, day, ending=True):
        on_served = pricing.monthly_on_plan(share.tariff.rules, spec, served, day)
        plan_rate, served_rate = plan_rate + amount, served_rate + on_served.amount * share.part
    minimum = _minimum(circuit, day)
    return plans.liability.options(
        product=circuit.kind,
        years=term.years,
        start=term.start_date,
        end=day,
        minimum_end=minimum.end(circuit.installed_date) if minimum else day,
        plan_rate=plan_rate,
        served_rate=served_rate,
    )


def termination_key(circuit: Circuit) -> str:
    return f"termination:{circuit.pk}"


def worked_again(circuit: Circuit) -> dict[str, Priced]:
    """An ended circuit's charges by key, under the tariffs as they now read."""
    day = circuit.end_date or circuit.account.today
    found = {owed.key: owed.priced for owed in minimum_period(circuit, day)}
    key = termination_key(circuit)
    # A liability that was waived afterwards has been given back at the figure first charged.
    waived = circuit.account.charges.filter(key__startswith=f"{key}:").exists()
    if not waived and (options := termination(circuit, day)):
        found[key] = options.lower
    return found
