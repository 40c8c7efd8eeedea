"""Holidays and business days."""

import re
from datetime import date
from functools import cache
from typing import Annotated

from pydantic import AfterValidator

from demarc.core.dates import DAY, add_days, add_months
from demarc.tariffs.rules.base import Rule, Strict

_MONTHS = [
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
]
_WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday"]
_ORDINALS = ["first", "second", "third", "fourth", "last"]
MONDAY, SATURDAY, SUNDAY = 0, 5, 6


def _observed(holiday: str, year: int) -> date:
    if fixed := re.fullmatch(r"(\w+) (\d\d?)", holiday.lower()):
        day = date(year, _MONTHS.index(fixed[1]) + 1, int(fixed[2]))
        return add_days(day, {SATURDAY: -1, SUNDAY: 1}.get(day.weekday(), 0))
    ordinal, weekday, _, month = holiday.lower().split()
    first = date(year, _MONTHS.index(month) + 1, 1)
    if ordinal == "last":
        first = add_days(add_months(first, 1), -7)
    weeks = _ORDINALS.index(ordinal) % 4
    return add_days(first, (_WEEKDAYS.index(weekday) - first.weekday()) % 7 + 7 * weeks)


def _readable(holiday: str) -> str:
    try:
        _observed(holiday, 2001)
    except ValueError:
        raise ValueError("should read like `July 4` or `last Monday of May`") from None
    return holiday


@cache
def _holidays(names: tuple[str, ...], year: int) -> frozenset[date]:
    # New Year's Day can be observed in the year before.
    return frozenset(_observed(name, y) for name in names for y in (year - 1, year, year + 1))


class Holidays(Rule):
    days: tuple[Annotated[str, AfterValidator(_readable)], ...]


class Calendar(Strict):
    holidays: Holidays | None = None

    def is_holiday(self, day: date) -> bool:
        return self.holidays is not None and day in _holidays(self.holidays.days, day.year)

    def is_business_day(self, day: date) -> bool:
        return day.weekday() < SATURDAY and not self.is_holiday(day)

    def add_business_days(self, start: date, days: int) -> date:
        """The day that many business days after (or, if negative, before) the start."""
        step = DAY if days > 0 else -DAY
        for _ in range(abs(days)):
            start += step
            while not self.is_business_day(start):
                start += step
        return start
