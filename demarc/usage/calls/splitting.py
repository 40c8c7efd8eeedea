"""Cut a file into frames of text fields, a block at a time."""

import csv
import io
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import IO

import polars as pl

from demarc.core.errors import Refusal
from demarc.core.reading import streams, tables
from demarc.usage.calls import layouts
from demarc.usage.calls.layouts import Layout

MOST_BYTES = 32 * 2**30
_BLOCK = 12 * 2**20
# Set on a row that has more cells than the header.
EXTRA = "_extra"


def blocks_of(
    file: IO[bytes], kind: str, layout: Layout
) -> tuple[Iterator[bytes], Callable[[bytes], pl.DataFrame], int]:
    """The file's blocks of records, what cuts a block into fields, and the first line's number."""
    if tables.is_workbook(file):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(tables.sheet_rows(file))
        file = io.BytesIO(text.getvalue().encode())
    blocks = streams.blocks(file, most=MOST_BYTES, size=_BLOCK)
    first, line = next(blocks, b""), 1
    if not first.strip():
        raise Refusal("The file is empty.")
    if kind == "fixed":
        return chain([first], blocks), partial(_fixed, layout=layout), line
    top = first[: 2**18].decode(errors="replace").split("\n")
    if kind == "csv":
        at, separator, places, width = _header(top, layout)
        first, line = first.split(b"\n", at + 1)[-1], at + 2
    else:
        places = {name: int(place) - 1 for name, place in layout.columns.items()}
        separator, width = max(tables.SEPARATORS, key="".join(top[:20]).count), 0
    cut = partial(_delimited, separator=separator, places=places, width=width)
    return filter(None, chain([first], blocks)), cut, line


def _header(top: list[str], layout: Layout) -> tuple[int, str, dict[str, int], int]:
    headings = {name: name for name in layouts.OURS} | layout.columns
    names = {tables.heading_key(heading): name for name, heading in headings.items()}
    wanted = (*layouts.NEEDED, "calling_number", "called_number", "route")
    required = [n for n in wanted if n not in layout.derived] + list(layout.columns)
    at, separator, places = tables.find_header(top, names, dict.fromkeys(required))
    return at, separator, places, len(next(csv.reader([top[at].strip("\r")], delimiter=separator)))


def lines_of(block: bytes) -> pl.Series:
    return (
        pl.Series("text", [block.decode(errors="replace")[:-1]])
        .str.split("\n")
        .explode()
        .str.strip_suffix("\r")
    )


def _fixed(block: bytes, layout: Layout) -> pl.DataFrame:
    cuts = {
        n: pl.col("text").str.slice(*layouts.span(at)).str.strip_chars()
        for n, at in layout.columns.items()
    }
    return (
        lines_of(block).to_frame().select(**{n: cut.replace("", None) for n, cut in cuts.items()})
    )


def _delimited(block: bytes, separator: str, places: dict[str, int], width: int) -> pl.DataFrame:
    places = {**places, EXTRA: width} if width else places
    names = [f"c{n}" for n in range(max(places.values()) + 1)]
    quoted = b'"' in block
    try:
        frame = pl.read_csv(
            block,
            has_header=False,
            schema=dict.fromkeys(names, pl.String),
            missing_columns="insert",
            extra_columns="ignore",
            separator=separator,
            quote_char='"' if quoted else None,
            truncate_ragged_lines=True,
            encoding="utf8" if block.isascii() else "utf8-lossy",
        )
        sound = not quoted or (
            frame.height == block.count(b"\n") and separator.encode() + b' "' not in block
        )
    except pl.exceptions.PolarsError:
        sound = False
    if not sound:
        frame = _line_by_line(block, separator, names)
    fields = {name: pl.col(names[at]) for name, at in places.items()}
    return frame.select(
        **({n: f.replace("", None) for n, f in fields.items()} if quoted else fields)
    )


def _line_by_line(block: bytes, separator: str, names: list[str]) -> pl.DataFrame:
    """The slow way, in which a stray quotation mark spoils only its own line."""

    def cells(line: str) -> list[str | None]:
        try:
            found = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            found = [line]
        return [*found, *[None] * len(names)][: len(names)]

    rows = [cells(line) for line in lines_of(block)]
    return pl.DataFrame(rows, schema=dict.fromkeys(names, pl.String), orient="row")
