"""Draw blocks as a PDF on the company's letterhead."""

import io
import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from demarc.core.blocks import (
    Block,
    Callout,
    Cell,
    Facts,
    Group,
    Noted,
    Row,
    Table,
    Text,
    Tiles,
    Total,
    text_of,
)

_MARGIN = 48
_WIDTH = LETTER[0] - 2 * _MARGIN - 12
_ROWS_PER_TABLE = 200
_BLUE, _GREY, _RULE, _WASH = map(HexColor, ("#145374", "#586271", "#d9dee5", "#eff4f8"))

_BODY = ParagraphStyle("body", fontName="Sans", fontSize=9.5, leading=14, spaceAfter=7)
_CELL = ParagraphStyle("cell", fontName="Sans", fontSize=8.5, leading=11.5)
_STRONG = ParagraphStyle("strong", _CELL, fontName="Sans-Bold")
_QUIET = ParagraphStyle("quiet", _CELL, textColor=_GREY)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=15, leading=20, textColor=_BLUE)
_HEADING = ParagraphStyle(
    "heading", _TITLE, fontSize=10.5, leading=14, spaceBefore=12, spaceAfter=4
)
_RIGHT = {style: ParagraphStyle("right", style, alignment=2) for style in (_CELL, _STRONG, _QUIET)}


@dataclass(frozen=True)
class Letterhead:
    name: str
    lines: Sequence[str]


class NewPage:
    """Between blocks: start the next on a page of its own."""


def render_pdf(
    *, letterhead: Letterhead, title: str, blocks: Iterable[Block | NewPage], footer: str = ""
) -> bytes:
    _register_fonts()
    output = io.BytesIO()
    document = platypus.SimpleDocTemplate(
        output,
        pagesize=LETTER,
        leftMargin=_MARGIN,
        rightMargin=_MARGIN,
        topMargin=_MARGIN,
        bottomMargin=_MARGIN + 6,
        title=title,
        author=letterhead.name,
        invariant=True,
    )

    def foot(canvas: Canvas, _: Any) -> None:
        canvas.setFont("Sans", 7.5)
        canvas.setFillColor(_GREY)
        canvas.drawString(_MARGIN + 6, 32, (footer or title)[:110])
        canvas.drawRightString(_MARGIN + 6 + _WIDTH, 32, f"Page {canvas.getPageNumber()}")

    story = itertools.chain(_head(letterhead, title), _flowables(blocks))
    document.build(_Feed(story), onFirstPage=foot, onLaterPages=foot)
    return output.getvalue()


class _Feed(list[platypus.Flowable]):
    """A story that is drawn from an iterator as it is used, so a long bill is never held whole."""

    def __init__(self, source: Iterator[platypus.Flowable]) -> None:
        super().__init__()
        self._source = source

    def __len__(self) -> int:
        self.extend(itertools.islice(self._source, max(0, 2 - super().__len__())))
        return super().__len__()


@cache
def _register_fonts() -> None:
    folder = Path(__file__).parent / "fonts"
    pdfmetrics.registerFont(TTFont("Sans", str(folder / "DejaVuSans.ttf")))
    pdfmetrics.registerFont(TTFont("Sans-Bold", str(folder / "DejaVuSans-Bold.ttf")))


def _markup(text: str) -> str:
    return "<br/>".join(escape(text).splitlines())


def _paragraph(cell: Cell, style: ParagraphStyle = _CELL) -> platypus.Paragraph:
    if isinstance(cell, Noted) and cell.note:
        note = f'<font size="7.5" color="#586271">{_markup(cell.note)}</font>'
        return platypus.Paragraph(f"{_markup(text_of(cell.value))}<br/>{note}", style)
    return platypus.Paragraph(_markup(text_of(cell)), style)


def _grid(
    rows: list[list[Any]], widths: Sequence[float], *style: tuple[Any, ...], repeat: int = 0
) -> platypus.Table:
    base = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONTNAME", (0, 0), (-1, -1), "Sans")]
    return _Grid(rows, colWidths=widths, style=[*base, *style], repeatRows=repeat, splitInRow=1)


class _Grid(platypus.Table):
    """A table that breaks between rows, and inside one only if that row is taller than a page."""

    def split(self, availWidth: float, availHeight: float) -> list[Any]:
        self.splitInRow = int(availHeight > LETTER[1] / 2)
        parts = super().split(availWidth, availHeight)
        self.splitInRow = 1
        return parts


def _head(letterhead: Letterhead, title: str) -> Iterator[platypus.Flowable]:
    company = [
        _paragraph(letterhead.name, ParagraphStyle("name", _STRONG, fontSize=11, leading=15)),
        _paragraph("\n".join(letterhead.lines), _QUIET),
    ]
    heading = _paragraph(title, ParagraphStyle("end", _TITLE, alignment=2))
    yield _grid(
        [[company, heading]],
        [_WIDTH / 2] * 2,
        ("LINEBELOW", (0, 0), (-1, -1), 1.2, _BLUE),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 10),
        ("LEFTPADDING", (0, 0), (-1, -1), 0),
        ("RIGHTPADDING", (0, 0), (-1, -1), 0),
    )
    yield platypus.Spacer(0, 8)


def _flowables(blocks: Iterable[Block | NewPage]) -> Iterator[platypus.Flowable]:
    for block in blocks:
        match block:
            case NewPage():
                yield platypus.PageBreak()
            case Text():
                yield from _heading(block.title)
                yield from (_paragraph(part, _BODY) for part in block.text.split("\n\n"))
            case Callout():
                yield _box([[_paragraph(block.text, _STRONG)]])
            case Tiles():
                figure = ParagraphStyle("figure", _TITLE, fontSize=13, leading=17)
                labels = [_paragraph(tile.label, _QUIET) for tile in block.tiles]
                yield _box([labels, [_paragraph(tile.value, figure) for tile in block.tiles]])
            case Facts() if block.shown():
                yield from _heading(block.title)
                rows = [[_paragraph(k, _QUIET), _paragraph(v)] for k, v in block.shown()]
                yield _grid(rows, [_WIDTH * 0.27, _WIDTH * 0.73], *_TIGHT)
                yield platypus.Spacer(0, 6)
            case Table():
                yield from _table(block)


_TIGHT = (
    ("LEFTPADDING", (0, 0), (-1, -1), 0),
    ("TOPPADDING", (0, 0), (-1, -1), 1.5),
    ("BOTTOMPADDING", (0, 0), (-1, -1), 1.5),
)


def _heading(title: str) -> Iterator[platypus.Flowable]:
    if title:
        yield platypus.CondPageBreak(90)
        yield _paragraph(title, _HEADING)


def _box(rows: list[list[Any]]) -> platypus.Table:
    box = _grid(
        rows,
        [_WIDTH / len(rows[0])] * len(rows[0]),
        ("BACKGROUND", (0, 0), (-1, -1), _WASH),
        ("TOPPADDING", (0, 0), (-1, 0), 8),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 8),
        ("LEFTPADDING", (0, 0), (-1, -1), 10),
    )
    box.spaceBefore, box.spaceAfter = 6, 10
    return box


def _table(table: Table) -> Iterator[platypus.Flowable]:
    rows = iter(table.rows)
    chunk = list(itertools.islice(rows, _ROWS_PER_TABLE))
    if chunk or table.empty:
        yield from _heading(table.title)
    if not chunk:
        yield from ([_paragraph(table.empty, _QUIET)] if table.empty else [])
        return
    while chunk:
        yield _rows(table, chunk)
        chunk = list(itertools.islice(rows, _ROWS_PER_TABLE))
    yield platypus.Spacer(0, 6)
    if table.note:
        yield _paragraph(table.note, _QUIET)


def _rows(table: Table, rows: list[Row]) -> platypus.Table:
    def cells(values: Sequence[Cell], style: ParagraphStyle) -> list[Any]:
        return [
            _paragraph(value, _RIGHT[style] if numeric else style)
            for value, numeric in zip(values, table.numeric, strict=True)
        ]

    drawn = [cells(table.headings, _QUIET)]
    style: list[tuple[Any, ...]] = [("LINEBELOW", (0, 0), (-1, -1), 0.4, _RULE)]
    for at, row in enumerate(rows, start=1):
        if isinstance(row, Group):
            drawn.append([_paragraph(row.title, _STRONG), *[""] * (len(table.columns) - 1)])
            style += [("SPAN", (0, at), (-1, at)), ("BACKGROUND", (0, at), (-1, at), _WASH)]
            style += [("NOSPLIT", (0, at), (-1, at + 1))] * (at < len(rows))
        elif isinstance(row, Total):
            drawn.append(cells(row.cells, _STRONG))
        else:
            drawn.append(cells(row, _CELL))
    weights = table.widths or [2 if numeric else 3 for numeric in table.numeric]
    return _grid(drawn, [_WIDTH * w / sum(weights) for w in weights], *style, repeat=1)
