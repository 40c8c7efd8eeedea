"""One UTC day of calls: dropping repeats, and summing."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime

import polars as pl

from demarc.core import clock
from demarc.core.dates import DAY

_CONTENT = ["millis", "calling", "called", "cic"]
IDENTITY = ["call_id", "start", "clli", "originating", *_CONTENT]
GROUP = ["cic", "clli", "originating", "tandem", "traffic", "jurisdiction"]


def _identity(calls: pl.DataFrame) -> pl.DataFrame:
    """A call is its id, start, office and direction; with no id, its numbers and length too."""
    key = calls.select("call_id", "start", "clli", "originating")
    if not calls["call_id"].null_count():
        return key.with_columns(content=pl.lit(None, pl.String))
    content = pl.concat_str(pl.col(_CONTENT).cast(pl.String).fill_null(""), separator=" ")
    return key.with_columns(
        content=calls.select(pl.when(pl.col("call_id").is_null()).then(content)).to_series()
    )


def _digests(key: pl.DataFrame) -> pl.Series:
    digests = key["call_id"].hash() ^ key["start"].hash()
    return (
        digests
        if key["content"].null_count() == key.height
        else digests ^ key["content"].hash(1) * key["content"].is_not_null()
    )


def repeats(calls: pl.DataFrame, earlier: Iterable[pl.DataFrame]) -> pl.Series:
    """The line numbers of calls seen before. Hashes only pick suspects; equality decides."""
    key = _identity(calls)
    digests, found = _digests(key), [calls["line"].clear()]
    lined = key.with_columns(calls["line"])
    ordered = digests.sort()
    if len(twice := ordered.filter(ordered == ordered.shift())):
        suspects = lined.filter(digests.is_in(twice.implode()))
        found.append(suspects.filter(~pl.struct(key.columns).is_first_distinct())["line"])
    for part in earlier:
        seen = _identity(part)
        suspects = seen.filter(_digests(seen).is_in(digests.implode()))
        if suspects.height:
            found.append(lined.join(suspects, on=key.columns, how="semi", nulls_equal=True)["line"])
    if "other_leg" in calls.columns:
        found.append(_second_legs(calls))
    return pl.concat(found).unique()


def _second_legs(calls: pl.DataFrame) -> pl.Series:
    named = calls.filter(pl.col("other_leg") != pl.col("call_id")).select(
        call_id="other_leg", by="line"
    )
    pairs = calls.join(named, on="call_id")
    return pairs.filter(pl.col("other_leg").is_null() | (pl.col("line") > pl.col("by")))["line"]


def jurisdiction(states: Mapping[str, str]) -> pl.Expr:
    """`states` gives each end office's state."""
    if len(set(states.values())) == 1:
        home = pl.lit(next(iter(states.values())))
    else:
        home = pl.col("clli").replace_strict(dict(states), default="", return_dtype=pl.Categorical)
    names = pl.Enum(["intrastate", "interstate", "unknown", "no_number"])
    number = pl.when("originating").then("called").otherwise("calling")
    return (
        pl.when(number.is_null())
        .then(pl.lit("no_number", names))
        .when(pl.col("far").is_null())
        .then(pl.lit("unknown", names))
        .when(pl.col("far") == home)
        .then(pl.lit("intrastate", names))
        .otherwise(pl.lit("interstate", names))
    )


def midnight(day: date, zone: str) -> datetime:
    """A day's first moment in a time zone, as naive UTC."""
    return clock.local(clock.at(day, 0, zone=zone), "UTC").replace(tzinfo=None)


def sums(
    calls: pl.DataFrame, day: date, states: Mapping[str, str], zones: Iterable[str]
) -> pl.DataFrame:
    """Calls and their time by group, split wherever midnight falls in any of the zones.

    `since` is a moment within the stretch, from which the day in each zone can be told.
    """
    first = midnight(day, "UTC")
    cuts = {midnight(d, zone) for zone in zones for d in (day, day + DAY)}
    since = pl.lit(first, pl.Datetime("ms"))
    for cut in sorted(cut for cut in cuts if first < cut < first + DAY):
        since = (
            pl.when(pl.col("start") >= cut).then(pl.lit(cut, pl.Datetime("ms"))).otherwise(since)
        )
    grouped = (
        calls.lazy()
        .with_columns(jurisdiction=jurisdiction(states), since=since)
        .group_by("since", *GROUP)
    )
    return grouped.agg(calls=pl.len(), millis=pl.col("millis").cast(pl.Int64).sum()).collect()
