"""Putting circuits in service, pricing them and ending them."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from demarc.accounts.models import Account, Circuit, Office, RateElement, Term, User
from demarc.accounts.services.accounts import locked, recheck_from, record
from demarc.core import words
from demarc.core.dates import DAY, add_months
from demarc.core.effects import warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars, to_cents
from demarc.tariffs.rules import mileage, pricing
from demarc.tariffs.rules.periods import Monthly, bill_date_on_or_after
from demarc.tariffs.rules.products import Product

CONTRACT = "monthly-charge"


class MeetPoint(NamedTuple):
    """Our part in a circuit that another company also carries."""

    billing_percent: Decimal
    own_terminations: int = 1


def miles_between(a: Office | None, z: Office | None) -> int:
    return mileage.miles((a.v, a.h), (z.v, z.h)) if a and z else 0


def standard_elements(
    product: Product,
    *,
    miles: int,
    monthly: Decimal | None,
    start: date,
    meet_point: MeetPoint | None = None,
) -> list[RateElement]:
    """The product's own elements, or one element at the contract price. Not saved."""
    shared = {"switched": product.access == "switched", "start_date": start}
    if monthly is not None:
        return [RateElement(element=CONTRACT, contract_price=monthly, **shared)]
    rows = []
    for part in product.monthly:
        row = RateElement(element=part.element, variant=part.variant, **shared)
        row.quantity = Decimal(part.quantity * (miles if part.per_mile else 1))
        if meet_point and part.per_mile:
            row.billing_percent = meet_point.billing_percent
        elif meet_point and part.element.endswith("termination"):
            row.quantity = Decimal(meet_point.own_terminations)
        rows += [row] * bool(row.quantity)
    return rows


def meet_point_of(circuit: Circuit) -> MeetPoint | None:
    """Our part in the circuit, as its standing elements have it."""
    rows = circuit.elements.filter(end_date=None)
    percent = next((row.billing_percent for row in rows if row.billing_percent is not None), None)
    ends = sum(row.quantity for row in rows if row.element.endswith("termination"))
    return None if percent is None else MeetPoint(percent, int(ends))


def priced_as(
    circuit: Circuit, row: RateElement, terms: Iterable[Term], rows: Iterable[RateElement]
) -> pricing.Element:
    """An element as the pricing rules take it. `rows` are all of the circuit's elements."""
    plans = tuple(term.plan for term in terms)
    earlier = [
        pricing.Contract(other.end_date, other.contract_price)
        for other in (rows if plans and row.contract_price is not None else ())
        if (other.element, other.variant, other.leg) == (row.element, row.variant, row.leg)
        and other.end_date
        and other.start_date < other.end_date <= row.start_date
        and other.contract_price is not None
    ]
    return pricing.Element(
        product=circuit.product,
        element=row.element,
        variant=row.variant,
        quantity=row.quantity,
        contract=row.contract_price,
        channels=row.channels,
        billing_percent=row.billing_percent,
        plans=plans,
        installed=circuit.installed_date if plans else None,
        earlier_contracts=tuple(earlier),
    )


def elements_on(
    circuit: Circuit, day: date, *, ending: bool = False
) -> list[tuple[RateElement, pricing.Element]]:
    """With `ending`, a circuit that ended that day has the elements that it ended with."""
    rows, terms = list(circuit.elements.all()), list(circuit.terms.all())
    running = [row for row in rows if row.runs_on(day)]
    if ending and circuit.end_date == day:
        last = {(r.element, r.variant, r.leg, r.switched): r for r in rows if r.end_date == day}
        running = list(last.values())
    return [(row, priced_as(circuit, row, terms, rows)) for row in running]


def prices_on(circuit: Circuit, day: date) -> list[tuple[RateElement, Monthly]]:
    """Each element's monthly price under the account's own tariff, before any PIU split."""
    rules = circuit.account.tariff.rules
    return [(row, pricing.monthly(rules, spec, day)) for row, spec in elements_on(circuit, day)]


def plan_offered(account: Account, years: int | None, day: date) -> int | None:
    """The plan that was asked for; or none, with a warning, under a tariff that has no plans."""
    if years and account.terms(day).term_plans is None:
        warn(f"Tariff {account.tariff} has no term plans, so this is month to month.")
        return None
    if years:
        check_term(account, years, day)
    return years


def check_term(account: Account, years: int, day: date) -> None:
    terms = account.terms(day)
    if terms.term_plans is None:
        raise Refusal(f"Tariff {account.tariff} has no term plans.", field="term_years")
    plans = terms.term_plans.plans
    if years not in plans.years:
        offered = words.listed(map(str, plans.years), "or")
        raise Refusal(f"Plans run {offered} years.", field="term_years", clause=plans.clause)


def add_circuit(
    *,
    account: Account,
    ecckt: str,
    product: str,
    start_date: date,
    by: User | None,
    monthly: Decimal | None = None,
    miles: int | None = None,
    term_years: int | None = None,
    term_start: date | None = None,
    billed_through: date | None = None,
    meet_point: MeetPoint | None = None,
    **details: Any,
) -> Circuit:
    """Put a circuit in service. It is billed from its start, or from after `billed_through`."""
    with locked(account):
        kind = account.tariff.rules.product(product)
        first_billed = _first_billed(account, start_date, billed_through)
        if Circuit.objects.filter(ecckt=ecckt, end_date=None).exists():
            raise Refusal(f"Circuit {ecckt} is already in service.", field="ecckt")
        if miles is None:
            miles = miles_between(details.get("a_office"), details.get("z_office"))
        details.setdefault("installed_date", start_date)
        circuit = Circuit.objects.create(
            account=account,
            ecckt=ecckt,
            product=product,
            start_date=start_date,
            miles=miles,
            **details,
        )
        if years := plan_offered(account, term_years, first_billed):
            Term.begin(circuit, years, term_start or start_date)
        rows = standard_elements(
            kind, miles=miles, monthly=monthly, start=start_date, meet_point=meet_point
        )
        for row in rows:
            row.circuit, row.billed_through = circuit, billed_through
        RateElement.objects.bulk_create(rows)
        prices_on(circuit, first_billed)  # Refuses, by name, a rate that is missing.
        recheck_from(account, first_billed)
        record(account, f"Circuit {ecckt} is in service from {words.day(start_date)}.", by)
        warn_if_stale(account, first_billed)
        return circuit


def _first_billed(account: Account, start: date, billed_through: date | None) -> date:
    if account.closed_date:
        raise Refusal(f"Account {account} is closed.")
    if start > account.today:
        raise Refusal("A circuit cannot start in the future. Take an order.", field="start_date")
    if billed_through is None:
        return start
    after = billed_through + DAY
    if after <= start:
        raise Refusal("That is before the circuit's start.", field="billed_through")
    if bill_date_on_or_after(after, account.bill_day) != after:
        raise Refusal(
            f"It must be the last day of a bill period; {account} bills on day {account.bill_day}.",
            field="billed_through",
        )
    if after > add_months(account.next_bill_date, 1, on_day=account.bill_day):
        warn(f"The circuit will be on no bill until {words.day(after)}. Is the year right?")
    return after


def warn_if_stale(account: Account, day: date) -> None:
    if day < add_months(account.today, -24):
        warn(f"This reaches back to {words.day(day)}, past the two years of 47 U.S.C. 415.")


def check_in_service(circuit: Circuit, day: date, *, field: str = "") -> None:
    if circuit.end_date:
        raise Refusal(f"Circuit {circuit} ended on {words.day(circuit.end_date)}.")
    if day < circuit.start_date:
        started = words.day(circuit.start_date)
        raise Refusal(f"Circuit {circuit} was not in service until {started}.", field=field)


def replace_elements(
    circuit: Circuit, day: date, *, old: Iterable[RateElement], new: Iterable[RateElement] = ()
) -> None:
    """End some elements on a day and start others. The next bill makes up the difference."""
    for row in old:
        if (row.end_date or date.max) > day:
            row.end_date = max(day, row.start_date)
            row.save(update_fields=["end_date"])
    for row in new:
        row.pk, row.circuit, row.billed_through = None, circuit, None
        row.start_date, row.end_date = day, None
        row.save()
    getattr(circuit, "_prefetched_objects_cache", {}).clear()
    recheck_from(circuit.account, day)


def set_element(
    *,
    circuit: Circuit,
    element: str,
    variant: str = "",
    quantity: Decimal = Decimal(1),
    contract_price: Decimal | None = None,
    leg: str = "",
    start_date: date,
    by: User | None,
) -> None:
    """Add a monthly element, or change its quantity or price, from a day. Quantity 0 ends it."""
    with locked(circuit.account, circuit):
        check_in_service(circuit, start_date, field="start_date")
        old = list(circuit.elements.filter(element=element, variant=variant, leg=leg))
        standing = [row for row in old if row.end_date is None]
        if not quantity and not standing:
            raise Refusal("The circuit has no such element to end.", field="element")
        row = RateElement(
            element=element,
            variant=variant,
            quantity=quantity,
            contract_price=contract_price,
            leg=leg,
            switched=standing[0].switched if standing else circuit.kind.access == "switched",
            channels=standing[0].channels if standing else None,
            billing_percent=standing[0].billing_percent if standing else None,
        )
        replace_elements(circuit, start_date, old=old, new=[row] if quantity else [])
        total = sum(monthly.amount for _, monthly in prices_on(circuit, start_date))
        change = f"{row} {'is set' if quantity else 'ends'} on {circuit}"
        cost = f"The circuit then costs {dollars(to_cents(total))} a month."
        record(circuit.account, f"{change} from {words.day(start_date)}. {cost}", by)
        warn_if_stale(circuit.account, start_date)


def share_circuit(
    *, circuit: Circuit, product: str, channels: int, start_date: date, by: User | None
) -> None:
    """Give some channels of a special access DS1 or DS3 to switched access; 0 takes them back."""
    account = circuit.account
    with locked(account, circuit):
        check_in_service(circuit, start_date, field="start_date")
        terms, capacity = account.terms(start_date), circuit.kind.channels
        rule = terms.require(terms.pay.shared_use, "payment.shared_use")
        if product not in circuit.kind.shared_with:
            raise Refusal("That cannot share this circuit.", field="product", clause=rule.clause)
        if not 0 <= channels <= capacity:
            raise Refusal(f"This circuit has {capacity} channels.", field="channels")
        rows = list(circuit.elements.all())
        if any(row.start_date > start_date for row in rows):
            raise Refusal("The circuit's price has changed since that day.", field="start_date")
        special = [row for row in circuit.elements.filter(end_date=None) if not row.switched]
        for row in special:
            row.channels = capacity - channels if channels else None
        kind = account.tariff.rules.product(product)
        switched = standard_elements(kind, miles=circuit.miles, monthly=None, start=start_date)
        for row in switched:
            row.channels = channels
        replace_elements(circuit, start_date, old=rows, new=special + switched * bool(channels))
        total = sum(monthly.amount for _, monthly in prices_on(circuit, start_date))
        record(
            account,
            f"{channels} of the {capacity} channels of {circuit} carry switched access from "
            f"{words.day(start_date)}. The circuit then costs {dollars(to_cents(total))} a month.",
            by,
        )


def set_meet_point(
    *,
    circuit: Circuit,
    billing_percent: Decimal,
    own_terminations: int,
    start_date: date,
    by: User | None,
    single_bill: bool = False,
) -> None:
    """Bill our share of a circuit from a day or, under a single-bill arrangement, all of it."""
    account = circuit.account
    with locked(account, circuit):
        check_in_service(circuit, start_date, field="start_date")
        terms = account.terms(start_date)
        rules = terms.require(terms.meet_point, "meet_point")
        if single_bill and not rules.allows_single_bill(*circuit.kind.names):
            raise Refusal(
                "The tariff has no single-bill arrangement for this service.", field="single_bill"
            )
        standard = {part.element for part in circuit.kind.monthly}
        old = list(circuit.elements.filter(element__in=standard))
        if not old or any(
            row.contract_price is not None or row.channels is not None for row in old
        ):
            raise Refusal(
                "Only an unshared circuit at tariff rates is split by a billing percentage."
            )
        share = None if single_bill else MeetPoint(billing_percent, own_terminations)
        new = standard_elements(
            circuit.kind, miles=circuit.miles, monthly=None, start=start_date, meet_point=share
        )
        replace_elements(circuit, start_date, old=old, new=new)
        total = sum(monthly.amount for _, monthly in prices_on(circuit, start_date))
        text = f"Our share of {circuit} is {dollars(to_cents(total))} a month from {words.day(start_date)}."
        record(account, text, by)


def end_circuit(circuit: Circuit, day: date) -> None:
    """Stop billing. The caller holds the lock, and raises whatever leaving costs."""
    check_in_service(circuit, day, field="end_date")
    circuit.end_date = day
    circuit.save(update_fields=["end_date"])
    replace_elements(circuit, day, old=circuit.elements.all())
