"""Read one column of text. The usual spelling is tried on all rows, the rest only where it failed."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

import polars as pl

from demarc.core.errors import Refusal
from demarc.core.reading import cells

ABROAD = -1
_INSTANT = pl.Datetime("ms")
_UNITS = {"seconds": 1000, "tenths": 100, "milliseconds": 1, "minutes": 60_000}


def _mended(text: pl.Series, found: pl.Series, slow: Callable[[pl.Series], pl.Series]) -> pl.Series:
    if found.null_count() == text.null_count():
        return found
    failed = (found.is_null() & text.is_not_null()).arg_true()
    return found.scatter(failed, slow(text.gather(failed).str.strip_chars()))


def phone_numbers(text: pl.Series) -> pl.Series:
    """Ten digits for a number in the plan, negative digits for one abroad, else null."""
    number = text.cast(pl.Int64, strict=False)
    usual = (text.str.len_bytes() == 10) & (number >= 2_000_000_000)

    def slow(odd: pl.Series) -> pl.Series:
        typed = (
            pl.col("typed")
            .str.replace(r"(\d{7})\.0+$", "$1")
            .str.replace(r"\s*(?i)(x|ext\.?)\s*\d+$|@.*$", "")
        )
        digits = typed.str.replace_all(r"[^0-9]", "")
        national = digits.str.extract(r"^1?([2-9]\d{9})$")
        foreign = typed.str.contains(r"^\W*(\+ *[2-9]|011)") | digits.str.contains(
            r"^[2-9]\d{10,14}$"
        )
        abroad = digits.str.strip_prefix("011").str.slice(0, 15).cast(pl.Int64, strict=False)
        rounded = typed.str.contains(r"(?i)\de\+\d")
        if odd.to_frame("typed").select(rounded.any()).item():
            raise Refusal(
                "A spreadsheet has rounded the phone numbers (as 6.6E+09). Export them as text."
            )
        read = pl.when(foreign).then(abroad * ABROAD).otherwise(national.cast(pl.Int64))
        return odd.to_frame("typed").select(read).to_series()

    return _mended(text, pl.select(pl.when(usual).then(number)).to_series(), slow)


def _refuse_unclear_marks(text: pl.Series, odd: pl.Series) -> None:
    """Among decimal commas, 1.200 and 1,200 may each be a thousand times what they seem."""

    def is_decimal(mark: str, among: pl.Series) -> bool:
        return among.str.contains(rf"^\s*(0|\d{{4,}}){mark}\d+\s*$|\d{mark}\d\d?\s*$").any()

    if is_decimal(",", odd) and not is_decimal(r"\.", text):
        unclear = text.filter(text.str.contains(r"^\s*[1-9]\d{0,2}[.,]\d{3}\s*$"))
        if len(unclear):
            raise Refusal(
                f"The durations have decimal commas, so {unclear[0].strip()} can be read two ways. "
                "Export them with a decimal point and no thousands separator."
            )


def millis(text: pl.Series, unit: str) -> pl.Series:
    def slow(odd: pl.Series) -> pl.Series:
        _refuse_unclear_marks(text, odd)
        typed = pl.col("typed").str.replace_all(r"[\s']", "")
        grouped = typed.str.contains(r"^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$")
        plain: Any = pl.when(grouped).then(typed.str.replace_all(",", ""))
        plain = plain.when(typed.str.contains(",")).then(
            typed.str.replace_all(r"\.", "").str.replace(",", ".")
        )
        parts = [
            typed.str.extract(r"^(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)$", n).cast(pl.Float64)
            for n in (1, 2, 3)
        ]
        on_clock = parts[0].fill_null(0) * 3600 + parts[1] * 60 + parts[2]
        read = pl.coalesce(plain.otherwise(typed).cast(pl.Float64, strict=False), on_clock)
        return odd.to_frame("typed").select(read).to_series()

    value = _mended(text, text.cast(pl.Float64, strict=False), slow)
    scaled = (
        value // 1000 * 60_000 + value % 1000 * 100 if unit == "mmmmsst" else value * _UNITS[unit]
    )
    # A float holds any duration far more finely than the millisecond to which it is rounded.
    return scaled.round().cast(pl.Int64, strict=False)


def instants(text: pl.Series, zone: str, form: str) -> pl.Series:
    """Times as naive UTC. In the hour that comes twice, the first is taken."""

    def local(typed: pl.Series, pattern: str) -> pl.Series:
        naive = typed.str.to_datetime(pattern, time_unit="ms", strict=False, cache=False)
        if isinstance(naive.dtype, pl.Datetime) and naive.dtype.time_zone:
            return naive.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        return _to_utc(naive, zone)

    def slow(odd: pl.Series) -> pl.Series:
        if not form and odd.str.contains(f"^{cells.DAY_FIRST.pattern}").sum() > 0:
            raise Refusal(
                "The dates have the day before the month. Set the source's `time_format`, such as "
                '"%d/%m/%Y %H:%M:%S".'
            )
        odd = (
            odd.str.replace(r"(\d)T(\d)", "$1 $2")
            .str.replace(r" ?(Z|UTC)$", "+00:00")
            .str.replace_all(r"\s+", " ")
        )
        found = pl.Series([None] * len(odd), dtype=_INSTANT)
        for pattern in (form,) if form else _PATTERNS:
            waiting = found.is_null().arg_true()
            if waiting.is_empty():
                break
            found.scatter(waiting, local(odd.gather(waiting), pattern))
        return found

    try:
        return _mended(text, local(text, form or "%Y-%m-%d %H:%M:%S"), slow)
    except pl.exceptions.ComputeError as error:
        raise Refusal(
            f"The source's `time_format` cannot be used: {str(error).splitlines()[0]}"
        ) from error


def _to_utc(naive: pl.Series, zone: str) -> pl.Series:
    """Zones shift on whole quarter hours, so only each distinct quarter needs looking up."""
    if naive.null_count() == len(naive):
        return naive
    ticks = naive.to_physical()
    low, high = int(ticks.min()) // _QUARTER, int(ticks.max()) // _QUARTER  # type: ignore[arg-type]
    if low not in _LIKELY or high not in _LIKELY:
        likely = (ticks // _QUARTER).is_between(_LIKELY.start, _LIKELY.stop, "left")
        return _to_utc(naive.set(~likely, None), zone)
    starts = pl.int_range(low, high + 1, eager=True) * _QUARTER
    placed = starts.cast(_INSTANT).dt.replace_time_zone(
        zone, ambiguous="earliest", non_existent="null"
    )
    shifts = placed.cast(pl.Int64) - starts
    if shifts.n_unique() == 1 and not shifts.null_count():
        return (ticks + shifts[0]).cast(_INSTANT)
    return (ticks + shifts.gather(ticks // _QUARTER - low)).cast(_INSTANT)


_QUARTER = 900_000
# The quarter hours of the years in which a call may have been made.
_LIKELY = range(*((date(year, 1, 1) - date(1970, 1, 1)).days * 96 for year in (1984, 2100)))
_PATTERNS = [
    "%Y-%m-%d %H:%M:%S%.f%#z",
    "%Y-%m-%d %H:%M:%S%.f",
    *(f"{day} {time}" for day in cells.DAY_FORMATS for time in cells.TIME_FORMATS),
    "%Y-%m-%d %H:%M%#z",
    "%Y%m%d%H%M%S",
]


def flags(text: pl.Series, meanings: Mapping[str, bool]) -> pl.Series:
    """A column of words that each mean true or false."""
    usual = {meanings.get(str(word).lower()): word for word in text.head(100).unique()}
    if usual.keys() == {True, False} and not text.null_count():
        found = text == usual[True]
        if (found | (text == usual[False])).all():
            return found
    return coded(text, lambda word: meanings.get(word.lower()), pl.Boolean())


def coded(text: pl.Series, read: Callable[[str], object], dtype: pl.DataType) -> pl.Series:
    """A column with few distinct values, each read once in Python."""
    if text.null_count() == len(text):
        return pl.repeat(None, len(text), dtype=dtype, eager=True)
    # Two of a few thousand values never share a 64-bit hash in practice.
    hashes = text.hash()
    firsts = hashes.arg_unique()
    words = dict(sorted(zip(hashes.gather(firsts), text.gather(firsts), strict=True)))
    meanings = [None if word is None else read(word.strip()) for word in words.values()]
    places = pl.Series(list(words), dtype=hashes.dtype).search_sorted(hashes)
    return pl.Series(meanings, dtype=dtype).gather(places)
