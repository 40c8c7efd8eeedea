"""A bill as blocks, from which its page, its PDF and its CSV are all drawn."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from django.db.models import Sum

from demarc.billing.models import Bill, Book, Kind, Line
from demarc.billing.services.lines import Draft, Section, section_of
from demarc.core import words
from demarc.core.blocks import (
    Block,
    Facts,
    Group,
    Link,
    Money,
    Noted,
    Row,
    Table,
    Text,
    Tile,
    Tiles,
    Total,
)
from demarc.core.exports import to_csv
from demarc.core.pdf import Letterhead, NewPage, render_pdf

_COLUMNS = ["Item", "Days", "Clause", ">Amount"]
_WIDTHS = [10, 4, 2, 3]


def face(bill: Bill, sums: dict[str, int] | None = None) -> Iterator[Block]:
    """`sums` gives the new charges by kind for a bill that is not stored."""
    facts = bill.facts
    yield Tiles(
        [
            Tile(
                "Amount due" if bill.due_cents >= 0 else "Credit balance: do not pay",
                Money(bill.due_cents),
            ),
            Tile("New charges", Money(bill.charges_cents)),
            *[Tile("New charges due by", bill.due_date, f"Clause {facts['due_clause']}")]
            * (bill.charges_cents > 0),
        ]
    )
    yield Facts(
        "Bill",
        [
            ("Billed to", facts.get("bill_to")),
            ("BAN and ACNA", f"{facts.get('ban')} · {facts.get('acna')}"),
            ("Bill number", bill.number),
            ("Bill date", bill.date),
            ("Tariff", facts.get("tariff")),
            (
                "Minutes",
                ", ".join(f"{n:,} {share}" for share, n in facts.get("minutes", {}).items()),
            ),
        ],
    )
    if sums is None:
        new = bill.lines.filter(posted_earlier=False).order_by().values_list("kind")
        sums = dict(new.annotate(Sum("cents")))
    summary: list[Row] = [
        ["Previous balance", Money(bill.previous_cents)],
        ["Payments", Money(bill.payments_cents)],
        ["Adjustments", Money(bill.adjustments_cents)],
    ]
    summary += ([str(kind.label), Money(sums[kind])] for kind in Kind if kind in sums)
    summary.append(Total(["Amount due", Money(bill.due_cents)]))
    yield Table("Summary", ["", ">"], summary, half=True, widths=[3, 1])
    entries = bill.account.entries.filter(pk__gt=bill.after_entry, pk__lte=bill.through_entry)
    moved: list[Row] = [
        [entry.date, entry.memo, Money(entry.owed)]
        for entry in entries.exclude(key__startswith="bill:").order_by("date", "pk")
        if Book.RECEIVABLE in (entry.debit, entry.credit)
    ]
    title = "Payments and adjustments since the last bill"
    yield Table(title, ["Day", "Item", ">Amount"], moved, half=True, widths=[2, 6, 2])
    if bill.due_cents > 0:
        yield Text("Where to pay", facts.get("remittance", ""), half=True)


def line_tables(
    lines: Iterable[Line | Draft],
    names: dict[int, str],
    *,
    totals: bool = True,
    calls_url: str = "",
) -> Iterator[Table]:
    """One table for each section. The lines come in section order; `names` heads each circuit."""
    for section, run in groupby(lines, section_of):
        note = "Already in the adjustments on the face of this bill." * (
            section is Section.ADJUSTMENTS
        )
        if calls_url and section is Section.USAGE:
            note = "Each line's name downloads its calls."
        rows = _rows(
            run,
            names,
            grouped=section is Section.MONTHLY_CHARGES,
            totals=totals,
            calls_url=calls_url,
        )
        title = words.label(section.name.lower())
        yield Table(title, _COLUMNS, rows, note=note, widths=_WIDTHS, folds=True)


def _rows(
    lines: Iterable[Line | Draft],
    names: dict[int, str],
    *,
    grouped: bool,
    totals: bool,
    calls_url: str,
) -> Iterator[Row]:
    total, heading = 0, None
    for line in lines:
        text, circuit = line.description, names.get(line.circuit_id or 0, "")
        if line.kind == Kind.USAGE:
            circuit, _, text = text.rpartition(": ")
        if grouped or line.kind == Kind.USAGE:
            if circuit != heading:
                heading = circuit
                yield Group(circuit)
        elif circuit and circuit.partition(" · ")[0] not in text:
            text = f"{text} ({circuit.partition(' · ')[0]})"
        days = (
            words.span(line.first_date, line.last_date)
            if line.first_date and line.last_date
            else ""
        )
        total += line.cents
        linked = calls_url and line.kind == Kind.USAGE and isinstance(line, Line)
        name = Link(text, f"{calls_url}?line={line.pk}") if linked else text  # type: ignore[union-attr]
        yield [Noted(name, line.working), days, line.clause, Money(line.cents)]
    if totals:
        yield Total(["Total", "", "", Money(total)])


def circuit_names(bill: Bill, lines: Iterable[Line | Draft] | None = None) -> dict[int, str]:
    circuits = bill.account.circuits.all()
    if lines is not None:
        circuits = circuits.filter(pk__in={line.circuit_id for line in lines} - {None})
    products = bill.account.tariff.rules.products
    return {
        pk: f"{ecckt} · {products[code].name if code in products else code}"
        for pk, ecckt, code in circuits.values_list("pk", "ecckt", "product")
    }


def bill_pdf(bill: Bill) -> tuple[str, bytes]:
    def blocks() -> Iterator[Block | NewPage]:
        yield from face(bill)
        if bill.lines.exists():
            yield NewPage()
            yield from line_tables(bill.lines.iterator(), circuit_names(bill))

    head = Letterhead(bill.facts.get("company", ""), bill.facts.get("letterhead", []))
    footer = f"Bill {bill} · BAN {bill.facts.get('ban')} · {words.day(bill.date)}"
    pdf = render_pdf(letterhead=head, title=f"Access bill {bill}", blocks=blocks(), footer=footer)
    return f"bill-{bill}.pdf", pdf


def bill_csv(bill: Bill) -> tuple[str, bytes]:
    columns = "bill ban bill_date line kind circuit element description from through jurisdiction"
    circuits = dict(bill.account.circuits.values_list("pk", "ecckt"))
    rows = (
        [
            bill.number,
            bill.facts.get("ban"),
            bill.date,
            number,
            line.kind,
            circuits.get(line.circuit_id or 0),
            line.element,
            line.description,
            line.first_date,
            line.last_date,
            line.jurisdiction,
            line.clause,
            line.working,
            Money(0 if line.posted_earlier else line.cents),
            Money(line.cents if line.posted_earlier else 0),
        ]
        for number, line in enumerate(bill.lines.iterator(), start=1)
    )
    headings = [*columns.split(), "clause", "working", "amount", "adjustment"]
    return f"bill-{bill}.csv", to_csv(Table("", headings, rows))
