"""Ending a circuit, and what that costs: unused days, the minimum period and term liability."""

from datetime import date

from demarc.accounts.models import Circuit, Term, User
from demarc.accounts.services import circuits
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Kind
from demarc.billing.services import liability, recurring, run
from demarc.billing.services.charges import add_charge
from demarc.core import effects, words
from demarc.core.dates import add_months
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import dollars, number
from demarc.orders.models import Order
from demarc.orders.services import waivers
from demarc.tariffs.rules.terms import Options, TermPlans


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
        if replacement:
            waivers.check_same_carrier(circuit, replacement)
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
    for key, text, priced, tariff in liability.minimum_period(circuit, day, unrecovered):
        add_charge(
            account,
            kind=Kind.MINIMUM_PERIOD,
            key=key,
            description=text,
            priced=priced,
            day=day,
            circuit=circuit,
            tariff=tariff,
        )
    if plans and term and (options := liability.termination(circuit, day)):
        found = replacement and waivers.judge(circuit, day, replacement)
        if _is_committed(circuit, plans, day):
            record(
                account, "There is no termination liability under the portability commitment.", by
            )
        elif replacement and found and found.waives:
            waivers.waive(circuit, options.lower, replacement, found.why, by)
        else:
            if found:
                effects.warn(f"{found.why}.")
            _charge_liability(circuit, options, term, day)
    circuits.end_circuit(circuit, day)
    if effects.is_heard():
        _announce_monthly_charges(circuit, day)


def _announce_monthly_charges(circuit: Circuit, day: date) -> None:
    """What the coming bills will charge, or give back, for the circuit's last days."""
    for line in recurring.still_to_bill(circuit, day):
        days = words.span(line.first_date or day, line.last_date or day)
        announce(Effect(f"{line.description}, {days}", line.cents, line.clause, line.working))
    rule = run.assessment_on(circuit.account, day)
    if rule and circuit.kind.is_any(rule.products):
        announce(
            Effect(
                f"The bill adds the {number(rule.percent)}% cost assessment to {circuit}'s amounts."
            )
        )


def _charge_liability(circuit: Circuit, options: Options, term: Term, day: date) -> None:
    for place, option in enumerate((options.remaining, options.difference), start=1):
        taken = (
            " The lower: it is charged." if options.lower.working.startswith(option.working) else ""
        )
        announce(
            Effect(f"Liability, option {place}: {option.working} = {dollars(option.cents)}.{taken}")
        )
    add_charge(
        circuit.account,
        kind=Kind.TERMINATION,
        key=liability.termination_key(circuit),
        description=f"Termination of a {term}",
        priced=options.lower,
        day=day,
        circuit=circuit,
    )


def _is_committed(circuit: Circuit, plans: TermPlans, day: date) -> bool:
    rule = plans.commitment
    commitments = circuit.account.commitments.filter(start_date__lte=day)
    return bool(
        rule and circuit.product in rule.products and any(day < c.end_date for c in commitments)
    )
