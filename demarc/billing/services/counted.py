"""Charges that staff enter by a count or a time, and taking one back before it is billed."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from django.db.models import QuerySet

from demarc.accounts.models import Account, Circuit, User
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Adjustment, Booking, Charge, Kind
from demarc.billing.services.charges import Once, add_charge, add_once
from demarc.core import clock, words
from demarc.core.db import next_number
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import dollars, price, to_cents
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.tariff import Rate, Terms, element_name
from demarc.usage.services.factors import Factors

_BY_HAND = "^(adjustment|booking|counted):"


def countable_rates(terms: Terms) -> list[Rate]:
    """The rates in force that are charged by a count, and not by the month or the minute."""
    rows = (terms.find_rate(*key) for key in sorted(terms.rules.rates))
    return [row for row in rows if row and not {"month", "minute"} & set(row.unit.split("-"))]


def unit_of(row: Rate) -> str:
    return "each" if row.unit == "once" else f"per {row.unit.replace('-', ' per ')}"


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
        row, name = account.terms(day).find_rate(element, variant), element_name(element, variant)
        if row is None:
            raise Refusal(f"{name} had no rate on {words.day(day)}.", field="service_date")
        text = f"{name}: {reason}"
        cents = add_once(
            account,
            kind=Kind.ONE_TIME,
            key=f"counted:{account.pk}-{next_number(f'counted:{account.pk}')}",
            description=text,
            once=Once(element, variant, None, Fraction(count), f" {unit_of(row)} × {count:,}"),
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
        first = clock.local(start_at, account.tariff.time_zone)
        terms = account.terms(first.date())
        if not start_at < end_at <= clock.now():
            raise Refusal("The use must end after it starts, and be over.", field="end_at")
        if not Circuit.objects.in_service(first.date()).filter(pk=circuit.pk).exists():
            raise Refusal(f"{circuit} was not in service then.", field="start_at")
        if other := circuit.bookings.filter(start_at__lt=end_at, end_at__gt=start_at).first():
            raise Refusal(f"The use of {other.span} is already billed.", field="start_at")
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
                to_cents(each * units), "", f"{words.count(units, per)} × {price(each)} as agreed"
            )
        booking = Booking.objects.create(
            circuit=circuit,
            start_at=start_at,
            end_at=end_at,
            price=each,
            per=per,
            cents=priced.cents,
        )
        text = f"{circuit.kind.name}, {booking.span}"
        add_charge(
            account,
            kind=Kind.DAILY,
            key=f"booking:{booking.pk}",
            description=text,
            priced=priced,
            circuit=circuit,
            element=circuit.product,
        )
        record(account, f"{circuit} is charged {dollars(priced.cents)} for {booking.span}.", by)
        return booking


def withdrawable(account: Account) -> QuerySet[Charge]:
    """What staff entered by hand and no bill has yet taken."""
    return account.charges.filter(bill=None, posted_earlier=False, key__regex=_BY_HAND)


def withdraw_charge(*, account: Account, charge: Charge, reason: str, by: User | None) -> None:
    """Take back a slip, with each tariff's share of it. The timeline keeps both steps."""
    with locked(account):
        waiting = withdrawable(account)
        if not waiting.filter(pk=charge.pk).exists():
            raise Refusal("Only a charge entered by hand and not yet billed can be withdrawn.")
        source, number = charge.key.split(":")[:2]
        if source == "booking":
            Booking.objects.filter(pk=number).delete()
        elif source == "adjustment":
            adjustment = account.adjustments.get(pk=number)
            if adjustment.decided_by_id != adjustment.by_id:
                raise Refusal("A second person approved this charge. Give a credit instead.")
            adjustment.status, adjustment.rejection = Adjustment.Status.WITHDRAWN, reason
            adjustment.save()
        for part in waiting.filter(key__regex=f"^{source}:{number}(:|$)"):
            what = f"{dollars(part.cents)} for “{part.description}”"
            record(account, f"The charge of {what} is withdrawn: {reason}", by)
            announce(
                Effect(f"Withdrawn: {part.description}", -part.cents, part.clause, part.working)
            )
            part.delete()
