"""Tables as CSV and xlsx, and files as downloads. Typed text never becomes a formula."""

import csv
import io
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from demarc.core import clock
from demarc.core.blocks import Cell, Group, Money, Noted, Table, Total, text_of
from demarc.core.money import from_cents

_Value = str | int | Decimal | date
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def to_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, which is what makes Excel read it as UTF-8."""
    output = io.StringIO()
    csv.writer(output).writerows(map(_defused, row) for row in _values(table))
    return output.getvalue().encode("utf-8-sig")


def download(name: str, content: bytes) -> HttpResponse:
    """A file to save. Anything but our own formats goes out as plain bytes."""
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    response = HttpResponse(content, content_type=kind)
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response


def _values(table: Table) -> Iterator[Sequence[_Value]]:
    yield table.headings
    for row in table.rows:
        if not isinstance(row, Group):
            yield [_value(cell) for cell in (row.cells if isinstance(row, Total) else row)]


def _value(cell: Cell) -> _Value:
    if isinstance(cell, Money):
        return from_cents(cell.cents)
    if isinstance(cell, datetime):
        return clock.local(cell).isoformat(" ", "seconds")
    if isinstance(cell, Noted) and not cell.note:
        return _value(cell.value)
    if isinstance(cell, int | Decimal | date) and not isinstance(cell, bool):
        return cell
    return text_of(cell)


def _defused(value: _Value) -> _Value:
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return f"{value:f}" if isinstance(value, Decimal) else value
