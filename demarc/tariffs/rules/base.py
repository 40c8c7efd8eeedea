"""What every section of a tariff is built from."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Protocol

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator


class Strict(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Rule(Strict):
    clause: str = Field(min_length=1, max_length=60)


@dataclass(frozen=True)
class Priced:
    cents: int
    clause: str
    working: str


class Wanted(str):
    """The name of a value that the tariff leaves for the company to supply."""


def _figure(text: Any) -> Decimal:
    try:
        value = Decimal(text) if isinstance(text, str) else Decimal("NaN")
    except InvalidOperation:
        value = Decimal("NaN")
    if not value.is_finite() or not 0 <= value < 10**9 or len(text) > 24 or "e" in text.lower():
        raise ValueError("should be a plain number, zero or more, such as 12.50")
    return value


def _value(text: Any) -> Decimal | Wanted:
    named = isinstance(text, str) and re.fullmatch(r"supplied (\w+)", text)
    return Wanted(named[1]) if named else _figure(text)


def _day(text: Any) -> date:
    try:
        if re.fullmatch(r"(19|20)\d\d-\d\d-\d\d", str(text)):
            return date.fromisoformat(str(text))
    except ValueError:
        pass
    raise ValueError("should be a date such as 2026-07-01")


Figure = Annotated[Decimal, PlainValidator(_figure)]
Value = Annotated[Decimal | Wanted, PlainValidator(_value)]
Day = Annotated[date, BeforeValidator(_day)]
Count = Annotated[int, Field(ge=0, le=100_000)]
Days = Annotated[int, Field(ge=0, le=3660)]
Percent = Annotated[int, Field(ge=0, le=100)]


class Values(Protocol):
    """Turns a value that may be left to be supplied into a number."""

    def need(self, value: Decimal | Wanted) -> Decimal: ...

    def get(self, value: Decimal | Wanted | None) -> Decimal | None: ...
