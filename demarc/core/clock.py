"""The one clock. Rehearsals, the demo and tests set it; nothing else asks the system the time."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime, time
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings

from demarc.core.errors import Refusal

_set_to: ContextVar[datetime | None] = ContextVar("clock", default=None)


zones = cache(available_timezones)


def now() -> datetime:
    if instant := _set_to.get():
        return instant
    if settings.DEMARC_CLOCK_FILE:
        return datetime.fromisoformat(Path(settings.DEMARC_CLOCK_FILE).read_text().strip())
    return datetime.now(UTC)


def local(instant: datetime, zone: str = "") -> datetime:
    """An instant in a time zone, by default the company's."""
    return instant.astimezone(ZoneInfo(zone or settings.TIME_ZONE))


def today(zone: str = "") -> date:
    return local(now(), zone).date()


def at(day: date, hour: int = 12, minute: int = 0, *, zone: str = "") -> datetime:
    return datetime.combine(day, time(hour, minute), ZoneInfo(zone or settings.TIME_ZONE))


@contextmanager
def set_to(instant: datetime) -> Iterator[None]:
    token = _set_to.set(instant.astimezone(UTC))
    try:
        yield
    finally:
        _set_to.reset(token)


def read_moment(text: str, zone: str = "") -> datetime:
    """A typed time, such as `2026-03-05 14:30`, as an instant."""
    try:
        typed = datetime.fromisoformat(text.strip())
        if len(text.strip()) <= len("2026-03-05") or not 1984 <= typed.year <= 2099:
            raise ValueError(text)
    except ValueError:
        raise Refusal("Write the day and time as 2026-03-05 14:30.") from None
    return placed(typed, zone)


def placed(typed: datetime, zone: str = "") -> datetime:
    """A local time as an instant. Refuses one that a clock change skips or repeats."""
    if typed.tzinfo:
        return typed.astimezone(UTC)
    tz = ZoneInfo(zone or settings.TIME_ZONE)
    first, second = typed.replace(tzinfo=tz), typed.replace(tzinfo=tz, fold=1)
    if first.utcoffset() == second.utcoffset():
        return first.astimezone(UTC)
    if first.timestamp() > second.timestamp():
        raise Refusal(f"There was no {typed:%H:%M} that day in {tz}: the clocks went forward.")
    either = " or ".join(moment.isoformat(" ", "minutes") for moment in (first, second))
    raise Refusal(f"{typed:%H:%M} came twice that day, as the clocks went back. Write {either}.")


def write_moment(instant: datetime, zone: str = "") -> str:
    """An instant as `read_moment` reads it back."""
    there = local(instant, zone)
    if there.replace(fold=0).utcoffset() == there.replace(fold=1).utcoffset():
        there = there.replace(tzinfo=None)
    return there.isoformat(" ", "auto" if there.second or there.microsecond else "minutes")
