"""Ending a circuit, and what that costs: unused days, the minimum period and term liability."""

from dataclasses import asdict
from datetime import date
from fractions import Fraction

from demarc.accounts.models import Circuit, Term, User
from demarc.accounts.services import circuits
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Kind
from demarc.billing.services import recurring
from demarc.billing.services.charges import add_charge
from demarc.billing.services.prices import billed_on
from demarc.core import clock, effects, words
from demarc.core.dates import add_months
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.orders.models import Order
from demarc.tariffs.rules import pricing
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.terms import Minimum, Options, TermPlans


def disconnect_circuit(
    *,
    circuit: Circuit,
    end_date: date,
    by: User | None,
    notice_date: date | None = None,
    replacement: Order | None = None,
    unrecovered: int | None = None,
) -> None:
    """End a circuit today or on an earlier day. With no `notice_date`, notice came in good time."""
    account = circuit.account
    with locked(account, circuit):
        if end_date > account.today:
            raise Refusal("That day is still to come. Take a disconnect order.", field="end_date")
        if notice_date and notice_date > account.today:
            raise Refusal("That day is still to come.", field="notice_date")
        if replacement and replacement.account.carrier_id != account.carrier_id:
            raise Refusal("That order is another carrier's.", field="replacement")
        _leave(circuit, end_date, notice_date, replacement, unrecovered, by)
        circuits.warn_if_stale(account, end_date)


def cost_of_leaving(circuit: Circuit, day: date, replacement: Order | None = None) -> list[Effect]:
    """What ending the circuit on any day would cost, if notice came today. Changes nothing."""

    def leave() -> None:
        with locked(circuit.account):
            fresh = Circuit.objects.get(pk=circuit.pk)
            notice = None if replacement else min(day, circuit.account.today)
            _leave(fresh, day, notice, replacement, None, None)

    return effects.preview(leave)


def _leave(
    circuit: Circuit,
    day: date,
    notice_date: date | None,
    replacement: Order | None,
    unrecovered: int | None,
    by: User | None,
) -> None:
    account = circuit.account
    circuits.check_in_service(circuit, day, field="end_date")
    record(account, f"Circuit {circuit} ends on {words.day(day)}.", by)
    plans, term = account.terms(day).term_plans, circuit.term_on(day)
    if plans and term and notice_date:
        earliest = add_months(notice_date, plans.liability.notice_months)
        if earliest > day:
            day, term = earliest, circuit.term_on(earliest)
            text = f"Its charges run until {words.day(day)}, a month from the notice"
            record(account, f"{text} (clause {plans.liability.clause}).", by)
    minimums = account.terms(day).minimum_periods
    minimum = minimums.of(circuit.kind, on_plan=bool(term)) if minimums else None
    if minimum and minimum.end(circuit.installed_date) > day:
        _charge_minimum(circuit, minimum, day, unrecovered)
    if plans and term:
        minimum_end = minimum.end(circuit.installed_date) if minimum else day
        if _is_committed(circuit, plans, day):
            record(
                account, "There is no termination liability under the portability commitment.", by
            )
        elif replacement and (waiver := _waiver(circuit, term, plans, day, replacement)):
            record(account, f"There is no termination liability: {waiver}.", by)
            if replacement.is_pending:
                owed = _options(circuit, term, plans, day, minimum_end).lower
                replacement.waivers.create(circuit=circuit, **asdict(owed))
                announce(Effect(f"If {replacement} is cancelled, {dollars(owed.cents)} falls due."))
        else:
            _charge_liability(circuit, _options(circuit, term, plans, day, minimum_end), term, day)
    circuits.end_circuit(circuit, day)
    if effects.is_heard():
        _announce_monthly_charges(circuit, day)


def _announce_monthly_charges(circuit: Circuit, day: date) -> None:
    """What the coming bills will charge, or give back, for the circuit's last days."""
    for line in recurring.still_to_bill(circuit, day):
        days = words.span(line.first_date or day, line.last_date or day)
        announce(Effect(f"{line.description}, {days}", line.cents, line.clause, line.working))


def _charge_minimum(circuit: Circuit, rule: Minimum, day: date, unrecovered: int | None) -> None:
    account, start = circuit.account, circuit.installed_date
    parts = list(billed_on(circuit, day))
    monthly = Fraction(sum(part.amount for part in parts))
    whole = rule.for_ending(start=start, end=day, monthly=monthly, unrecovered=unrecovered)
    if whole.cents == unrecovered:
        lines = [("cost", "Minimum period", whole, account.tariff)]
    else:
        lines = []
        for row, _, share, amount in parts:
            priced = rule.for_ending(start=start, end=day, monthly=amount)
            key = f"{row.pk}:{share.name}"
            lines.append((key, f"Minimum period: {row}", priced, share.tariff))
    for key, text, priced, tariff in lines:
        add_charge(
            account,
            kind=Kind.MINIMUM_PERIOD,
            key=f"minimum:{circuit.pk}:{key}",
            description=text,
            priced=priced,
            day=day,
            circuit=circuit,
            tariff=tariff,
        )


def _options(
    circuit: Circuit, term: Term, plans: TermPlans, day: date, minimum_end: date
) -> Options:
    served = max(
        (
            y
            for y in plans.plans.years
            if y < term.years and add_months(term.start_date, 12 * y) <= day
        ),
        default=0,
    )
    plan_rate = served_rate = Fraction(0)
    for _, spec, share, amount in billed_on(circuit, day):
        plan_rate += amount
        served_rate += (
            pricing.monthly_on_plan(share.tariff.rules, spec, served, day).amount * share.part
        )
    return plans.liability.options(
        product=circuit.kind,
        years=term.years,
        start=term.start_date,
        end=day,
        minimum_end=minimum_end,
        plan_rate=plan_rate,
        served_rate=served_rate,
    )


def _charge_liability(circuit: Circuit, options: Options, term: Term, day: date) -> None:
    for number, option in enumerate((options.remaining, options.difference), start=1):
        taken = (
            " The lower: it is charged." if options.lower.working.startswith(option.working) else ""
        )
        announce(
            Effect(
                f"Liability, option {number}: {option.working} = {dollars(option.cents)}.{taken}"
            )
        )
    add_charge(
        circuit.account,
        kind=Kind.TERMINATION,
        key=f"termination:{circuit.pk}",
        description=f"Termination of a {term}",
        priced=options.lower,
        day=day,
        circuit=circuit,
    )


def charge_waived(order: Order) -> None:
    """An order that will never complete replaces nothing, so what it waived falls due."""
    for waiver in order.waivers.select_related("circuit__account"):
        with locked(account := waiver.circuit.account):
            add_charge(
                account,
                kind=Kind.TERMINATION,
                key=f"termination:{waiver.circuit_id}",
                description=f"Termination liability, as {order} was {order.status}",
                priced=Priced(waiver.cents, waiver.clause, waiver.working),
                circuit=waiver.circuit,
            )


def _is_committed(circuit: Circuit, plans: TermPlans, day: date) -> bool:
    rule = plans.commitment
    commitments = circuit.account.commitments.filter(start_date__lte=day)
    return bool(
        rule and circuit.product in rule.products and any(day < c.end_date for c in commitments)
    )


def _waiver(circuit: Circuit, term: Term, plans: TermPlans, day: date, new: Order) -> str:
    """Why the new order waives the liability, if it does."""
    if new.status in (Order.Status.CANCELLED, Order.Status.REFUSED):
        return ""
    places = {circuit.a_office_id, circuit.z_office_id} == {new.a_office_id, new.z_office_id}
    places = places and new.premises in ("", circuit.premises)
    if plans.upgrade and places and new.kind.kilobits > circuit.kind.kilobits:
        return f"{new} is an upgrade between the same places (clause {plans.upgrade.clause})"
    if new.product != circuit.product or (new.term_years or 0) < term.years:
        return ""
    like = plans.replacement
    ordered = clock.local(new.received_at or clock.now(), circuit.account.tariff.time_zone).date()
    if like and abs((ordered - day).days) <= like.within_days:
        closed = like.closed_from and term.start_date >= like.closed_from
        if not (closed and circuit.kind.is_any(like.closed_for)):
            return f"{new} is a like replacement (clause {like.clause})"
    return ""
