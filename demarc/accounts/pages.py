"""Blocks that the admin and the portal both show."""

from collections.abc import Iterable, Iterator

from demarc.accounts.models import Circuit, Contact, Token
from demarc.accounts.services.circuits import prices_on
from demarc.core import clock, words
from demarc.core.blocks import Badge, Block, Facts, Money, Noted, Row, Table, Total
from demarc.core.dates import DAY
from demarc.core.money import price, to_cents


def circuit_badge(circuit: Circuit) -> Badge:
    if circuit.end_date is None:
        return Badge("In service", "good")
    return Badge("Ended") if circuit.end_date <= clock.today() else Badge("Under notice", "warn")


def contacts_table(contacts: Iterable[Contact]) -> Table:
    rows: list[Row] = [
        [
            Noted(c.name, f"{c.account} only" if c.account_id else ""),
            c.get_role_display(),
            Noted(c.email, c.phone),
        ]
        for c in contacts
    ]
    return Table("Contacts", ["Name", "Receives", "Reach"], rows, empty="None yet.", half=True)


def circuit_blocks(circuit: Circuit) -> Iterator[Block]:
    account = circuit.account
    yield Facts(
        "Circuit",
        [
            ("Status", circuit_badge(circuit)),
            ("Account", Noted(account, account.carrier.name)),
            ("Product", circuit.kind.name),
            ("In service from", circuit.start_date),
            ("Charges end", circuit.end_date),
            ("Carrier's reference", circuit.reference),
        ],
    )
    yield Facts(
        "Route",
        [
            ("From office", circuit.a_office),
            ("To office", circuit.z_office),
            ("Premises", circuit.premises),
            ("Miles", circuit.miles),
            ("Protection option", circuit.option),
            ("PIU on the order", circuit.piu),
        ],
    )
    terms: list[Row] = [[str(t), t.start_date, t.plan.end] for t in circuit.terms.all()]
    yield Table("Term plans", ["Plan", "From", "Until"], terms)
    past: list[Row] = [
        [
            str(row),
            row.quantity,
            price(row.contract_price) if row.contract_price is not None else "Tariff",
            words.span(row.start_date, row.end_date - DAY),
        ]
        for row in circuit.elements.all()
        if row.end_date and row.end_date > row.start_date
    ]
    if not circuit.end_date:
        now = prices_on(circuit, max(account.today, circuit.start_date))
        rows: list[Row] = [
            [
                Noted(str(row), month.working),
                row.start_date,
                month.clause,
                Money(to_cents(month.amount)),
            ]
            for row, month in now
        ]
        if len(rows) > 1:
            rows.append(Total(["Total", "", "", Money(sum(to_cents(m.amount) for _, m in now))]))
        columns = ["Element", "Since", "Clause", ">A month"]
        yield Table("Monthly charges", columns, rows, empty="None.")
    yield Table("Earlier elements", ["Element", ">Quantity", "Price", "Days"], past)


def token_facts(token: Token) -> Facts:
    return Facts("Token", [("Made by", str(token.user)), ("Made", token.created_at)])


def contact_facts(contact: Contact) -> Facts:
    return Facts(
        "Contact",
        [
            ("Carrier", contact.carrier),
            ("Account", contact.account or "All"),
            ("Receives", contact.get_role_display()),
            ("Email", contact.email),
            ("Phone", contact.phone),
            ("Address", contact.address),
        ],
    )
