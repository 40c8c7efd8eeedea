"""Completing an order: its circuits change, and its one-time charges are released."""

from datetime import date

from demarc.accounts.models import Circuit, User
from demarc.accounts.services import circuits
from demarc.billing.models import Kind
from demarc.core import clock, words
from demarc.core.effects import warn
from demarc.core.errors import Refusal
from demarc.orders.models import Order
from demarc.orders.services import leaving, missed, prices, quotes
from demarc.orders.services.steps import check_standing, pending, step, tell_carrier
from demarc.tariffs.rules.tariff import element_name

_Activity = Order.Activity


def complete_order(
    *,
    order: Order,
    by: User | None,
    completed_date: date | None = None,
    unrecovered: int | None = None,
    exclusion: str = "",
) -> None:
    with pending(order, Order.Status.CONFIRMED):
        account = order.account
        check_standing(order, new=False)
        day = completed_date or account.today
        received = clock.local(order.received_at or clock.now(), account.tariff.time_zone).date()
        if not received <= day <= account.today:
            raise Refusal("The day must be from its receipt through today.", field="completed_date")
        order.status, order.closed_date, order.day_31_date = Order.Status.COMPLETED, day, None
        step(order, f"is completed on {words.day(day)}.", by)
        if day < order.service_date:
            early = words.count((order.service_date - day).days, "day")
            warn(
                f"That is {early} before its due date, {words.day(order.service_date)}. Billing follows this day."
            )
        served = existing = order.existing()
        if order.installs or order.activity == _Activity.DISCONNECT:
            served = _install(order, day, by)
            for circuit in existing:
                leaving.disconnect_circuit(
                    circuit=circuit,
                    end_date=day,
                    notice_date=None if served else received,
                    replacement=order if served else order.replacement,
                    unrecovered=unrecovered,
                    by=by,
                )
        else:
            for circuit in existing:
                _change(order, circuit, day, by)
        _release_charges(order, served, day)
        missed.credit_missed_date(order, served, day, exclusion, by)
        if order.quote:
            quotes.credit_quote(order.quote, order)
        tell_carrier(order, "completed", f"{order} was completed on {words.day(day)}.\n")


def _install(order: Order, day: date, by: User | None) -> list[Circuit]:
    made = []
    for row in order.circuits.filter(new=True):
        row.circuit = circuits.add_circuit(
            account=order.account,
            ecckt=row.ecckt,
            product=order.product,
            start_date=day,
            monthly=order.monthly,
            miles=prices.miles_of(order),
            term_years=order.term_years,
            a_office=order.a_office,
            z_office=order.z_office,
            premises=order.premises,
            reference=order.reference,
            piu=order.piu,
            option=order.option,
            meet_point=prices.meet_point_of(order),
            by=by,
        )
        row.save()
        made.append(row.circuit)
    return made


def _change(order: Order, circuit: Circuit, day: date, by: User | None) -> None:
    circuits.check_in_service(circuit, day, field="completed_date")
    circuit.reference = order.reference or circuit.reference
    circuit.premises = order.premises or circuit.premises
    circuit.save()
    if order.activity == _Activity.CHANGE and order.monthly is not None:
        rows = circuits.standard_elements(circuit.kind, miles=0, monthly=order.monthly, start=day)
        circuits.replace_elements(circuit, day, old=circuit.elements.all(), new=rows)


def _release_charges(order: Order, served: list[Circuit], day: date) -> None:
    charges = [
        (once, served[0] if len(served) == 1 else None) for once in prices.per_order(order, day)
    ]
    charges += [
        (once, circuit)
        for at, circuit in enumerate(served)
        for once in prices.per_circuit(order, day, first=not at)
    ]
    for once, circuit in charges:
        prices.charge(
            order,
            once,
            kind=Kind.ONE_TIME,
            key=f"done:{circuit.pk if circuit else ''}",
            text=element_name(once.element, once.variant),
            day=day,
            circuit=circuit,
        )
