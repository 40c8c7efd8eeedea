"""Tables as CSV and xlsx, and files as downloads. Typed text never becomes a formula."""

import csv
import io
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

import openpyxl
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
from openpyxl.utils import get_column_letter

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


def to_xlsx(table: Table) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Report")
    sheet.freeze_panes = "A2"
    for at in range(len(table.columns)):
        sheet.column_dimensions[get_column_letter(at + 1)].width = 22
    for row in _values(table):
        sheet.append([_sheet_cell(sheet, value) for value in row])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _sheet_cell(sheet: Any, value: Any) -> Any:
    cell = WriteOnlyCell(
        sheet, ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value
    )
    if isinstance(value, str):
        cell.data_type = "s"
    elif isinstance(value, Decimal):
        cell.number_format = "#,##0.00"
    return cell


def table_file(name: str, table: Table, kind: str) -> tuple[str, bytes]:
    return (f"{name}.xlsx", to_xlsx(table)) if kind == "xlsx" else (f"{name}.csv", to_csv(table))


def download(name: str, content: bytes | IO[bytes]) -> HttpResponseBase:
    """A file to save. Anything but our own formats goes out as plain bytes."""
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    response = (HttpResponse if isinstance(content, bytes) else FileResponse)(
        content, content_type=kind
    )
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
