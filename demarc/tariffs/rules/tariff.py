"""A whole tariff, and the view of it on one day."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field

from demarc.core import words
from demarc.core.errors import Refusal
from demarc.tariffs.rules.base import Day, Figure, Rule, Strict, Wanted
from demarc.tariffs.rules.calendar import Calendar
from demarc.tariffs.rules.credits import MissedInstallation, Outages
from demarc.tariffs.rules.deposits import Deposits
from demarc.tariffs.rules.disputes import Disputes
from demarc.tariffs.rules.jurisdiction import Jurisdiction
from demarc.tariffs.rules.meet_point import MeetPoint
from demarc.tariffs.rules.notices import Notices
from demarc.tariffs.rules.ordering import Ordering
from demarc.tariffs.rules.payment import Payment
from demarc.tariffs.rules.products import Product
from demarc.tariffs.rules.terms import MinimumPeriods, TermPlans

T = TypeVar("T")
Dated = Sequence[tuple[date, T]]

SECTIONS: dict[str, type[Strict]] = {
    "calendar": Calendar,
    "payment": Payment,
    "notices": Notices,
    "deposits": Deposits,
    "disputes": Disputes,
    "ordering": Ordering,
    "minimum_periods": MinimumPeriods,
    "term_plans": TermPlans,
    "installation": MissedInstallation,
    "outages": Outages,
    "jurisdiction": Jurisdiction,
    "meet_point": MeetPoint,
}


class Rate(Rule):
    element: str = Field(min_length=1, max_length=60)
    variant: str = Field("", max_length=60)
    unit: str = Field(min_length=1, max_length=30)
    effective: Day
    issued: Day | None = None
    rate: Annotated[Figure | None, BeforeValidator(lambda v: None if v == "withdrawn" else v)]
    # A flat monthly part that is billed on the same line as a per-mile rate.
    fixed: Figure = Decimal(0)


@lru_cache(maxsize=1024)
def element_name(element: str, variant: str = "") -> str:
    return f"{words.label(element)}, {variant}" if variant else words.label(element)


def _in_force(versions: Dated[T], day: date) -> T | None:
    at = bisect_right(versions, day, key=lambda version: version[0])
    return versions[at - 1][1] if at else None


@dataclass(eq=False)
class Rules:
    """Everything that one revision of a tariff says, for all dates."""

    id: str
    name: str
    jurisdiction: Literal["interstate", "intrastate"]
    time_zone: str
    state: str
    sections: dict[str, Dated[Any]]
    origins: dict[str, str]
    rates: dict[tuple[str, str], Dated[Rate]]
    supplied: dict[str, Dated[Decimal]]
    products: dict[str, Product]
    _days: dict[date, "Terms"] = field(default_factory=dict, repr=False)

    def on(self, day: date) -> "Terms":
        if day not in self._days:
            found = {name: _in_force(versions, day) for name, versions in self.sections.items()}
            self._days[day] = Terms(self, day, **{k: v for k, v in found.items() if v})
        return self._days[day]

    def product(self, code: str) -> Product:
        if code not in self.products:
            raise Refusal(f"Tariff {self.id} has no product `{code}`.", field="product")
        return self.products[code]

    def change_dates(self, element: str) -> set[date]:
        """Every day on which an element's price may move."""
        rows = [rows for key, rows in self.rates.items() if key[0] == element]
        dated = [*rows, *self.supplied.values(), self.sections.get("term_plans", ())]
        return {since for versions in dated for since, _ in versions}


@dataclass(frozen=True)
class Terms:
    """A tariff as it stands on one day. A section that it lacks is empty or None."""

    rules: Rules
    day: date
    calendar: Calendar = field(default_factory=Calendar)
    payment: Payment | None = None
    notices: Notices | None = None
    deposits: Deposits | None = None
    disputes: Disputes = field(default_factory=Disputes)
    ordering: Ordering = field(default_factory=Ordering)
    minimum_periods: MinimumPeriods | None = None
    term_plans: TermPlans | None = None
    installation: MissedInstallation | None = None
    outages: Outages | None = None
    jurisdiction: Jurisdiction = field(default_factory=Jurisdiction)
    meet_point: MeetPoint | None = None

    def require(self, part: T | None, name: str) -> T:
        if part is None:
            raise Refusal(f"Tariff {self.rules.id} has no `{name}` on {words.day(self.day)}.")
        return part

    @property
    def pay(self) -> Payment:
        return self.require(self.payment, "payment")

    @property
    def options(self) -> list[str]:
        """The protection options that the tariff's guarantees name."""
        guarantees = self.outages.guarantees if self.outages else ()
        return sorted({option for rule in guarantees for option in rule.options if option})

    def get(self, value: Decimal | Wanted | None) -> Decimal | None:
        if isinstance(value, Wanted):
            return _in_force(self.rules.supplied.get(value, ()), self.day)
        return value

    def need(self, value: Decimal | Wanted) -> Decimal:
        found = self.get(value)
        if found is None:
            raise Refusal(
                f"Tariff {self.rules.id} leaves `{value}` to be supplied, and it has no value for "
                f"{words.day(self.day)}. Add it under `supplied` in the company's tariff file."
            )
        return found

    def find_rate(self, element: str, variant: str = "") -> Rate | None:
        """The sheet in force, unless there is none or it withdraws the rate."""
        row = _in_force(self.rules.rates.get((element, variant), ()), self.day)
        return row if row and row.rate is not None else None

    def rate(self, element: str, variant: str = "") -> tuple[Decimal, Rate]:
        row = self.find_rate(element, variant)
        if row is None or row.rate is None:
            raise Refusal(
                f"Tariff {self.rules.id} has no rate for `{element}`"
                f"{f' ({variant})' if variant else ''} on {words.day(self.day)}. "
                "Add it to the tariff, or give a contract price."
            )
        return row.rate, row
