import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from demarc.core.blocks import Money, Table
from demarc.core.errors import Refusal
from demarc.core.exports import to_csv, to_xlsx
from demarc.core.reading import cells, tables

NAMES = {"name": "name", "amount": "amount"}


@pytest.mark.parametrize(
    ("text", "cents"),
    [
        ("$1,234.50", 123_450),
        ("(12.00)", -1200),
        ("12.00-", -1200),
        ("-$3", -300),
        ("1.234,50", 123_450),
        ("7,5", 750),
    ],
)
def test_amounts(text, cents):
    assert cells.cents(text) == cents


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (cells.cents, "1.234"),
        (cells.cents, "€5"),
        (cells.cents, "NaN"),
        (cells.day, "25/03/2026"),
        (cells.day, "2026-02-30"),
        (cells.code, "1.2E+11"),
    ],
)
def test_what_is_doubtful_is_refused(read, text):
    with pytest.raises(ValueError, match=r"\w"):
        read(text)


@pytest.mark.parametrize(
    "text",
    ["2026-03-04", "3/4/26", "04.03.2026", "4-Mar-2026", "March 4, 2026", "2026-03-04 00:00:00"],
)
def test_days(text):
    assert cells.day(text) == date(2026, 3, 4)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_table_as_people_save_it(encoding):
    text = 'Our list\r\n\r\nAMOUNT ; Name\r\n5;"Peña;\r\nInc."\r\n;\r\n6;x\r\n'
    rows = tables.read_table(io.BytesIO(text.encode(encoding)), NAMES, ["name"])
    assert rows == [(4, {"amount": "5", "name": "Peña;\nInc."}), (7, {"amount": "6", "name": "x"})]


@pytest.mark.parametrize(
    ("value", "style", "read"),
    [
        (0.57, "0%", 57),
        (1, "0.00%", 100),
        (57, '0"%"', 57),
        (57, r"0\%", 57),
        (0.57, "0.00", "0.57"),
    ],
)
def test_a_percentage_in_a_workbook_is_what_its_cell_shows(value, style, read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.cell(1, 1, value).number_format = style
    book.save(file)
    assert cells.percent(tables.sheet_rows(file)[0][0]) == Decimal(read)


def test_a_workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Title"], ["Name", "Amount"], [datetime(2026, 3, 4), 0.1 + 0.2]):
        book.active.append(row)
    book.save(file)
    file.seek(0)
    assert tables.read_table(file, NAMES, ["name"]) == [
        (3, {"name": "2026-03-04", "amount": "0.3"})
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,amount\nA,1,234\n", "more cells"),
        ('name\n"A\nB\n', "quotation"),
        ("name\n" + "x\n" * 200_001, "200,000 rows"),
    ],
    ids=range(3),
)
def test_broken_tables(text, message):
    with pytest.raises(Refusal, match=message):
        tables.read_table(io.BytesIO(text.encode()), NAMES, ["name"])


def test_typed_text_is_never_a_formula():
    table = Table("", ["Claim", "Amount"], [["=1+1", Money(-150)]])
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx(table))).active
    assert (sheet["A2"].value, sheet["A2"].data_type, Decimal(str(sheet["B2"].value))) == (
        "=1+1",
        "s",
        Decimal("-1.5"),
    )
    assert to_csv(table).endswith(b"'=1+1,-1.50\r\n")
