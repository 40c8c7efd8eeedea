"""Importing a table: every fault by row and column, all or nothing, and safe to do twice."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, Any, ClassVar

from django.db import transaction

from demarc.core import effects
from demarc.core.blocks import Table
from demarc.core.errors import BadFile, Fault, Refusal
from demarc.core.exports import to_csv
from demarc.core.reading import tables

Values = dict[str, Any]


@dataclass(frozen=True)
class Column:
    name: str
    read: Callable[[str], Any]
    example: str = ""
    help: str = ""
    required: bool = False
    also: Sequence[str] = ()


@dataclass
class Report:
    added: int = 0
    unchanged: int = 0
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.added:,} added; {self.unchanged:,} there already."


class Importer:
    """One kind of table. An instance lasts for one file."""

    kind: ClassVar[str]
    title: ClassVar[str]
    permission: ClassVar[str]
    columns: ClassVar[Sequence[Column]]
    # Columns that the file must have, though their cells may be empty.
    headings: ClassVar[Sequence[str]] = ()
    # Columns, by the names that services give to the same fields.
    fields: ClassVar[dict[str, str]] = {"cents": "amount"}

    def __init__(self, by: Any) -> None:
        self.by = by

    def load(self, row: Values) -> bool:
        """Store a row, and say whether it was new. A blank cell is left out of `row`."""
        raise NotImplementedError

    def priority(self, cells: dict[str, str]) -> int:
        """Rows are loaded lowest first, so that one can refer to another further down."""
        return 0

    def finish(self) -> None:
        """Whatever needs all of the rows."""

    @classmethod
    def template(cls) -> tuple[str, bytes]:
        table = Table("", [c.name for c in cls.columns], [[c.example for c in cls.columns]])
        return f"{cls.kind}.csv", to_csv(table)

    @classmethod
    def guide(cls) -> Table:
        rows = [[c.name, "Yes" * c.required, c.example, c.help] for c in cls.columns]
        limits = f"CSV or xlsx, up to {tables.MOST_BYTES >> 20} MB and {tables.MOST_ROWS:,} rows."
        note = f"{limits} Columns may come in any order. 03/04/2026 is read as March 4."
        return Table("Columns", ["Column", "Needed", "Example", ""], rows, note=note)

    def run(self, file: IO[bytes], *, dry_run: bool = False) -> Report:
        """Raises BadFile with every fault, having stored nothing."""
        names = {tables.heading_key(n): c.name for c in self.columns for n in (c.name, *c.also)}
        try:
            needed = [c.name for c in self.columns if c.required or c.name in self.headings]
            rows = tables.read_table(file, names, needed)
        except Refusal as refusal:
            raise BadFile([Fault("", str(refusal))]) from refusal
        report = Report()
        with effects.rolled_back() if dry_run else transaction.atomic():
            rows.sort(key=lambda row: self.priority(row[1]))
            faults = [fault for row in rows for fault in self._take(*row, report)]
            if faults:
                raise BadFile(faults)
            self.finish()
        return report

    def _take(self, number: int, cells: dict[str, str], report: Report) -> Iterator[Fault]:
        values, sound = {}, True
        for column in self.columns:
            text, place = cells.get(column.name, ""), f"row {number}, {column.name}"
            try:
                if text:
                    values[column.name] = column.read(text)
                elif column.required:
                    raise ValueError("is empty")
            except ValueError as error:
                sound = False
                yield Fault(place, f"`{text[:60]}` {error}" if text else str(error))
        if not sound:
            return
        try:
            with transaction.atomic(), effects.listening() as heard:
                new = self.load(values)
        except Refusal as refusal:
            for each in (refusal, *refusal.others):
                name = self.fields.get(each.field, each.field)
                yield Fault(
                    f"row {number}, {name}" if name in cells else f"row {number}", str(each)
                )
            return
        report.added, report.unchanged = report.added + new, report.unchanged + (not new)
        report.warnings += [
            f"Row {number}: {e.text}" for e in heard if e.warning and not e.internal
        ]
