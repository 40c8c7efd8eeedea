"""A CSV or xlsx file as rows of text under known headings."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import islice
from typing import IO, Any

import openpyxl

from demarc.core import words
from demarc.core.errors import Refusal
from demarc.core.reading import streams

MOST_BYTES = 50 * 2**20
MOST_ROWS = 200_000
SEPARATORS = ",;\t|"
LINES_ABOVE_HEADER = 30

Numbered = tuple[int, list[str]]


def heading_key(text: str) -> str:
    """Headings match whatever their case, spacing and punctuation."""
    return re.sub(r"[^a-z0-9]", "", text.lower())


def find_header(
    lines: Sequence[str], names: Mapping[str, str], required: Collection[str]
) -> tuple[int, str, dict[str, int]]:
    """The header's index, its separator, and each column's place. `names` maps keys to columns."""
    split = (
        (at, separator, cells)
        for at, line in enumerate(lines[:LINES_ABOVE_HEADER])
        for separator in SEPARATORS
        for cells in csv.reader(
            [line[:20_000].strip("\r\n").replace("\r", " ")],
            delimiter=separator,
            skipinitialspace=True,
        )
    )
    at, separator, cells = max(split, key=lambda row: _known(row[2], names), default=(0, ",", []))
    return at, separator, _places(cells, names, required)


def _known(cells: Iterable[str], names: Mapping[str, str]) -> int:
    return len({heading_key(cell) for cell in cells} & set(names))


def _places(
    cells: list[str], names: Mapping[str, str], required: Collection[str]
) -> dict[str, int]:
    places: dict[str, int] = {}
    for at, cell in enumerate(cells):
        if column := names.get(heading_key(cell)):
            if column in places:
                raise Refusal(f"The header has `{column}` twice.")
            places[column] = at
    if missing := [f"`{column}`" for column in required if column not in places]:
        found = f" The nearest row has: {', '.join(cells)[:200]}" if places else ""
        raise Refusal(f"No header row has {words.listed(missing)}.{found}")
    return places


def is_workbook(file: IO[bytes]) -> bool:
    magic = file.read(4)
    file.seek(0)
    if magic == b"\xd0\xcf\x11\xe0":
        raise Refusal("This is an old .xls workbook. Save it as .xlsx or CSV.")
    try:
        return magic == b"PK\x03\x04" and "xl/workbook.xml" in zipfile.ZipFile(file).namelist()
    except zipfile.BadZipFile:
        return False
    finally:
        file.seek(0)


def sheet_rows(file: IO[bytes]) -> list[list[str]]:
    """The first sheet of a workbook, as text."""
    if sum(member.file_size for member in zipfile.ZipFile(file).infolist()) > 4 * MOST_BYTES:
        raise Refusal(
            f"The workbook unpacks to over {streams.size_name(4 * MOST_BYTES)}. Split it."
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            sheet = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets[0]
            sheet.reset_dimensions()
            found = islice(sheet.iter_rows(max_col=200), MOST_ROWS + 100)
            rows = [[_cell_text(cell) for cell in row] for row in found]
    except Exception as error:  # openpyxl lets all of its parsers' errors through.
        raise Refusal(f"The workbook cannot be read ({type(error).__name__}).") from error
    _check_count(len(rows) - LINES_ABOVE_HEADER)
    width = max((at + 1 for row in rows for at, cell in enumerate(row) if cell), default=0)
    return [row[:width] for row in rows]


def _cell_text(cell: Any) -> str:
    value = cell.value
    # A cell that shows 57% holds 0.57. A percent sign in quotes, or escaped, does not scale.
    if type(value) in (int, float) and re.match(
        r'("[^"]*"|\\.|[^"\\])*?%', cell.number_format or ""
    ):
        return f"{Decimal(f'{value * 100:.15g}'):f}%"
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, float):
        return f"{Decimal(f'{value:.15g}'):f}"
    return "" if value is None else value.isoformat() if isinstance(value, date) else str(value)


def _check_count(rows: int) -> None:
    if rows > MOST_ROWS:
        raise Refusal(f"The file has more than the limit of {MOST_ROWS:,} rows. Split it.")


def read_table(
    file: IO[bytes], names: Mapping[str, str], required: Collection[str]
) -> list[tuple[int, dict[str, str]]]:
    """Each row that is not empty, with its number in the file."""
    if is_workbook(file):
        cells = sheet_rows(file)
        top = cells[:LINES_ABOVE_HEADER] or [[]]
        at = max(range(len(top)), key=lambda n: _known(top[n], names))
        places, width = _places(top[at], names, required), len(top[at])
        body: Iterable[Numbered] = enumerate(cells[at + 1 :], start=at + 2)
    else:
        lines = list(io.StringIO(streams.read_text(file, most=MOST_BYTES), newline=""))
        at, separator, places = find_header(lines, names, required)
        width = len(next(_csv_rows(lines[at : at + 1], separator, at), (0, []))[1])
        body = _csv_rows(lines[at + 1 :], separator, at + 1)
    rows = []
    for number, row in body:
        if any(cell.strip() for cell in row[width:]):
            raise Refusal(f"Row {number} has more cells than the header. Is a comma not quoted?")
        values = {c: _tidy(row[n]) if n < len(row) else "" for c, n in places.items()}
        repeated_header = all(names.get(heading_key(v)) == c for c, v in values.items())
        if any(cell.strip() for cell in row) and not repeated_header:
            rows.append((number, values))
            _check_count(len(rows))
    return rows


def _csv_rows(lines: list[str], separator: str, skipped: int) -> Iterator[Numbered]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = skipped + 1
    try:
        for row in reader:
            yield number, row
            number = skipped + reader.line_num + 1
    except csv.Error as error:
        raise Refusal(f"Row {number} has a quotation mark that is not closed properly.") from error


def _tidy(cell: str) -> str:
    cell = (
        cell.replace("\0", "")
        .replace("\r\n", "\n")
        .replace("\u200b", "")
        .replace("\xa0", " ")
        .strip()
    )
    # How spreadsheets are made to keep leading zeros.
    kept = re.fullmatch(r'="(.*)"|\'([\d=+@-].*)', cell)
    return (kept[1] or kept[2] or "") if kept else cell
