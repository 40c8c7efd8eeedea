"""Termination liability that a replacing order waives, for as much service as it replaces."""

from dataclasses import asdict
from datetime import date
from typing import NamedTuple

from demarc.accounts.models import Circuit, User
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Kind
from demarc.billing.services import liability
from demarc.billing.services.charges import add_charge
from demarc.core import clock, words
from demarc.core.db import total
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.orders.models import Order, Waiver
from demarc.tariffs.rules.base import Priced

# How near an upgrade must be to the disconnect, where the tariff gives no window for replacements.
_UPGRADE_DAYS = 60


def _room(order: Order, waived: list[Circuit]) -> int:
    """The order's capacity, in kilobits, that is left after replacing these circuits."""
    stands = order.status not in (Order.Status.CANCELLED, Order.Status.REFUSED)
    taken = sum(circuit.kind.kilobits or 1 for circuit in waived)
    return stands * order.quantity * (order.kind.kilobits or 1) - taken


class Finding(NamedTuple):
    waives: bool
    why: str


def judge(circuit: Circuit, day: date, new: Order) -> Finding:
    """Whether the new order waives the liability of a circuit that ends on a day, and why."""

    def no(because: str) -> Finding:
        return Finding(False, f"{new} does not waive the liability, as {because}")

    plans, term = circuit.account.terms(day).term_plans, circuit.term_on(day)
    if not (plans and term):
        return no("the circuit is on no plan")
    if _room(new, [circuit, *(w.circuit for w in new.waivers.all())]) < 0:
        return no("it has too little capacity left to replace this circuit")
    like = plans.replacement
    places = {circuit.a_office_id, circuit.z_office_id} == {new.a_office_id, new.z_office_id}
    places = places and new.premises in ("", circuit.premises)
    window, ordered = like.within_days if like else _UPGRADE_DAYS, _ordered_date(new)
    recent = max(day - (new.closed_date or day), ordered - day).days <= window
    late = no(f"it is not within {window} days of the disconnect")
    if plans.upgrade and new.kind.kilobits > circuit.kind.kilobits:
        if not places:
            return no("an upgrade must be between the same places")
        why = f"{new} is an upgrade between the same places (clause {plans.upgrade.clause})"
        return Finding(True, why) if recent else late
    if not like or new.product != circuit.product:
        return no("it is neither an upgrade nor a like replacement that the tariff allows")
    if (new.term_years or 0) < term.years:
        return no(f"a like replacement needs a plan of {words.count(term.years, 'year')} or more")
    closed = like.closed_from
    if closed and term.start_date >= closed and circuit.kind.is_any(like.closed_for):
        return no(f"this service has no like replacement on plans from {words.day(closed)} on")
    why = f"{new} is a like replacement (clause {like.clause})"
    return Finding(True, why) if abs((ordered - day).days) <= window else late


def _ordered_date(order: Order) -> date:
    return clock.local(order.received_at or clock.now(), order.account.tariff.time_zone).date()


def waive(circuit: Circuit, owed: Priced, new: Order, why: str, by: User | None) -> Waiver:
    record(
        circuit.account, f"The termination liability of {dollars(owed.cents)} is waived: {why}.", by
    )
    if new.is_pending:
        announce(Effect(f"If {new} is cancelled, {dollars(owed.cents)} falls due."))
    return new.waivers.create(circuit=circuit, **asdict(owed))


def liability_charged(circuit: Circuit) -> int:
    return total(circuit.account.charges.filter(circuit=circuit, kind=Kind.TERMINATION))


def name_replacement(*, circuit: Circuit, replacement: Order, by: User | None) -> None:
    """Give back the liability of a circuit that has ended, for an order that came afterwards."""
    account = circuit.account
    with locked(account, circuit, replacement):
        day = circuit.end_date
        options = liability.termination(circuit, day) if day else None
        if not (day and options and liability_charged(circuit)):
            raise Refusal(f"{circuit} bears no termination liability.")
        check_same_carrier(circuit, replacement)
        waives, why = judge(circuit, day, replacement)
        if not waives:
            raise Refusal(f"{why}.", field="replacement")
        waiver = waive(circuit, options.lower, replacement, why, by)
        _charge(waiver, "waived", f"Termination liability given back: {why}", -1)


def check_same_carrier(circuit: Circuit, replacement: Order) -> None:
    if replacement.account.carrier_id != circuit.account.carrier_id:
        raise Refusal("That order is another carrier's.", field="replacement")


def charge_waived(order: Order) -> None:
    """Charge what an order waived and no longer replaces, having been cancelled or lowered."""
    standing = list(order.waivers.select_related("circuit__account").order_by("pk"))
    change = "lowered" if order.is_pending else order.status
    while standing and _room(order, [waiver.circuit for waiver in standing]) < 0:
        waiver = standing.pop()
        with locked(waiver.circuit.account):
            _charge(waiver, "due", f"Termination liability, as {order} was {change}", 1)
        waiver.delete()


def _charge(waiver: Waiver, step: str, description: str, sign: int) -> None:
    circuit = waiver.circuit
    add_charge(
        circuit.account,
        kind=Kind.TERMINATION,
        key=f"{liability.termination_key(circuit)}:{waiver.pk}:{step}",
        description=description,
        priced=Priced(sign * waiver.cents, waiver.clause, waiver.working),
        # Not before the liability's own day, which a month's notice puts in the future.
        day=max(circuit.account.today, circuit.end_date or date.min),
        circuit=circuit,
    )
