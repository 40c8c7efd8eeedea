"""Charges and credits that wait for the next bill."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from demarc.accounts.models import Account, Circuit
from demarc.billing.models import Charge
from demarc.billing.services.lines import shares
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import price, to_cents
from demarc.tariffs.models import Tariff
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.tariff import Terms


@dataclass(frozen=True)
class Once:
    """A one-time charge: a tariff rate, or an agreed price, times a factor."""

    element: str
    variant: str = ""
    agreed: Decimal | None = None
    factor: Fraction = Fraction(1)
    times: str = ""
    clause: str = ""

    def scaled(self, factor: Fraction, times: str, clause: str = "") -> "Once":
        return replace(
            self,
            factor=self.factor * factor,
            times=self.times + times,
            clause=clause or self.clause,
        )

    def priced(self, terms: Terms) -> Priced:
        if self.agreed is not None:
            rate, clause = self.agreed, ""
        else:
            rate, row = terms.rate(self.element, self.variant)
            clause = row.clause
        cents = to_cents(Fraction(rate) * self.factor)
        return Priced(cents, self.clause or clause, price(rate) + (self.times or ", once"))


def add_charge(
    account: Account,
    *,
    kind: str,
    key: str,
    description: str,
    priced: Priced,
    day: date | None = None,
    circuit: Circuit | None = None,
    element: str = "",
    tariff: Tariff | None = None,
    posted_earlier: bool = False,
    rated: Once | None = None,
) -> int:
    """Put an amount on the first bill dated `day` or later. The caller holds the lock."""
    if not priced.cents:
        return 0
    tariff, day = tariff or account.tariff, day or account.today
    if account.closed_date:
        raise Refusal(f"Account {account} is closed, and gets no more bills.")
    Charge.objects.create(
        account=account,
        kind=kind,
        key=key,
        date=day,
        first_date=day,
        last_date=day,
        description=description,
        cents=priced.cents,
        clause=priced.clause,
        working=priced.working,
        circuit=circuit,
        element=element,
        jurisdiction=tariff.jurisdiction,
        revision_id=tariff.revision_id or 0,
        posted_earlier=posted_earlier,
        variant=rated.variant if rated else "",
        factor=str(rated.factor) if rated else "",
    )
    announce(Effect(description, priced.cents, priced.clause, priced.working))
    return priced.cents


def add_once(
    account: Account,
    *,
    kind: str,
    key: str,
    description: str,
    once: Once,
    switched: bool,
    piu: int | None,
    day: date | None = None,
    circuit: Circuit | None = None,
) -> int:
    """As `add_charge`, with one line for each tariff that prices a share."""
    day, total = day or account.today, 0
    for share in shares(account, day, switched=switched, piu=piu):
        part = once.scaled(share.part, share.note)
        total += add_charge(
            account,
            kind=kind,
            key=f"{key}:{share.tariff.jurisdiction}",
            description=description,
            priced=part.priced(share.tariff.rules.on(day)),
            day=day,
            circuit=circuit,
            element=once.element,
            rated=part if once.agreed is None else None,
            tariff=share.tariff,
        )
    return total
