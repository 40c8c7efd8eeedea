"""Stored calls as a CSV that a person opens."""

import polars as pl


def as_text(frame: pl.DataFrame) -> pl.DataFrame:
    """Keep a spreadsheet from taking any cell for a formula."""
    return frame.with_columns(pl.col(pl.String).str.replace(r"^(\s*[=+\-@]|[\t\r])", "'$1"))


def for_reading(calls: pl.DataFrame, zone: str) -> pl.DataFrame:
    """In the columns of our own format, with times in the given zone, and `jurisdiction`."""

    def number(name: str) -> pl.Expr:
        digits = pl.col(name).abs().cast(pl.String)
        return pl.when(pl.col(name) < 0).then("011" + digits).otherwise(digits)

    start = pl.col("start").dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
    listed = calls.sort("start", "line").select(
        "call_id",
        start_time=start.dt.strftime("%Y-%m-%d %H:%M:%S%:z"),
        duration_seconds=(pl.col("millis") / 1000).round(3),
        direction=pl.when("originating").then(pl.lit("O")).otherwise(pl.lit("T")),
        calling_number=number("calling"),
        called_number=number("called"),
        cic=pl.col("cic").cast(pl.String).str.zfill(4),
        end_office=pl.col("clli").cast(pl.String),
        route=pl.when("tandem").then(pl.lit("tandem")).otherwise(pl.lit("direct")),
        ip_end_user=pl.when("ip").then(pl.lit("Y")).otherwise(pl.lit("N")),
        jurisdiction="jurisdiction",
    )
    return as_text(listed)
