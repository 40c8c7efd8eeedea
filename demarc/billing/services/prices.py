"""What a circuit is billed for a month, after the factors have split it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from demarc.accounts.models import Circuit, RateElement
from demarc.accounts.services.circuits import elements_on
from demarc.billing.services.lines import Share, shares
from demarc.tariffs.rules import pricing
from demarc.tariffs.rules.periods import period_of
from demarc.usage.services.factors import Factors


class Billed(NamedTuple):
    row: RateElement
    spec: pricing.Element
    share: Share
    amount: Fraction


def switched_shares(
    factors: Factors, circuit: Circuit, spec: pricing.Element, period: date, day: date
) -> Iterator[Share]:
    """`day` is the element's first day in service in the period that starts on `period`."""
    piu, pvu = factors.piu_of(circuit, day), factors.pvu("originating", period, usage=False)
    for share in shares(factors.account, period, switched=True, piu=piu, pvu=pvu):
        if share.or_tariff:
            tariffs = (share.tariff, share.or_tariff)
            share = replace(
                share, tariff=min(tariffs, key=lambda t: pricing.monthly(t.rules, spec, day).amount)
            )
        yield share


def billed_on(circuit: Circuit, day: date, *, ending: bool = False) -> Iterator[Billed]:
    account, factors = circuit.account, Factors(circuit.account)
    period = period_of(day, account.bill_day).start
    for row, spec in elements_on(circuit, day, ending=ending):
        split = [Share(account.tariff, Fraction(1))]
        if row.switched:
            split = list(
                switched_shares(factors, circuit, spec, period, max(period, row.start_date))
            )
        for share in split:
            yield Billed(
                row, spec, share, pricing.monthly(share.tariff.rules, spec, day).amount * share.part
            )
