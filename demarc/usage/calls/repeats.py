"""Finding the calls of a batch that were seen before."""

from collections.abc import Iterable

import polars as pl

_CONTENT = ["millis", "calling", "called", "cic"]
IDENTITY = ["call_id", "start", "clli", "originating", *_CONTENT]


def _identity(calls: pl.DataFrame) -> pl.DataFrame:
    """A call is its id, start, office and direction; with no id, its numbers and length too."""
    content = pl.concat_str(pl.col(_CONTENT).cast(pl.String).fill_null(""), separator=" ")
    return calls.select(
        "call_id",
        "start",
        "clli",
        "originating",
        content=pl.when(pl.col("call_id").is_null()).then(content),
    )


def _digests(calls: pl.DataFrame) -> pl.Series:
    digests = calls["call_id"].hash() ^ calls["start"].hash(1)
    if not calls["call_id"].null_count():
        return digests
    return digests ^ calls.select(_CONTENT).hash_rows(2) * calls["call_id"].is_null()


def repeated_lines(calls: pl.DataFrame, earlier: Iterable[pl.DataFrame]) -> pl.Series:
    """The line numbers of calls seen before. Hashes only pick suspects; equality decides."""

    def among(frame: pl.DataFrame, own: pl.Series, wanted: pl.Series) -> pl.DataFrame:
        return frame.filter(own.is_in(wanted.implode()))

    digests, found = _digests(calls), [calls["line"].clear()]
    ordered = digests.sort()
    if len(twice := ordered.filter(ordered == ordered.shift())):
        suspects = among(calls, digests, twice).sort("line")
        first = _identity(suspects).select(pl.struct(pl.all()).is_first_distinct()).to_series()
        found.append(suspects["line"].filter(~first))
    for part in earlier:
        seen = among(part, _digests(part), digests)
        if seen.height:
            key = _identity(seen)
            lined = _identity(calls).with_columns(calls["line"])
            found.append(lined.join(key, on=key.columns, how="semi", nulls_equal=True)["line"])
    return pl.concat(found)


def second_legs(calls: pl.DataFrame, around: pl.DataFrame) -> pl.Series:
    """The line numbers of calls that are the other leg of one in `around`."""
    named = around.filter(pl.col("other_leg") != pl.col("call_id")).select(
        call_id="other_leg", by="line"
    )
    pairs = calls.select("line", "call_id", "other_leg").join(named, on="call_id")
    return pairs.filter(pl.col("other_leg").is_null() | (pl.col("line") > pl.col("by")))["line"]
