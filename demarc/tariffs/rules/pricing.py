"""The monthly price of one rate element on any day, with term plans and shares applied."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from demarc.core.errors import Refusal
from demarc.core.money import number, price
from demarc.tariffs.rules.periods import Monthly
from demarc.tariffs.rules.tariff import Rules


class Plan(NamedTuple):
    """A term plan, from its start up to, not including, its end."""

    years: int
    start: date
    end: date


class Contract(NamedTuple):
    """A contract price that an element had before a day."""

    until: date
    price: Decimal


class Element(NamedTuple):
    """All that an element's price depends on. Equal elements are priced once."""

    product: str
    element: str
    variant: str
    quantity: Decimal
    contract: Decimal | None = None
    channels: int | None = None
    billing_percent: Decimal | None = None
    plans: tuple[Plan, ...] = ()
    installed: date | None = None
    earlier_contracts: tuple[Contract, ...] = ()


@dataclass(frozen=True)
class _Unit:
    rate: Fraction
    fixed: Fraction
    text: str
    clause: str


_NOTHING = Fraction(0)


def monthly(rules: Rules, element: Element, day: date) -> Monthly:
    plan = next((plan for plan in element.plans if plan.start <= day < plan.end), None)
    if plan:
        unit = _protected(rules, element, plan, day)
    else:
        unit = _extension(rules, element, day) or _listed(rules, element, day)
    return _whole(rules, element, unit, day)


def monthly_on_plan(rules: Rules, element: Element, years: int, day: date) -> Monthly:
    """What the element would cost on a plan begun that day; zero years is month to month."""
    unit = _planned(rules, element, years, day) if years else _listed(rules, element, day)
    return _whole(rules, element, unit, day)


def prices(rules: Rules, element: Element, first: date, stop: date) -> tuple[Monthly, ...]:
    """The price on the first day, and each change before the stop."""
    found = [monthly(rules, element, first)]
    if element.contract is not None and not element.plans:
        return (found[0],)
    days = rules.change_dates(element.element) | {d for plan in element.plans for d in plan[1:]}
    for day in sorted(day for day in days if first < day < stop):
        if (now := monthly(rules, element, day)).amount != found[-1].amount:
            found.append(now)
    return tuple(found)


def _whole(rules: Rules, element: Element, unit: _Unit, day: date) -> Monthly:
    amount, text, clause = unit.rate, unit.text, unit.clause
    if element.quantity != 1:
        amount, text = amount * Fraction(element.quantity), f"{number(element.quantity)} × {text}"
    if element.billing_percent is not None:
        terms = rules.on(day)
        meet = terms.require(terms.meet_point, "meet_point").sharing
        amount, text = meet.mileage(amount, text, unit.fixed, element.billing_percent)
        clause = meet.clause
    elif unit.fixed:
        amount, text = amount + unit.fixed, f"({price(unit.fixed)} + {text})"
    if element.channels is not None:
        capacity = rules.product(element.product).channels
        amount *= Fraction(element.channels, capacity)
        text += f" × {element.channels} of {capacity} channels"
        shared = rules.on(day).pay.shared_use
        clause = shared.clause if shared else clause
    return Monthly(day, amount, text, clause)


def _listed(rules: Rules, element: Element, day: date, variant: str = "") -> _Unit:
    if element.contract is not None and not variant:
        text = f"{price(element.contract)} by contract"
        return _Unit(Fraction(*element.contract.as_integer_ratio()), _NOTHING, text, "")
    rate, row = rules.on(day).rate(element.element, variant or element.variant)
    return _Unit(Fraction(rate), Fraction(row.fixed), price(rate), row.clause)


def _planned(rules: Rules, element: Element, years: int, day: date) -> _Unit:
    terms = rules.on(day)
    plans = terms.require(terms.term_plans, "term_plans").plans
    variant = f"{element.variant} {years}-year".strip()
    if element.contract is None and terms.find_rate(element.element, variant):
        unit = _listed(rules, element, day, variant)
        return _Unit(unit.rate, unit.fixed, f"{unit.text} on a {years}-year plan", unit.clause)
    product = rules.product(element.product)
    discount = (product.pick(plans.discount_percent) or {}).get(years)
    if discount is None:
        raise Refusal(
            f"Tariff {rules.id} has no {years}-year plan rate for {product.name}. Supply it under "
            f"`term_plans.plans.discount_percent`, or as a rate with the variant `{variant}`.",
            field="term_years",
        )
    cut, unit = terms.need(discount), _listed(rules, element, day)
    keep = 1 - Fraction(cut) / 100
    text = f"({unit.text} less {number(cut)}% on a {years}-year plan)"
    return _Unit(unit.rate * keep, unit.fixed * keep, text, plans.clause)


def _protected(rules: Rules, element: Element, plan: Plan, day: date) -> _Unit:
    """Cuts pass through and rises do not, so the price is the lowest since the plan began."""
    days = {day, plan.start} | rules.change_dates(element.element)
    units = [_planned(rules, element, plan.years, day)]
    for earlier in sorted(d for d in days if plan.start <= d < day):
        try:
            units.append(_planned(rules, element, plan.years, earlier))
        except Refusal:
            continue  # The tariff's sheets may not reach back to the plan's start.
    units += [
        _planned(rules, element._replace(contract=contract.price), plan.years, day)
        for contract in element.earlier_contracts
        if contract.until > plan.start
    ]
    return min(units, key=lambda unit: unit.rate * Fraction(element.quantity) + unit.fixed)


def _extension(rules: Rules, element: Element, day: date) -> _Unit | None:
    terms = rules.on(day)
    since = terms.term_plans.plans.extension_from if terms.term_plans else None
    expired = any(plan.end <= day for plan in element.plans)
    if not (expired and since and element.installed and element.installed >= since):
        return None
    variant = f"{element.variant} extension".strip()
    if element.contract is not None or not terms.find_rate(element.element, variant):
        return None
    unit = _listed(rules, element, day, variant)
    return _Unit(unit.rate, unit.fixed, f"{unit.text} extension rate", unit.clause)
