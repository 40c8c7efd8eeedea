"""The shapes of rule by which outages and missed installations earn credit."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from demarc.tariffs.rules.base import Count, Day, Days, Figure, Percent, Rule, Strict
from demarc.tariffs.rules.products import Access, Product

Positive = Annotated[int, Field(ge=1, le=10**7)]


class Installation(Rule):
    # By product, tag or circuit option.
    amounts: dict[str, Figure]
    option_amounts: dict[str, dict[str, Figure]] = {}
    exclusions: dict[str, str] = {}
    access: Access | None = None

    def amount(self, product: Product, option: str) -> Decimal | None:
        if self.access not in (None, product.access):
            return None
        special = product.pick(self.option_amounts.get(option, {}))
        return product.pick(self.amounts) if special is None else special


class MissedInstallation(Strict):
    credit: Installation


class Scoped(Rule):
    """Applies to circuits with any of `products` and any of `options`; empty means all."""

    products: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    legacy: bool | None = None
    access: Access | None = None

    def fits(self, product: Product, option: str, legacy: bool) -> bool:
        return (
            (not self.products or product.is_any(self.products))
            and (not self.options or option in self.options)
            and self.legacy in (None, legacy)
            and self.access in (None, product.access)
        )


class Threshold(Strict):
    from_seconds: Figure = Decimal(0)
    over_seconds: Figure | None = None

    def is_reached(self, seconds: Decimal) -> bool:
        return seconds >= self.from_seconds and (
            self.over_seconds is None or seconds > self.over_seconds
        )


class Units(Scoped, Threshold):
    """A fraction of the price for each unit of time. `divisor` is the units in a month."""

    unit_seconds: Positive
    divisor: Positive
    # `started` counts any part of a unit; `rest` counts one only if it is long enough.
    rounding: Literal["started", "rest"] = "started"
    rest: Threshold = Threshold()
    free_units: Count = 0
    join_within_seconds: Count = 0
    daily_divisor: Positive | None = None
    hourly_divisor: Positive | None = None

    def count(self, seconds: Decimal) -> int:
        if not self.is_reached(seconds):
            return 0
        whole, rest = divmod(seconds, self.unit_seconds)
        extra = rest > 0 and (self.rounding == "started" or self.rest.is_reached(rest))
        return max(0, int(whole) + extra - self.free_units)


class Step(Threshold):
    amounts: dict[str, Figure] = {}
    percent: Percent | None = None


class Guarantee(Scoped):
    """A flat sum, or a share of the month's price, for an outage that reaches a threshold."""

    name: str
    # The last step that is reached applies.
    steps: tuple[Step, ...] = Field(min_length=1)
    units: Literal["replaced", "added", "added_to_threshold"] = "replaced"
    once: Literal["an_interruption", "in_30_days", "a_period"] = "a_period"
    # Outages within this many hours are added up towards the threshold.
    within_hours: Days = 0
    # The share is of this element's price alone.
    of_element: str = ""


class Diverted(Rule):
    """Direct trunks are down, and their traffic goes by the tandem."""

    kind: Literal["greater", "added"]
    over_seconds: Count = 0
    minutes_a_unit: Figure = Decimal(0)
    most_minutes_a_day: Count = 1440
    miles: Count | None = None
    needs_tandem_trunks: bool = False


class Floor(Rule):
    amount: Figure


class Outages(Strict):
    # The first that fits a circuit applies.
    units: tuple[Units, ...]
    guarantees: tuple[Guarantee, ...] = ()
    legacy_before: Day | None = None
    floor: Floor | None = None
    exclusions: Rule | None = None
    diverted: Diverted | None = None
    surrendered: Units | None = None
