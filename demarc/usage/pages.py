"""Blocks that the admin and the portal both show."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Sum
from django.http import HttpRequest

from demarc.accounts.models import Account
from demarc.core import words
from demarc.core.blocks import Block, Callout, Noted, Row, Table
from demarc.core.charts import Bar, bar_chart
from demarc.core.dates import DAY, add_days
from demarc.core.money import half_up
from demarc.core.ui.fields import as_of
from demarc.core.ui.paging import query_form
from demarc.usage.models import Factor

_DAYS = 60


def daily_minutes(account: Account, first: date, last: date) -> dict[date, int]:
    rows = account.usage.filter(day__range=(first, last)).values_list("day").annotate(Sum("millis"))
    return {day: half_up(int(millis), 60_000) for day, millis in rows}


def missing_days(minutes: dict[date, int], last: date) -> list[date]:
    """The days with no calls at all, since the first that had some."""
    first = min(minutes, default=last)
    span = (add_days(first, n) for n in range((last - first).days + 1))
    return [day for day in span if minutes and day not in minutes]


def gap_warning(account: Account, first: date, last: date) -> Iterator[Block]:
    minutes = daily_minutes(account, add_days(first, -_DAYS), last)
    if gaps := [day for day in missing_days(minutes, last) if day >= first]:
        named = words.listed(
            [*map(words.day, gaps[:5]), *[words.count(len(gaps) - 5, "more day")] * (len(gaps) > 5)]
        )
        yield Callout(f"No calls are loaded for {named}. A call file may be missing.", "warn")


def usage_blocks(request: HttpRequest, account: Account) -> Iterator[Block]:
    form, last = as_of(request, account.today - DAY)
    days = [add_days(last, n) for n in range(1 - _DAYS, 1)]
    minutes = daily_minutes(account, days[0], last)
    if minutes or "on" in request.GET:
        gaps = missing_days(minutes, last)
        bars = [
            Bar(
                words.day(d)[:-6],
                minutes.get(d, 0),
                words.count(minutes.get(d, 0), "minute"),
                d in gaps,
            )
            for d in days
        ]
        yield query_form(form)
        yield from gap_warning(account, days[0], last)
        yield bar_chart("Minutes a day", bars, "A dashed bar is a day with no calls loaded.")
    rows: list[Row] = [
        [
            Noted(str(f), f.flag),
            f.level,
            f.get_source_display(),
            f.received_date,
            since(f.start_date),
            since(f.usage_date),
        ]
        for f in account.factors.select_related("office", "circuit").order_by("-pk")[:40]
    ]
    columns = ["Factor", "For", "From", "Received", "Monthly charges from", "Calls from"]
    yield Table("Factors", columns, rows, empty="None is on file.")


def since(day: date) -> date | str:
    return "The start" if day == Factor.ALWAYS else day
