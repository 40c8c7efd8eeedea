"""Calendar arithmetic that knows nothing of tariffs or of today."""

import calendar
from datetime import date, timedelta

DAY = timedelta(days=1)


def add_days(start: date, days: int) -> date:
    return start + timedelta(days=days)


def add_months(start: date, months: int, *, on_day: int | None = None) -> date:
    """The same day (or `on_day`) that many months on; a short month gives its last day."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(on_day or start.day, calendar.monthrange(year, month + 1)[1]))


def months_and_days(start: date, end: date, *, on_day: int | None = None) -> tuple[int, int]:
    """The whole months from start to end, and the days left over."""
    if end <= start:
        return 0, 0
    months = (end.year - start.year) * 12 + end.month - start.month
    if add_months(start, months, on_day=on_day) > end:
        months -= 1
    return months, (end - add_months(start, months, on_day=on_day)).days


def started_months(start: date, end: date) -> int:
    """The months from start to end, a part of one counting whole."""
    months, days = months_and_days(start, end)
    return months + (days > 0)
