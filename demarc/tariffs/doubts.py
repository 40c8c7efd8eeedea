"""What is valid in a tariff file, and yet looks like a slip."""

import difflib
from collections.abc import Iterator
from decimal import Decimal

from demarc.tariffs.rules import usage
from demarc.tariffs.rules.tariff import Rules

_ORDER_ELEMENTS = ("ordering", "service-date-change", "design-change", "rearrangement")
_MOST_LIKELY_A_YEAR = Decimal("0.5")


def doubts(rules: Rules) -> list[str]:
    return list(dict.fromkeys([*_steep_interest(rules), *_misspelled_elements(rules)]))


def _steep_interest(rules: Rules) -> Iterator[str]:
    dated = (*rules.sections.values(), *rules.supplied.values())
    for day in sorted({since for versions in dated for since, _ in versions}):
        terms, rates = rules.on(day), []
        late = terms.payment.late_charge if terms.payment else None
        for name, rule in (("late charge", late), ("interest on claims", terms.disputes.interest)):
            if rule:
                rates.append((name, rule.rate, rule.kind != "monthly"))
        if terms.deposits:
            earned = terms.deposits.interest
            rates.append(("interest on deposits", earned.rate, earned.per == "day"))
        for name, value, daily in rates:
            rate = terms.get(value) or Decimal(0)
            if (yearly := rate * (365 if daily else 1)) > _MOST_LIKELY_A_YEAR:
                yield (
                    f"The {name}, {rate:f} a {'day' if daily else 'year'}, comes to {yearly:,.0%} "
                    "a year. A rate is a fraction: 18% a year is 0.18, or 0.000493 a day."
                )


def _misspelled_elements(rules: Rules) -> Iterator[str]:
    known = {*usage.ELEMENTS, *_ORDER_ELEMENTS, *rules.products}
    for product in rules.products.values():
        known |= {p.element for p in (*product.monthly, *product.installation, *product.per_order)}
    for element in sorted({element for element, _ in rules.rates} - known):
        if close := difflib.get_close_matches(element, known, n=1, cutoff=0.85):
            yield f"No product or call bears the element `{element}`. Did you mean `{close[0]}`?"
