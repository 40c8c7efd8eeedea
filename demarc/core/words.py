"""Small helpers for the sentences that people read."""

import re
from collections.abc import Iterable
from datetime import date, datetime

_INITIALS = ("ani", "nxx")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day(value: date) -> str:
    return f"{_MONTHS[value.month - 1]} {value.day}, {value.year}"


def moment(value: datetime) -> str:
    return f"{day(value)}, {value:%H:%M %Z}".strip()


def span(first: date, last: date) -> str:
    """A run of days, both included."""
    if first == last:
        return day(first)
    if first.year == last.year:
        return f"{_MONTHS[first.month - 1]} {first.day} – {day(last)}"
    return f"{day(first)} – {day(last)}"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], joiner: str = "and") -> str:
    *others, last = list(items) or [""]
    return f"{', '.join(others)} {joiner} {last}" if others else last


def label(code: str) -> str:
    """A code such as `end-office-switching` as a heading."""
    text = " ".join(word.upper() if word in _INITIALS else word for word in re.split("[-_ ]", code))
    return text[:1].upper() + text[1:]
