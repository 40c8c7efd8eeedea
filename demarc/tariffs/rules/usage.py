"""The rate elements that a minute bears, and our share of a route that another company shares."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from demarc.core.money import number, price, to_cents
from demarc.core.words import count
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.tariff import Rules, Terms

ELEMENTS = (
    "end-office-switching",
    "interconnection",
    "tandem-switching",
    "shared-multiplexing",
    "tandem-facility",
    "tandem-termination",
    "toll-free-query",
)


class Path(NamedTuple):
    """What a group of calls has in common that decides its price."""

    direction: str
    tandem_routed: bool
    traffic: str
    office_ours: bool = True
    tandem_ours: bool = True
    miles: int = 0
    billing_percent: Decimal | None = None
    single_bill: bool = False


@dataclass(frozen=True)
class UnitPrice:
    """What one minute, or one query, costs for one element."""

    element: str
    amount: Fraction
    working: str
    clause: str

    @property
    def per_call(self) -> bool:
        return self.element == "toll-free-query"

    def times(self, units: int) -> Priced:
        what = count(units, "query", "queries") if self.per_call else count(units, "minute")
        return Priced(to_cents(self.amount * units), self.clause, f"{what} × {self.working}")


def unit_prices(terms: Terms, path: Path) -> tuple[UnitPrice, ...]:
    """An element that the tariff never had is not charged. One that it lacks today is refused."""
    return _unit_prices(terms.rules, terms.day, path)


@lru_cache(maxsize=4096)
def _unit_prices(rules: Rules, day: date, path: Path) -> tuple[UnitPrice, ...]:
    terms = rules.on(day)
    meet = terms.meet_point.sharing if terms.meet_point else None
    if path.single_bill and terms.meet_point and terms.meet_point.allows_single_bill(path.traffic):
        path = path._replace(office_ours=True, tandem_ours=True, billing_percent=None)
    percent = path.billing_percent
    if percent is not None and path.tandem_routed:
        meet = terms.require(meet, "meet_point")
    found = []
    for element, variants in _elements(path):
        filed = [variant for name, variant in terms.rules.rates if name == element]
        if not filed:
            continue
        rate, row = terms.rate(element, next((v for v in variants if v in filed), variants[0]))
        amount, working, clause = Fraction(rate), price(rate), row.clause
        if element == "tandem-facility":
            amount, working = amount * path.miles, f"{count(path.miles, 'mile')} × {working}"
            if meet and percent is not None:
                amount, working = meet.mileage(amount, working, Fraction(row.fixed), percent)
                clause = meet.clause
            elif row.fixed:
                amount, working = amount + Fraction(row.fixed), f"({price(row.fixed)} + {working})"
        elif element == "tandem-termination" and row.unit.endswith("termination"):
            ends = path.office_ours + path.tandem_ours
            amount, working = amount * ends, f"{count(ends, 'termination')} × {working}"
        elif element in ("tandem-termination", "shared-multiplexing") and percent is not None:
            if meet and meet.per_minute_percent is not None:
                amount *= Fraction(meet.per_minute_percent, 100)
                working, clause = f"{working} × {number(meet.per_minute_percent)}%", meet.clause
            elif element == "shared-multiplexing" and not path.tandem_ours:
                continue
        elif element == "shared-multiplexing" and not path.tandem_ours:
            continue
        found.append(UnitPrice(element, amount, working, clause))
    return tuple(found)


def _elements(path: Path) -> Iterator[tuple[str, list[str]]]:
    """Each element, with the variants that may price it, narrowest first."""
    plain = [path.direction, ""]
    if path.office_ours:
        group = f"{'FGA/FGB' if path.traffic in ('fga', 'fgb') else 'FGC/FGD'} {path.direction}"
        toll_free = [f"{group} toll-free"] * (path.traffic == "toll_free")
        yield "end-office-switching", [*toll_free, group, *plain]
        yield "interconnection", plain
    if path.tandem_routed:
        whose = "own" if path.office_ours else "third-party"
        variants = [f"{path.direction} {whose} office", *plain]
        if path.tandem_ours:
            yield "tandem-switching", variants
        for element in ("shared-multiplexing", "tandem-facility", "tandem-termination"):
            yield element, variants
    if path.traffic == "toll_free":
        yield "toll-free-query", ["basic", ""]
