"""Money. Rules work in exact fractions of a dollar, and round once, to whole cents."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

Exact = Decimal | Fraction | int

MOST_DOLLARS = Decimal("999999999.99")


def half_up(numerator: int, denominator: int) -> int:
    """The nearest whole number, halves going away from zero."""
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return whole if numerator >= 0 else -whole


def to_cents(amount: Exact) -> int:
    """Dollars as whole cents, rounded half up."""
    numerator, denominator = amount.as_integer_ratio()
    return half_up(100 * numerator, denominator)


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def dollars(cents: int) -> str:
    """Cents as people read them: $1,234.50 or -$12.00."""
    whole, part = divmod(abs(cents), 100)
    return f"{'-' if cents < 0 else ''}${whole:,}.{part:02}"


def plain(cents: int) -> str:
    """Cents as programs read them: 1234.50."""
    return f"{from_cents(cents):.2f}"


def price(amount: Exact) -> str:
    """A rate in dollars with the digits that it needs, at least two and at most eight."""
    numerator, denominator = amount.as_integer_ratio()
    if 100 % denominator == 0:
        return dollars(numerator * 100 // denominator)
    whole, _, part = number(amount).partition(".")
    return f"${whole}.{part:0<2}".replace("$-", "-$")


def number(value: Exact) -> str:
    """A quantity with no trailing zeros, to at most eight places."""
    numerator, denominator = value.as_integer_ratio()
    whole, part = divmod(half_up(abs(numerator) * 10**8, denominator), 10**8)
    return f"{'-' if numerator < 0 else ''}{whole:,}.{part:08}".rstrip("0").rstrip(".")


def percent(share: Exact) -> str:
    """A share of one as a percentage."""
    return f"{number(share * 100)}%"


def apportion(cents: int, weights: Sequence[int]) -> list[int]:
    """Split cents in proportion to the weights, so that the parts add up exactly."""
    total, running, given, parts = sum(weights), 0, 0, []
    for weight in weights:
        running += weight
        parts.append(half_up(cents * running, total) - given)
        given += parts[-1]
    return parts
