"""What can be ordered, and the rate elements that each product is made of."""

from functools import cached_property
from typing import Literal, TypeVar

from demarc.tariffs.rules.base import Count, Days, Strict

T = TypeVar("T")
Access = Literal["special", "switched"]


class Part(Strict):
    element: str
    variant: str = ""
    quantity: Count = 1
    per_mile: bool = False


class Product(Strict):
    code: str
    name: str
    access: Access
    # Rules name products by code, by access, or by any of these.
    tags: tuple[str, ...] = ()
    kilobits: int = 0
    channels: Count = 1
    interval: Days = 10
    monthly: tuple[Part, ...] = ()
    installation: tuple[Part, ...] = ()
    per_order: tuple[Part, ...] = ()
    shared_with: tuple[str, ...] = ()

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All that the product answers to, narrowest first."""
        return (self.code, *self.tags, self.access)

    def is_any(self, names: tuple[str, ...]) -> bool:
        return any(name in self.names for name in names)

    def pick(self, table: dict[str, T]) -> T | None:
        """The table's entry under the product's narrowest name."""
        return next((table[name] for name in self.names if name in table), None)
