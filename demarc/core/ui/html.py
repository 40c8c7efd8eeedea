"""Draw blocks as HTML."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date

from django.db.models import Model
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from demarc.core.blocks import (
    Badge,
    Block,
    Callout,
    Cell,
    Facts,
    Fragment,
    Group,
    Link,
    Money,
    Noted,
    Row,
    Table,
    Tiles,
    Total,
    text_of,
)
from demarc.core.errors import Refusal

Locator = Callable[[Model], str]


def cell_html(cell: Cell, locate: Locator = lambda _: "") -> SafeString:
    match cell:
        case Model() if url := locate(cell):
            return cell_html(Link(str(cell), url))
        case Link():
            return format_html('<a class="dm-link" href="{}">{}</a>', cell.url, cell.text)
        case Badge():
            return format_html('<span class="dm-badge dm-{}">{}</span>', cell.tone, cell.text)
        case Noted():
            value = cell_html(cell.value, locate)
            return format_html('{}<span class="dm-note">{}</span>', value, cell.note)
        case Money() | date():
            return format_html('<span class="dm-figure">{}</span>', text_of(cell))
    return format_html('<span class="dm-typed">{}</span>', text_of(cell))


def blocks_html(blocks: Iterable[Block], request: HttpRequest, locate: Locator) -> SafeString:
    """`locate` gives the address at which this reader may open a record, or nothing."""
    drawn = []
    for block in _or_refusal(blocks):
        context: dict[str, object] = {"block": block}
        template = f"blocks/{block.kind}.html"
        if isinstance(block, Facts):
            context["rows"] = [(name, cell_html(value, locate)) for name, value in block.shown()]
            if not context["rows"]:
                continue
        elif isinstance(block, Table):
            rows = [_row_html(row, block.numeric, locate) for row in block.rows]
            if not rows and not block.empty:
                continue
            context["rows"] = mark_safe("".join(rows))
            context["columns"] = zip(block.headings, block.numeric, strict=True)
        elif isinstance(block, Tiles):
            context["tiles"] = [(tile, cell_html(tile.value)) for tile in block.tiles]
        elif isinstance(block, Fragment):
            template, context = block.template, block.context
        drawn.append(render_to_string(template, context, request))
    return mark_safe("".join(drawn))


def _or_refusal(blocks: Iterable[Block]) -> Iterator[Block]:
    """A page that the rules cannot finish says why, after what it could show."""
    try:
        yield from blocks
    except Refusal as refusal:
        yield Callout(str(refusal), "bad")


def _row_html(row: Row, numeric: Sequence[bool], locate: Locator) -> SafeString:
    if isinstance(row, Group):
        heading = '<tr class="dm-group"><th scope="colgroup" colspan="{}">{}</th></tr>'
        return format_html(heading, len(numeric), cell_html(row.title, locate))
    cells = row.cells if isinstance(row, Total) else row
    drawn = format_html_join(
        "",
        '<td class="{}">{}</td>',
        (
            ("dm-right" if right else "", cell_html(cell, locate))
            for cell, right in zip(cells, numeric, strict=True)
        ),
    )
    return format_html('<tr class="{}">{}</tr>', "dm-total" * isinstance(row, Total), drawn)
