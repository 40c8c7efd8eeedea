"""The firm order confirmation, the transfer acknowledgment and the customer service record."""

from collections.abc import Iterator
from datetime import date

from demarc.accounts.letters import addressee, letter
from demarc.accounts.models import Account, Contact
from demarc.accounts.services.circuits import elements_on
from demarc.core import words
from demarc.core.blocks import Block, Callout, Cell, Facts, Money, Noted, Row, Table, Text, Total
from demarc.core.errors import Refusal
from demarc.core.exports import to_csv
from demarc.core.money import price, to_cents
from demarc.orders.models import Order, Transfer
from demarc.orders.services import prices
from demarc.tariffs.rules import pricing


def order_facts(order: Order) -> list[tuple[str, Cell]]:
    switched = order.kind.access == "switched"
    certified = order.interstate_percent
    return [
        ("PON and version", f"{order.pon}, version {order.version}"),
        ("CCNA", order.ccna),
        ("Activity", f"{order.activity}: {order.get_activity_display()}"),
        ("Product", f"{order.quantity} × {order.kind.name}"),
        ("From office", order.a_office),
        ("To office", order.z_office),
        ("Premises", order.premises),
        ("ACTL", order.actl),
        ("NC and NCI", " · ".join(filter(None, [order.nc, order.nci]))),
        ("PIU", ("On file (LOF)" if order.piu is None else order.piu) if switched else None),
        ("Certified interstate", None if certified is None else f"{certified}%"),
        ("Term plan", order.term_years and words.count(order.term_years, "year")),
        ("Contract price", None if order.monthly is None else f"{price(order.monthly)} a month"),
        ("Expedite", order.expedite or None),
        ("Carrier's reference", order.reference),
        ("Remarks", order.remarks),
    ]


def price_table(order: Order) -> Table:
    free = order.activity in (Order.Activity.DISCONNECT, Order.Activity.RECORDS)
    costs = [] if free else prices.estimate(order)
    rows: list[Row] = [[Noted(e.text, e.working), e.clause, Money(e.cents or 0)] for e in costs]
    return Table("Price", ["Item", "Clause", ">Amount"], rows, widths=[6, 1, 2])


def confirmation(order: Order) -> tuple[str, bytes]:
    circuits = [[row.ecckt, "New" if row.new else "Existing"] for row in order.circuits.all()]
    blocks: list[Block] = [
        Callout(f"{order} is confirmed: {order.promise}."),
        Facts("Order", [*order_facts(order), ("Original service date", order.original_date)]),
        Table("Circuits", ["Circuit id (ECCKT)", ""], circuits),
        price_table(order),
    ]
    pdf = letter(
        order.account,
        title="Firm order confirmation",
        to=addressee(order.account, Contact.Role.ORDERING),
        day=order.account.today,
        blocks=blocks,
    )
    return f"foc-{order.pon}-v{order.version}.pdf", pdf


def acknowledgment(transfer: Transfer) -> tuple[str, bytes]:
    account, day = transfer.account, transfer.closed_date or transfer.requested_date
    cited = f", under clause {transfer.clause}" if transfer.clause else ""
    text = (
        f"We acknowledge the transfer of account {account} from {transfer.from_carrier} to "
        f"{transfer.to_carrier}{cited}. From {words.day(day)} the new holder takes what is owed on "
        "the account, and what is left of each circuit's minimum period and term plan."
    )
    blocks: list[Block] = [Text("", text), Facts("", [("Balance", Money(transfer.balance_cents))])]
    to = f"{transfer.from_carrier}\n{transfer.to_carrier}"
    pdf = letter(account, title="Acknowledgment of transfer", to=to, day=day, blocks=blocks)
    return f"transfer-{account}.pdf", pdf


def service_record(account: Account, day: date) -> Table:
    """An account's circuits, rate elements and terms as of a day."""

    def rows() -> Iterator[Row]:
        total = 0
        for circuit in account.circuits.in_service(day).prefetch_related("elements", "terms"):
            term = circuit.term_on(day)
            plan = f"{term} to {words.day(term.expiry_date)}" if term else ""
            head: list[Cell] = [circuit, circuit.kind.name, circuit.start_date, plan]
            elements = elements_on(circuit, day)
            if not elements:
                yield [*head, "No monthly charge", "", Money(0)]
            for row, spec in elements:
                try:
                    month = pricing.monthly(account.tariff.rules, spec, day)
                except Refusal as refusal:
                    yield [*head, str(row), str(refusal), None]
                    continue
                total += to_cents(month.amount)
                yield [*head, str(row), month.working, Money(to_cents(month.amount))]
        yield Total(["Total", "", "", "", "", "", Money(total)])

    return Table(
        f"In service on {words.day(day)}",
        ["Circuit", "Product", "Since", "Term", "Element", "Working", ">Monthly"],
        rows(),
        note="Switched access is shown in full, before the PIU splits it.",
        widths=[5, 4, 3, 3, 4, 4, 3],
    )


def service_record_file(account: Account, day: date, kind: str) -> tuple[str, bytes]:
    table, name = service_record(account, day), f"csr-{account}-{day}.{kind}"
    if kind == "csv":
        return name, to_csv(table)
    to = addressee(account, Contact.Role.ORDERING)
    return name, letter(account, title="Customer service record", to=to, day=day, blocks=[table])
