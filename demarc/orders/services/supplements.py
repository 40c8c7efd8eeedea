"""Changing and cancelling a pending order."""

import itertools
import re
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from demarc.accounts.models import User
from demarc.accounts.services.accounts import locked, validated
from demarc.billing.models import Kind
from demarc.billing.services.charges import Once, add_charge
from demarc.core import clock, effects, words
from demarc.core.dates import add_days
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.orders.models import Order, Step
from demarc.orders.services import intake, prices, waivers
from demarc.orders.services.steps import pending, step, tell_carrier
from demarc.tariffs.rules.base import Priced

_Status = Order.Status
# A change to any of these is a different order.
REISSUED_FOR = ("product", "premises", "a_office", "z_office")
DESIGN = ("actl", "nc", "nci")
_CARRIED = (
    *REISSUED_FOR,
    *DESIGN,
    *("ccna", "activity", "quantity", "service_date", "expedite", "piu", "interstate_percent"),
    *("miles", "reference", "remarks", "term_years", "monthly", "installation", "quote"),
    *("restored_date", "replacement", "option", "billing_percent", "own_terminations"),
    "others_switch_first",
)


def change_service_date(
    *, order: Order, to: date, by: User | None, bill_from_day_31: bool = False
) -> Order:
    """Move an order's service date, or cancel and reissue it when the move is too far."""
    with pending(order):
        terms = order.account.terms()
        if to < terms.day:
            raise Refusal("That date is in the past.", field="to")
        if to == order.service_date:
            raise Refusal("That is the service date already.", field="to")
        rule = terms.ordering.date_change if order.status == _Status.CONFIRMED else None
        past = (to - (order.original_date or to)).days
        if rule and past > rule.most_days:
            reason = f"{words.day(to)} is {past} days past the original date"
            if not bill_from_day_31:
                return _reissue(order, reason, rule.clause, by, service_date=to, expedite=False)
            if order.kind.access != "special":
                only = "Only special access may be billed from day 31 instead."
                raise Refusal(only, field="bill_from_day_31", clause=rule.clause)
            _set_not_ready(order, Order.Day31.START_BILLING)
            warn(f"{reason}, so billing starts on {words.day(order.day_31_date or to)}.")
        was, order.service_date, order.ready_late = order.service_date, to, False
        if rule:
            key = f"date:{order.version}"
            once = Once("service-date-change", clause=rule.clause)
            prices.charge(order, once, kind=Kind.ORDER_CHANGE, key=key, text="Service date change")
            if to < was:
                once = Once("expedite", agreed=terms.need(rule.expedite_charge), clause=rule.clause)
                prices.charge(order, once, kind=Kind.ORDER_CHANGE, key=key, text="Expedite")
        if order.original_date and to < min(was, order.original_date):
            order.expedite = True
        text = f"moves from {words.day(was)} to {words.day(to)}."
        _supplement(order, text, by, Step.Sup.NEW_DATE)
        return order


def _supplement(order: Order, text: str, by: User | None, sup: str = Step.Sup.OTHER) -> None:
    step(order, text, by, sup=sup)
    if order.status == _Status.CONFIRMED:
        intake.send_confirmation(order)


def change_design(*, order: Order, description: str, by: User | None, **fields: Any) -> Order:
    """Change a design. Another product, premises or office means cancel and reissue."""
    with pending(order):
        if order.activity in (Order.Activity.DISCONNECT, Order.Activity.RECORDS):
            raise Refusal("This order has no design.")
        changed = {name: value for name, value in fields.items() if getattr(order, name) != value}
        terms = order.account.terms()
        rule = terms.ordering.design_change
        if any(name in changed for name in REISSUED_FOR):
            if "product" in changed:
                changed = {"monthly": None, "installation": None, **changed}
            if {"a_office", "z_office"} & set(changed):
                changed["miles"] = None
            reason = "Another product, premises or office makes it a different order"
            return _reissue(order, reason, rule.clause if rule else "", by, **changed)
        moves = [f"{n.upper()} {getattr(order, n) or 'blank'} → {v}" for n, v in changed.items()]
        for name, value in changed.items():
            setattr(order, name, value)
        validated(order)
        if rule and order.status != _Status.INCOMPLETE:
            once, key = Once("design-change", clause=rule.clause), f"design:{order.version}"
            prices.charge(order, once, kind=Kind.ORDER_CHANGE, key=key, text="Design change")
        _supplement(order, f"changes design: {'; '.join([description, *moves])}", by)
        return order


def change_quantity(*, order: Order, quantity: int, by: User | None) -> None:
    with pending(order):
        rule = order.account.terms().ordering.quantity
        if order.activity != Order.Activity.NEW:
            raise Refusal("This order names its circuits. Cancel it and order again.")
        if quantity > order.quantity:
            clause = rule.clause if rule else ""
            raise Refusal("More circuits take a new ASR.", field="quantity", clause=clause)
        if not 0 < quantity < order.quantity:
            raise Refusal("Give a lower quantity, or cancel the order.", field="quantity")
        dropped, order.quantity = order.quantity - quantity, quantity
        prices.charge_cancellation(
            order, circuits_dropped=dropped, whole=False, day=order.account.today
        )
        order.circuits.filter(pk__in=[row.pk for row in order.circuits.all()][quantity:]).delete()
        waivers.charge_waived(order)
        _supplement(order, f"is lowered by {dropped}, to {quantity}.", by)


def change_records(*, order: Order, reference: str, remarks: str, by: User | None) -> None:
    """Names, contacts and references change free of charge."""
    with pending(order):
        if (order.reference, order.remarks) == (reference, remarks):
            raise Refusal("Nothing is changed.")
        order.reference, order.remarks = reference, remarks
        validated(order)
        _supplement(order, f"has new records: reference “{reference}”, remarks “{remarks}”.", by)


def cancel_order(
    *,
    order: Order,
    by: User | None,
    notice_date: date | None = None,
    spoken: bool = False,
    company_missed_date: bool = False,
    spent: int | None = None,
) -> None:
    """Cancel from the day notice came. `spent` is the cost of work done on a quoted order."""
    with pending(order):
        account = order.account
        day = notice_date or account.today
        rule = account.terms(day).ordering.cancellation
        taken = order.steps.earliest("pk").at
        if not clock.local(taken, account.tariff.time_zone).date() <= day <= account.today:
            raise Refusal(
                "The day must be from the order's own through today.", field="notice_date"
            )
        overdue = order.status == _Status.CONFIRMED and day >= order.service_date
        if company_missed_date and (not overdue or order.not_ready):
            raise Refusal("The company has not missed the date.", field="company_missed_date")
        if rule and overdue and not (order.not_ready or company_missed_date):
            raise Refusal(
                f"An order can be cancelled only before its service date, {words.day(order.service_date)}.",
                clause=rule.clause,
            )
        if spoken:
            order.writing_due_date = add_days(day, rule.writing_within_days if rule else 10)
            warn(f"The carrier must confirm in writing by {words.day(order.writing_due_date)}.")
        if order.quote and spent:
            quoted = account.terms(day).ordering.quotation
            add_charge(
                account,
                kind=Kind.CANCELLATION,
                key=f"order:{order.pk}:spent",
                description=f"Costs of cancelled {order}",
                priced=Priced(spent, quoted.clause if quoted else "", f"spent on {order.quote}"),
            )
        reason = f"{'Spoken' if spoken else 'Written'} notice came on {words.day(day)}"
        if order.quote and spent:
            reason += f". The {dollars(spent)} spent on the quoted work is charged"
        cancel(order, reason, by, day=day, free=company_missed_date)


def cancel(
    order: Order,
    reason: str,
    by: User | None,
    *,
    day: date,
    free: bool = False,
    reissued: bool = False,
) -> int:
    cents = 0
    if not free:
        cents = prices.charge_cancellation(
            order, circuits_dropped=order.quantity, whole=True, day=day
        )
    order.status, order.closed_date, order.day_31_date = _Status.CANCELLED, day, None
    cost = f"at {dollars(cents)}" if cents else "with no cancellation charge"
    step(order, f"is cancelled, {cost}. {reason}.", by, sup=Step.Sup.CANCEL)
    if not reissued:
        waivers.charge_waived(order)
    tell_carrier(order, "cancelled", f"{order} is cancelled, {cost}.\n\n{reason}.\n")
    return cents


def _reissue(order: Order, reason: str, clause: str, by: User | None, **changes: Any) -> Order:
    account = order.account
    alike = not set(changes) & set(REISSUED_FOR)
    cents = cancel(order, reason, by, day=account.today, reissued=alike)
    cited = f" (clause {clause})" if clause else ""
    warn(f"{reason}: the order is cancelled, at {dollars(cents)}, and reissued{cited}.")
    fields = {name: getattr(order, name) for name in _CARRIED} | changes
    fields["service_date"] = max(fields["service_date"], account.today)
    stem = re.sub(r"-R\d+$", "", order.pon)[:12]
    pons = (f"{stem}-R{n}" for n in itertools.count(1))
    pon = next(p for p in pons if not Order.objects.filter(ccna=order.ccna, pon=p).exists())
    new = intake.take_order(
        account=account,
        pon=pon,
        by=by,
        circuits=order.existing(),
        reissue_of=order,
        short_interval_agreed="product" not in changes,
        **fields,
    )
    if alike:
        order.waivers.update(order=new)
    return new


def record_writing(*, order: Order, by: User | None) -> None:
    with locked(order.account, order):
        if not order.writing_due_date:
            raise Refusal("No written cancellation is awaited.")
        order.writing_due_date = None
        step(order, "has its cancellation in writing.", by)


def record_not_ready(*, order: Order, choice: str, by: User | None) -> None:
    """Record that the carrier is not ready, with its choice of what happens on day 31."""
    with pending(order, _Status.CONFIRMED):
        _set_not_ready(order, choice)
        step(order, "is held: the carrier is not ready.", by)
        _foretell_day_31(order)


def choose_for_day_31(*, order: Order, choice: str, by: User | None) -> None:
    """Record what the carrier wants, should it turn out not to be ready."""
    with pending(order, _Status.CONFIRMED):
        _choose(order, choice)
        step(
            order, f"is set, if still held on day 31, to {order.get_day_31_display().lower()}.", by
        )
        _foretell_day_31(order)


def _day_31_of(order: Order) -> date | None:
    rule = order.account.terms().ordering.not_ready
    return add_days(order.original_date, rule.days + 1) if rule and order.original_date else None


def _foretell_day_31(order: Order) -> None:
    day = _day_31_of(order)
    if not (day and effects.is_heard()):
        return
    bills = order.day_31 == Order.Day31.START_BILLING
    outcome = "billing starts" if bills else "the order is cancelled"
    announce(Effect(f"If the carrier is not ready by {words.day(day)}, {outcome}."))
    cancel = partial(
        prices.charge_cancellation, order, circuits_dropped=order.quantity, whole=True, day=day
    )
    try:
        for cost in prices.estimate(order) if bills else effects.preview(cancel):
            announce(replace(cost, text=f"Only then: {cost.text}", estimate=True))
    except Refusal as refusal:
        announce(Effect(str(refusal), warning=True, internal=True))


def _choose(order: Order, choice: str) -> None:
    rule = order.account.terms().ordering.not_ready
    if rule and choice == Order.Day31.START_BILLING and "trunk" in order.kind.names:
        raise Refusal(
            "An order for trunks can only be cancelled.", field="choice", clause=rule.clause
        )
    if order.day_31_date and order.service_date >= order.day_31_date and choice != order.day_31:
        raise Refusal(
            "The date was moved past day 30 on condition that billing starts.", field="choice"
        )
    order.day_31 = choice


def _set_not_ready(order: Order, choice: str) -> None:
    _choose(order, choice)
    order.not_ready, order.day_31_date = True, _day_31_of(order)


def record_ready(*, order: Order, by: User | None) -> None:
    with pending(order, _Status.CONFIRMED):
        if not order.not_ready:
            raise Refusal("The carrier is not recorded as not ready.")
        if order.day_31_date and order.service_date >= order.day_31_date:
            raise Refusal("The service date is past day 30. Move it first.")
        order.ready_late = order.service_date < order.account.today
        order.not_ready, order.day_31_date, order.day_31_warned = False, None, False
        step(order, "goes on: the carrier is ready.", by)
