"""The parts that pages and documents are made of.

A page is a list of blocks. The same blocks are drawn as HTML, as a PDF, and (tables) as a
spreadsheet, so the three cannot disagree, and each escapes typed text in one place.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any, ClassVar, Literal

from django.core.paginator import Page
from django.db.models import Model

from demarc.core import clock, words
from demarc.core.money import dollars, number

Tone = Literal["plain", "info", "good", "warn", "bad"]


@dataclass(frozen=True)
class Money:
    cents: int


@dataclass(frozen=True)
class Link:
    text: str
    url: str


@dataclass(frozen=True)
class Badge:
    text: str
    tone: Tone = "plain"


def state_badge(state: str, text: str = "") -> Badge:
    """A status in the color that it has everywhere."""
    tones: dict[Tone, str] = {
        "good": "good completed cured paid upheld made held returned used acknowledged done",
        "info": "confirmed sent open given partly_upheld running",
        "warn": "received incomplete drafted requested waiting preparing orders_refused",
        "bad": "expired enforced refused suspended discontinued failed",
    }
    tone = next((tone for tone, states in tones.items() if state in states.split()), None)
    return Badge(text or words.label(state), tone or "plain")


def status_badge(record: Any) -> Badge:
    return state_badge(record.status, record.get_status_display())


@dataclass(frozen=True)
class Noted:
    """A value with a quieter line beneath it, such as a charge and its working."""

    value: "Cell"
    note: str


# A model instance is shown by name, as a link wherever the reader may open it.
Cell = str | int | Decimal | date | datetime | Money | Link | Badge | Noted | Model | None


@dataclass(frozen=True)
class Group:
    """A row that heads the rows after it."""

    title: Cell


@dataclass(frozen=True)
class Total:
    cells: Sequence[Cell]


Row = Sequence[Cell] | Group | Total


@dataclass
class Facts:
    """Labelled values; those that are None or empty are left out."""

    kind: ClassVar[str] = "facts"
    title: str
    rows: Sequence[tuple[str, Cell]]
    half: bool = True

    def shown(self) -> list[tuple[str, Cell]]:
        return [(name, value) for name, value in self.rows if value is not None and value != ""]


@dataclass
class Table:
    """Rows under headings. A heading that starts with `>` marks a column of figures.

    With no rows it shows `empty`, or is left out if that is blank.
    """

    kind: ClassVar[str] = "table"
    title: str
    columns: Sequence[str]
    rows: Iterable[Row]
    empty: str = ""
    note: str = ""
    more: Link | None = None
    page: Page[Any] | None = None
    half: bool = False
    widths: Sequence[int] = ()
    # On a phone, the middle two of its four columns go under the outer two.
    folds: bool = False

    @property
    def headings(self) -> list[str]:
        return [column.removeprefix(">") for column in self.columns]

    @property
    def numeric(self) -> list[bool]:
        return [column.startswith(">") for column in self.columns]


@dataclass
class Callout:
    kind: ClassVar[str] = "callout"
    text: str
    tone: Tone = "info"
    link: Link | None = None


@dataclass
class Text:
    kind: ClassVar[str] = "text"
    title: str
    text: str
    half: bool = False


@dataclass(frozen=True)
class Tile:
    label: str
    value: Cell
    note: str = ""
    url: str = ""
    tone: Tone = "plain"


@dataclass
class Tiles:
    kind: ClassVar[str] = "tiles"
    tiles: Sequence[Tile]
    title: str = ""


@dataclass
class Fragment:
    """A template of its own, for what the other blocks cannot say. Pages only."""

    kind: ClassVar[str] = "fragment"
    template: str
    context: dict[str, Any] = field(default_factory=dict)


Block = Facts | Table | Callout | Text | Tiles | Fragment


def text_of(cell: Cell) -> str:
    """A cell as plain words."""
    match cell:
        case None:
            return ""
        case bool():
            return "Yes" if cell else "No"
        case Money():
            return dollars(cell.cents)
        case Link() | Badge():
            return cell.text
        case Noted():
            return f"{text_of(cell.value)}\n{cell.note}".strip()
        case datetime():
            return words.moment(clock.local(cell))
        case date():
            return words.day(cell)
        case int() | Decimal():
            return number(cell)
    return str(cell)
