"""Summing calls by carrier, office, kind and jurisdiction."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime

import polars as pl

from demarc.core import clock
from demarc.core.dates import DAY

GROUP = ["cic", "clli", "originating", "tandem", "ip", "traffic", "jurisdiction"]
_NAMES = ["interstate", "intrastate", "unknown", "no_number"]
_JURISDICTIONS = pl.Series(_NAMES, dtype=pl.Enum(_NAMES))


def jurisdictions(calls: pl.DataFrame, states: Mapping[str, str]) -> pl.Series:
    """`states` gives each end office's state."""
    offices = calls["clli"].unique()
    homes = dict(zip(offices.to_physical(), map(states.get, offices), strict=True))
    home = pl.Series(
        [homes.get(code) for code in range(max(homes, default=0) + 1)], dtype=pl.String
    )
    home = home.cast(calls["far"].dtype, strict=False).gather(calls["clli"].to_physical())
    numberless = (
        pl.when("originating")
        .then(pl.col("called").is_null())
        .otherwise(pl.col("calling").is_null())
    )
    # A call with no far number has no far state either.
    place = (pl.col("far") == home).fill_null(False).cast(pl.UInt8)
    place += pl.col("far").is_null().cast(pl.UInt8) * 2 + numberless.cast(pl.UInt8)
    return _JURISDICTIONS.gather(calls.select(place).to_series()).alias("jurisdiction")


def midnight(day: date, zone: str) -> datetime:
    """A day's first moment in a time zone, as naive UTC."""
    return clock.local(clock.at(day, 0, zone=zone), "UTC").replace(tzinfo=None)


def of_day(
    calls: pl.DataFrame, day: date, states: Mapping[str, str], zones: Iterable[str]
) -> pl.DataFrame:
    """Calls of one UTC day and their time by group, split wherever midnight falls in any zone.

    `since` is a moment within the stretch, from which the day in each zone can be told.
    """
    first = midnight(day, "UTC")
    cuts = {midnight(d, zone) for zone in zones for d in (day, day + DAY)}
    starts = sorted({first} | {cut for cut in cuts if first < cut < first + DAY})
    stretch = pl.sum_horizontal((pl.col("start") >= at).cast(pl.UInt8) for at in starts)
    keyed = calls.with_columns(jurisdictions(calls, states), stretch=stretch)
    # Polars groups by one number faster than by many columns.
    key = pl.lit(0, pl.UInt64)
    for name, bits in zip([*GROUP, "stretch"], (14, 32, 1, 1, 1, 4, 2, 8), strict=True):
        key = key * 2**bits + pl.col(name).to_physical().cast(pl.UInt64)
    totals = keyed.select(pl.col("millis").cast(pl.Int64), key=key, row=pl.row_index())
    totals = totals.group_by("key").agg(pl.min("row"), pl.sum("millis"), calls=pl.len())
    return keyed.select(*GROUP, "stretch")[totals["row"]].select(
        *GROUP,
        totals["calls"].cast(pl.Int64),
        totals["millis"],
        since=pl.lit(pl.Series(starts)).gather(pl.col("stretch") - 1),
    )
