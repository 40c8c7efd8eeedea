"""The credit for a confirmed date that the company missed."""

from datetime import date

from demarc.accounts.models import Circuit, User
from demarc.billing.models import Kind
from demarc.billing.services.charges import add_charge
from demarc.core import words
from demarc.core.errors import Refusal
from demarc.core.money import price, to_cents
from demarc.orders.models import Order
from demarc.orders.services import prices
from demarc.orders.services.steps import step
from demarc.tariffs.rules.base import Priced

_OTHER = {"not-ours": "The delay was not the company's fault"}


def exclusions(order: Order) -> dict[str, str]:
    section = order.account.terms().installation
    return (section.credit.exclusions or _OTHER) if section else {}


def credit_missed_date(
    order: Order, circuits: list[Circuit], day: date, exclusion: str, by: User | None
) -> None:
    terms = order.account.terms(day)
    rule = terms.installation and terms.installation.credit
    amount = rule.amount(order.kind, order.option) if rule else None
    if not (rule and amount and order.installs and day > order.service_date):
        return
    offered = exclusions(order)
    if exclusion and exclusion not in offered:
        raise Refusal("The tariff has no such exclusion.", field="exclusion")
    reasons = [
        offered.get(exclusion),
        (order.not_ready or order.ready_late) and "The carrier was not ready",
        order.expedite and offered.get("expedited"),
        not any(once.priced(terms).cents for once in prices.per_circuit(order, day))
        and "It has no installation charge",
    ]
    if reason := next(filter(None, reasons), None):
        step(order, f"missed its date, and earns no credit (clause {rule.clause}). {reason}.", by)
        return
    late = f"due {words.day(order.service_date)}, completed {words.day(day)}"
    for circuit in circuits:
        add_charge(
            order.account,
            kind=Kind.INSTALLATION_CREDIT,
            key=f"order:{order.pk}:missed:{circuit.pk}",
            description=f"Missed installation, {order}",
            priced=Priced(
                -to_cents(amount), rule.clause, f"{price(amount)} for {order.kind.name}: {late}"
            ),
            day=day,
            circuit=circuit,
        )
