"""Taking an order, sending it back for clarification, and confirming it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from demarc.accounts.models import Account, Circuit, Office, User
from demarc.accounts.services import circuits as circuit_services
from demarc.accounts.services.accounts import locked, validated
from demarc.billing.models import Item, Kind
from demarc.billing.services import balances
from demarc.billing.services.charges import Once
from demarc.core import clock, words
from demarc.core.db import next_number
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.orders import documents
from demarc.orders.models import Order, OrderCircuit, Quote, Step
from demarc.orders.services import leaving, prices, waivers
from demarc.orders.services.steps import check_standing, pending, step, tell_carrier
from demarc.tariffs.models import Jurisdiction

_Activity, _Status = Order.Activity, Order.Status


def take_order(
    *,
    account: Account,
    pon: str,
    service_date: date,
    by: User | None,
    circuits: Sequence[Circuit] = (),
    **fields: Any,
) -> Order:
    """Take an ASR. One that lacks something is kept, unstamped, until it is clarified."""
    with locked(account):
        order = Order(account=account, pon=pon.upper(), service_date=service_date, **fields)
        order.ccna = order.ccna or account.carrier.acna
        check_standing(order, new=True)
        if Order.objects.filter(ccna=order.ccna, pon=order.pon).exists():
            raise Refusal(
                f"{order.ccna} has already used PON {order.pon}. To change that order, supplement it.",
                field="pon",
            )
        circuits = _acted_on(order, circuits)
        _check(order)
        order.save()
        OrderCircuit.objects.bulk_create(
            OrderCircuit(order=order, ecckt=c.ecckt, circuit=c, new=False) for c in circuits
        )
        _receive(order, by)
        _warn_of_debt(order)
        return order


def _acted_on(order: Order, circuits: Sequence[Circuit]) -> Sequence[Circuit]:
    account = order.account
    if order.activity == _Activity.NEW:
        if circuits:
            raise Refusal("An order for new service names no circuits.", field="circuits")
        return ()
    busy = OrderCircuit.objects.filter(order__account=account, order__status__in=Order.PENDING)
    if not circuits and order.activity == _Activity.DISCONNECT and order.product:
        circuits = _newest_trunks(order, busy.exclude(circuit=None).values("circuit"))
    if not circuits:
        raise Refusal("Choose the circuits that the order is for.", field="circuits")
    for circuit in circuits:
        if not account.circuits.filter(pk=circuit.pk, end_date=None).exists():
            raise Refusal(f"{circuit} is not in service on account {account}.", field="circuits")
        if other := busy.filter(circuit=circuit).first():
            raise Refusal(f"{circuit} is already on {other.order}.", field="circuits")
    if len({circuit.product for circuit in circuits}) > 1:
        raise Refusal("The circuits on one order must be of one product.", field="circuits")
    first = circuits[0]
    if order.activity != _Activity.CHANGE or not order.product:
        order.product = first.product
    order.quantity = len(circuits)
    if order.miles is None and not (order.a_office or order.z_office):
        order.miles = first.miles
    order.a_office, order.z_office = (
        order.a_office or first.a_office,
        order.z_office or first.z_office,
    )
    order.piu, order.option = (
        first.piu if order.piu is None else order.piu,
        order.option or first.option,
    )
    same_route = (order.a_office, order.z_office) == (first.a_office, first.z_office)
    if (
        same_route
        and order.billing_percent is None
        and (share := circuit_services.meet_point_of(first))
    ):
        order.billing_percent, order.own_terminations = share
    return circuits


def _newest_trunks(order: Order, busy: Any) -> list[Circuit]:
    """Fewer trunks: the newest end first."""
    if "trunk" not in order.kind.names:
        return []
    trunks = order.account.circuits.filter(product=order.product, end_date=None).exclude(
        pk__in=busy
    )
    trunks = trunks.filter(z_office=order.z_office) if order.z_office else trunks
    found = list(trunks.order_by("-installed_date", "-pk")[: order.quantity])
    if len(found) < order.quantity:
        raise Refusal(f"Only {words.count(len(found), 'such trunk')} can end.", field="quantity")
    return found


def _check(order: Order) -> None:
    """Refuse what no clarification could mend."""
    account = order.account
    if not order.product:
        raise Refusal("Choose the product.", field="product")
    kind = order.kind
    validated(order)
    if order.service_date < account.today:
        raise Refusal("The service date is in the past.", field="service_date")
    order.term_years = circuit_services.plan_offered(account, order.term_years, order.service_date)
    if kind.access == "special" and order.interstate_percent is not None:
        _check_jurisdiction(order, order.interstate_percent)
    if order.replacement and order.replacement.account.carrier_id != account.carrier_id:
        raise Refusal("That order is another carrier's.", field="replacement")
    if quote := order.quote:
        if quote.account_id != account.pk or quote.status != Quote.Status.GIVEN:
            raise Refusal("That quotation is not open on this account.", field="quote")
        if quote.last_date and quote.last_date < account.today and not order.reissue_of:
            raise Refusal(f"It held through {words.day(quote.last_date)}.", field="quote")
    if order.restored_date:
        terms = account.terms()
        rule = terms.require(terms.ordering.restoration, "ordering.restoration")
        if not prices.is_restoration(order):
            warn(f"Service is not restored within {rule.days} days, so one-time charges apply.")


def _check_jurisdiction(order: Order, percent: int) -> None:
    tariff, rule = order.account.tariff, order.account.terms().ordering.certification
    limit = rule.interstate_over_percent if rule else 10
    belongs = Jurisdiction.INTERSTATE if percent > limit else Jurisdiction.INTRASTATE
    if belongs != tariff.jurisdiction:
        raise Refusal(
            f"A circuit that is {percent}% interstate belongs under an {belongs} tariff, and "
            f"{tariff} is {tariff.jurisdiction}. The line is at over {limit}%.",
            field="interstate_percent",
            clause=rule.clause if rule else "",
        )


def earliest_standard_date(order: Order) -> date:
    terms = order.account.terms()
    days = order.kind.pick(terms.ordering.intervals)
    start = clock.local(order.received_at or clock.now(), terms.rules.time_zone).date()
    return terms.calendar.add_business_days(start, order.kind.interval if days is None else days)


def _lacks(order: Order) -> Iterator[str]:
    if not order.installs:
        return
    if order.kind.access == "special" and order.interstate_percent is None:
        yield "Certify what percentage of the circuit's traffic is interstate."
    if order.kind.access == "switched" and prices.piu_of(order, order.service_date) is None:
        rule = order.account.terms().ordering.piu
        yield f"Give a PIU: none is on file{f' (clause {rule.clause})' if rule else ''}."
    by_the_mile = order.monthly is None and any(part.per_mile for part in order.kind.monthly)
    if by_the_mile and order.miles is None and not (order.a_office and order.z_office):
        yield "Name the offices at both ends: they decide the miles."
    if order.activity == _Activity.OUTSIDE_MOVE and not order.premises:
        yield "Give the premises that the circuit moves to."
    earliest = earliest_standard_date(order)
    if order.service_date < earliest and not (order.expedite or order.short_interval_agreed):
        yield (
            f"The standard interval ends on {words.day(earliest)}. Ask for that day or later, or "
            "accept expedite charges."
        )


def _receive(order: Order, by: User | None, *, sup: str = "") -> None:
    if lacking := list(_lacks(order)):
        _ask(order, " ".join(lacking), by)
        return
    terms = order.account.terms()
    days = terms.ordering.intake.business_days if terms.ordering.intake else 1
    order.status, order.question, order.received_at = _Status.RECEIVED, "", clock.now()
    order.start_by_date = terms.calendar.add_business_days(terms.day, days)
    step(order, f"is received: {order.promise}.", by, sup=sup)
    if order.activity not in (_Activity.DISCONNECT, _Activity.RECORDS):
        _show_price(order, by)
    if order.activity == _Activity.DISCONNECT or order.installs:
        _show_cost_of_leaving(order)


def _show_cost_of_leaving(order: Order) -> None:
    for circuit in order.existing():
        costs = leaving.cost_of_leaving(
            circuit, order.service_date, order if order.installs else order.replacement
        )
        for effect in costs:
            if effect.cents is not None:
                announce(replace(effect, text=f"When {circuit} ends: {effect.text}", estimate=True))


def _show_price(order: Order, by: User | None) -> None:
    try:
        costs = prices.estimate(order)
    except Refusal as refusal:
        # A carrier cannot set a contract price, so its order waits for staff to give one.
        if by is None or by.carrier_id is None:
            raise Refusal(str(refusal), field=refusal.field or "monthly") from refusal
        warn("This service is priced case by case. The confirmation will give the price.")
        return
    for effect in costs:
        announce(effect)
    if once := _expedite(order):
        priced = once.priced(order.account.terms())
        announce(Effect("On confirmation: Expedite", priced.cents, priced.clause, priced.working))


def _ask(order: Order, question: str, by: User | None) -> None:
    order.status, order.question = _Status.INCOMPLETE, question
    order.received_at = order.start_by_date = None
    step(order, f"goes back for clarification: {question}", by)
    warn("It is not stamped as received, and has no place in the queue, until it is complete.")
    tell_carrier(order, "clarification needed", f"We cannot take {order} as it is.\n\n{question}\n")


def _warn_of_debt(order: Order) -> None:
    notices = order.account.terms().notices
    if notices and notices.refuse_applicant:
        items = Item.objects.filter(account__carrier=order.account.carrier_id)
        late = balances.past_due(balances.debts_in(items), order.account.today)
        if owed := sum(debt.undisputed for debt in late):
            text = f"The carrier has {dollars(owed)} past due, so the order may be refused"
            clause = notices.refuse_applicant.clause
            announce(Effect(f"{text} (clause {clause}).", warning=True, internal=True))


def ask_for_clarification(*, order: Order, question: str, by: User | None) -> None:
    with pending(order, _Status.RECEIVED):
        _ask(order, question, by)


def clarify_order(*, order: Order, by: User | None, **fields: Any) -> None:
    """Supply what an incomplete order lacks. It is stamped now, if that completes it."""
    with pending(order, _Status.INCOMPLETE):
        check_standing(order, new=True)
        for name, value in fields.items():
            setattr(order, name, value)
        _check(order)
        _receive(order, by, sup=Step.Sup.OTHER)


def refuse_order(*, order: Order, reason: str, by: User | None) -> None:
    with pending(order, _Status.INCOMPLETE, _Status.RECEIVED):
        order.status, order.closed_date = _Status.REFUSED, order.account.today
        step(order, f"is refused: {reason}", by)
        waivers.charge_waived(order)
        tell_carrier(order, "refused", f"We cannot accept {order}.\n\n{reason}\n")


def _expedite(order: Order) -> Once | None:
    terms = order.account.terms()
    rule = terms.ordering.date_change
    if rule and order.expedite and order.service_date < earliest_standard_date(order):
        return Once("expedite", agreed=terms.need(rule.expedite_charge), clause=rule.clause)
    return None


def confirm_order(
    *,
    order: Order,
    by: User | None,
    service_date: date | None = None,
    ecckts: Sequence[str] = (),
    **agreed_prices: Any,
) -> None:
    """Fix the original service date, give new circuits their ids, and send the confirmation."""
    with pending(order, _Status.RECEIVED):
        check_standing(order, new=False)
        if service_date and service_date < order.account.today:
            raise Refusal("The service date is in the past.", field="service_date")
        for name, value in agreed_prices.items():
            setattr(order, name, value)
        order.status, order.confirmed_date = _Status.CONFIRMED, order.account.today
        order.original_date = order.service_date = service_date or order.service_date
        if order.installs:
            _assign_ids(order, ecckts)
        step(order, f"is confirmed for {words.day(order.service_date)}.", by)
        if once := _expedite(order):
            prices.charge(order, once, kind=Kind.ORDER_CHANGE, key="confirm", text="Expedite")
        send_confirmation(order)
        ahead = Order.objects.filter(status=_Status.RECEIVED, received_at__lt=order.received_at)
        if count := ahead.count():
            text = f"{words.count(count, 'order')} that came earlier still wait for confirmation."
            announce(Effect(text, warning=True, internal=True))


def send_confirmation(order: Order) -> None:
    body = f"{order}, version {order.version}, is confirmed for {words.day(order.service_date)}.\n"
    tell_carrier(order, "firm order confirmation", body, documents.confirmation(order))


def _assign_ids(order: Order, ecckts: Sequence[str]) -> None:
    if ecckts and len(set(ecckts)) != order.quantity:
        raise Refusal(f"Give {words.count(order.quantity, 'different id')}.", field="ecckts")
    promised = OrderCircuit.objects.filter(new=True, order__status=_Status.CONFIRMED)
    for ecckt in ecckts:
        if len(ecckt) > 53:
            raise Refusal("A circuit id has at most 53 characters.", field="ecckts")
        live = Circuit.objects.filter(ecckt=ecckt, end_date=None)
        if live.exists() or promised.filter(ecckt=ecckt).exists():
            raise Refusal(f"Circuit id {ecckt} is in use.", field="ecckts")
    stem = f"{order.product.upper()[:36]}/{{:06}}/{order.account.carrier.acna}"
    ecckts = ecckts or [stem.format(next_number("circuit")) for _ in range(order.quantity)]
    OrderCircuit.objects.bulk_create(OrderCircuit(order=order, ecckt=e, new=True) for e in ecckts)


def trunks_ordered(account: Account, office: Office, since: date) -> date | None:
    """The day of the first standing order for more trunks to an office, from a day on."""
    zone = account.tariff.time_zone
    orders = account.orders.filter(
        activity=_Activity.NEW, received_at__gte=clock.at(since, 0, zone=zone)
    )
    for order in orders.exclude(status__in=[_Status.CANCELLED, _Status.REFUSED]).order_by(
        "received_at"
    ):
        if order.received_at and "trunk" in order.kind.names and order.z_office in (None, office):
            return clock.local(order.received_at, zone).date()
    return None
