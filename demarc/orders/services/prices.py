"""What an order costs."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from demarc.accounts.models import Circuit, Term
from demarc.accounts.services import circuits
from demarc.billing.models import Kind
from demarc.billing.services.charges import Once, add_once
from demarc.billing.services.lines import shares
from demarc.core.dates import add_days, add_months
from demarc.core.effects import Effect
from demarc.core.money import number, to_cents
from demarc.orders.models import Order
from demarc.tariffs.rules import pricing
from demarc.tariffs.rules.products import Part
from demarc.tariffs.rules.tariff import element_name
from demarc.usage.services.factors import Factors

_Activity = Order.Activity


def piu_of(order: Order, day: date, circuit: Circuit | None = None) -> int | None:
    """The PIU that splits the order's charges; a circuit not yet made is placed by its offices."""
    circuit = circuit or next(iter(order.existing()), None)
    circuit = circuit or Circuit(a_office=order.a_office, z_office=order.z_office)
    return Factors(order.account).piu_of(circuit, day, ordered=order.piu)


def charge(
    order: Order,
    once: Once,
    *,
    kind: str,
    key: str,
    text: str,
    day: date | None = None,
    circuit: Circuit | None = None,
) -> int:
    day = day or order.account.today
    return add_once(
        order.account,
        kind=kind,
        key=f"order:{order.pk}:{key}:{once.element}:{once.variant}",
        description=f"{text}, {order}",
        once=once,
        switched=order.kind.access == "switched",
        piu=piu_of(order, day, circuit),
        day=day,
        circuit=circuit,
    )


def _filed(order: Order, parts: Iterable[Part]) -> list[Once]:
    """A tariff that never had a rate for a one-time element charges nothing for it."""
    rates = order.account.tariff.rules.rates
    return [
        Once(part.element, part.variant).scaled(
            Fraction(part.quantity), f" × {part.quantity}" * (part.quantity != 1)
        )
        for part in parts
        if any(element == part.element for element, _ in rates)
    ]


def is_restoration(order: Order) -> bool:
    rule = order.account.terms().ordering.restoration
    if not (rule and order.restored_date):
        return False
    return (order.original_date or order.service_date) <= add_days(order.restored_date, rule.days)


def per_order(order: Order, day: date) -> list[Once]:
    """The one-time charges that completion releases once for the whole ASR."""
    if order.activity in (_Activity.DISCONNECT, _Activity.RECORDS) or is_restoration(order):
        return []
    charges = _filed(order, order.kind.per_order) if order.installs else []
    if order.kind.access == "switched" and order.account.terms(day).ordering.ordering_charge:
        charges.insert(0, Once("ordering", "initial" if order.installs else "subsequent"))
    return charges


def per_circuit(order: Order, day: date, *, first: bool = False) -> list[Once]:
    """The one-time charges that completion releases for each circuit."""
    if order.activity in (_Activity.DISCONNECT, _Activity.RECORDS) or is_restoration(order):
        return []
    rearranged = order.activity == _Activity.CHANGE and not order.installs
    if order.installation is not None:
        element = "rearrangement" if rearranged else "installation"
        charges = [Once(element, agreed=order.installation, times=" as agreed")]
    elif rearranged:
        variants = [part.variant for part in order.kind.installation] or [""]
        charges = _filed(order, [Part(element="rearrangement", variant=variants[0])])
    else:
        charges = _filed(order, order.kind.installation)
    meet = order.account.terms(day).meet_point
    if meet and order.others_switch_first and "trunk" in order.kind.names:
        part = meet.sharing.first_trunk_percent if first else meet.sharing.further_trunk_percent
        times = f" × {part}% without the first point of switching"
        charges = [once.scaled(Fraction(part, 100), times, meet.sharing.clause) for once in charges]
    rule = order.account.terms(day).ordering.inside_move
    if order.activity == _Activity.INSIDE_MOVE and rule:
        share, times = Fraction(rule.installation_percent, 100), f" × {rule.installation_percent}%"
        return [once.scaled(share, f"{times} for an inside move", rule.clause) for once in charges]
    return charges


def charge_cancellation(order: Order, *, circuits_dropped: int, whole: bool, day: date) -> int:
    """A percentage of every one-time charge that completion would have released."""
    terms = order.account.terms(day)
    rule = terms.ordering.cancellation
    if rule is None or day < (order.confirmed_date or date.max):
        return 0
    times = f" × {circuits_dropped} circuits" * (circuits_dropped > 1)
    released = [once.scaled(Fraction(circuits_dropped), times) for once in per_circuit(order, day)]
    total = 0
    for once in (per_order(order, day) if whole else []) + released:
        percent = terms.need(rule.percent)
        total += charge(
            order,
            once.scaled(Fraction(percent) / 100, f" × {number(percent)}%", rule.clause),
            kind=Kind.CANCELLATION,
            key=f"cancel:{order.version}",
            text=f"Cancellation: {element_name(once.element, once.variant)}",
            day=day,
        )
    return total


def estimate(order: Order) -> list[Effect]:
    """What the order will cost once complete. Refuses, by name, a price that is missing."""
    account, day, kind = order.account, order.service_date, order.kind
    split = shares(account, day, switched=kind.access == "switched", piu=piu_of(order, day))
    each = f" × {order.quantity} circuits" * (order.quantity > 1)
    found = []
    once = per_order(order, day)
    first, further = per_circuit(order, day, first=True), per_circuit(order, day)
    count = order.quantity - (first != further)
    once += first * (first != further)
    once += [
        c.scaled(Fraction(count), f" × {count} circuits" * (count > 1)) for c in further if count
    ]
    for share in split:
        for item in once:
            priced = item.scaled(share.part, share.note).priced(share.tariff.rules.on(day))
            text = f"On completion: {element_name(item.element, item.variant)}"
            found.append(Effect(text, priced.cents, priced.clause, priced.working, estimate=True))
    if not order.installs:
        return found
    circuit = Circuit(product=order.product, installed_date=day)
    years = order.term_years or 0
    plans = [Term(years=years, start_date=day, expiry_date=add_months(day, 12 * years))] * bool(
        years
    )
    for row in circuits.standard_elements(
        kind,
        miles=miles_of(order),
        monthly=order.monthly,
        start=day,
        meet_point=meet_point_of(order),
    ):
        for share in split:
            spec = circuits.priced_as(circuit, row, plans, [])
            month = pricing.monthly(share.tariff.rules, spec, day)
            cents = to_cents(month.amount * share.part) * order.quantity
            working = month.working + share.note + each
            found.append(Effect(f"Each month: {row}", cents, month.clause, working, estimate=True))
    return found


def miles_of(order: Order) -> int:
    if order.miles is not None:
        return order.miles
    return circuits.miles_between(order.a_office, order.z_office)


def meet_point_of(order: Order) -> circuits.MeetPoint | None:
    if order.billing_percent is None:
        return None
    return circuits.MeetPoint(order.billing_percent, order.own_terminations)
