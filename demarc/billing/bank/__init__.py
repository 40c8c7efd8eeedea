"""Readers for the files in which money comes in. Each gives plain transactions."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Transaction:
    """Money in or, with negative cents, a return of money that came in."""

    date: date
    cents: int
    method: str = "ach"
    payer: str = ""
    reference: str = ""
    text: str = ""
    # The bank account that it came into, and days until its funds are available.
    into: str = ""
    float_days: int = 0


@dataclass
class Statement:
    transactions: list[Transaction]
    # Debits and other entries that are neither money in nor a return.
    others: int = 0


def six_digit_day(text: str, what: str = "the date") -> date:
    try:
        return date.fromisoformat(f"20{text}" if len(text) == 6 and text.isdigit() else "")
    except ValueError:
        raise ValueError(f"{what} is `{text[:20]}`, not YYMMDD") from None
