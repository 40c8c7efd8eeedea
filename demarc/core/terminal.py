"""Draw blocks in a terminal."""

from collections.abc import Iterable
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from demarc.core.blocks import Group, Table, Total, text_of


def print_tables(tables: Iterable[Table], file: Any) -> None:
    console = Console(width=None if file.isatty() else 120)
    for table in tables:
        grid = Grid(title=Text(table.title, "bold"), title_justify="left", box=box.SIMPLE_HEAD)
        for heading, numeric in zip(table.headings, table.numeric, strict=True):
            grid.add_column(heading, justify="right" if numeric else "left", overflow="fold")
        for row in table.rows:
            if isinstance(row, Group):
                grid.add_row(Text(text_of(row.title), "bold"))
            else:
                cells, style = (row.cells, "bold") if isinstance(row, Total) else (row, "")
                grid.add_row(*(Text(text_of(cell), style) for cell in cells))
        if grid.row_count:
            with console.capture() as drawn:
                console.print(grid)
            file.write(drawn.get())
        elif table.empty:
            file.write(f"{table.title}: {table.empty}\n")
