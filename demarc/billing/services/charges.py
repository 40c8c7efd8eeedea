"""Charges and credits that wait for the next bill."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from demarc.accounts.models import Account, Circuit, User
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Booking, Charge, Kind
from demarc.billing.services.lines import shares
from demarc.core import clock, words
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import dollars, price, to_cents
from demarc.tariffs.models import Tariff
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.tariff import Rate, Terms, element_name
from demarc.usage.services.factors import Factors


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


def countable_rates(terms: Terms) -> list[Rate]:
    """The rates in force that are charged by a count, and not by the month or the minute."""
    rows = (terms.find_rate(*key) for key in sorted(terms.rules.rates))
    return [row for row in rows if row and not {"month", "minute"} & set(row.unit.split("-"))]


def charge_filed_rate(
    *,
    account: Account,
    element: str,
    variant: str = "",
    count: int,
    reason: str,
    switched: bool,
    service_date: date | None = None,
    by: User | None,
) -> None:
    """Charge a count that staff enter, such as ANI attempts, at the rate of its day."""
    with locked(account):
        day = service_date or account.today
        if day > account.today:
            raise Refusal("That day is still to come.", field="service_date")
        row = account.terms(day).rate(element, variant)[1]
        text = f"{element_name(element, variant)}: {reason}"
        cents = add_once(
            account,
            kind=Kind.ONE_TIME,
            key=f"counted:{account.pk}:{account.charges.count()}",
            description=text,
            once=Once(element, variant, None, Fraction(count), f" for each {row.unit} × {count:,}"),
            switched=switched,
            piu=Factors(account).piu_of(None, day),
            day=day,
        )
        if not cents:
            raise Refusal("That comes to less than half a cent, so there is nothing to charge.")
        record(account, f"{dollars(cents)} is charged at a filed rate. {text}", by)


def bill_daily_use(
    *,
    circuit: Circuit,
    start_at: datetime,
    end_at: datetime,
    daily: Decimal | None,
    monthly: Decimal | None,
    by: User | None,
    hourly: Decimal | None = None,
) -> Booking:
    """Charge for one use of a daily-rated circuit, at the given prices or else the tariff's."""
    account = circuit.account
    with locked(account, circuit):
        first, last = (clock.local(at, account.tariff.time_zone) for at in (start_at, end_at))
        terms = account.terms(first.date())

        if not start_at < end_at <= clock.now():
            raise Refusal("The use must end after it starts, and be over.", field="end_at")
        if not Circuit.objects.in_service(first.date()).filter(pk=circuit.pk).exists():
            raise Refusal(f"{circuit} was not in service then.", field="start_at")
        if circuit.bookings.filter(start_at__lt=end_at, end_at__gt=start_at).exists():
            raise Refusal("Part of that time is already billed.", field="start_at")
        seconds = int(end_at.timestamp() - start_at.timestamp())
        if hourly is None and daily is None:
            daily = terms.rate(circuit.product, "daily")[0]
        each, per, length = (
            (daily or Decimal(0), "day", 86_400) if hourly is None else (hourly, "hour", 3600)
        )
        if hourly is None and (rule := terms.pay.daily_rates):
            monthly = terms.rate(circuit.product, "monthly")[0] if monthly is None else monthly
            priced = rule.charge(seconds=seconds, daily=each, monthly=monthly)
        else:
            units = -(-seconds // length)
            priced = Priced(
                to_cents(each * units), "", f"{words.count(units, per)} × {price(each)}"
            )
        booking = Booking.objects.create(
            circuit=circuit,
            start_at=start_at,
            end_at=end_at,
            price=each,
            per=per,
            cents=priced.cents,
        )
        text = f"{circuit.kind.name}, {words.moment(first)} to {words.moment(last)}"
        add_charge(
            account,
            kind=Kind.DAILY,
            key=f"booking:{booking.pk}",
            description=text,
            priced=priced,
            circuit=circuit,
            element=circuit.product,
        )
        record(account, f"{circuit} is billed for {text}.", by)
        return booking
