from demarc.accounts.letters import addressee, letter
from demarc.accounts.models import Contact
from demarc.billing.models import Line
from demarc.core import words
from demarc.core.blocks import Block, Callout, Facts, Money, Noted, Row, Table, Text
from demarc.core.money import dollars
from demarc.disputes.models import Claim


def outcome(claim: Claim) -> str:
    denied = claim.cents - claim.upheld_cents
    parts = [
        f"{dollars(claim.upheld_cents)} is upheld and credited to your account."
        * bool(claim.upheld_cents),
        f"{dollars(denied)} is denied; any of it that was withheld is now due." * bool(denied),
    ]
    return " ".join(filter(None, parts))


def line_name(line: Line) -> str:
    """A line away from its bill, where no heading gives its circuit."""
    days = line.first_date and line.last_date and words.span(line.first_date, line.last_date)
    parts = (line.circuit and line.circuit.ecckt, line.description, days)
    return " · ".join(str(part) for part in parts if part)


def _credit_table(claim: Claim) -> Table:
    rows: list[Row] = []
    if credit := claim.hold and claim.hold.credit:
        rows = [[a.debt.label, Money(a.cents)] for a in credit.settles.select_related("debt")]
        if credit.open_cents:
            rows.append(["A credit towards later bills", Money(-credit.open_cents)])
    return Table("Where the credit went", ["To", ">Amount"], rows)


def lines_table(claim: Claim) -> Table:
    lines = claim.lines.select_related("circuit")
    rows: list[Row] = [[Noted(line_name(n), n.working), n.clause, Money(n.cents)] for n in lines]
    return Table("Lines disputed", ["Item", "Clause", ">Billed"], rows, widths=[6, 1, 2])


def decision_letter(claim: Claim) -> tuple[str, bytes]:
    bill = claim.bill
    blocks: list[Block] = [
        Callout(outcome(claim)),
        Facts(
            "",
            [
                ("Claim", f"{claim}, received {words.day(claim.received_date)}"),
                ("Bill", f"{bill} of {words.day(bill.date)}"),
                ("Amount claimed", Money(claim.cents)),
            ],
        ),
        lines_table(claim),
        _credit_table(claim),
        Text("Your grounds", claim.grounds),
        Text("Our reasons", claim.decision),
        Text(
            "", "Your next bill shows any interest or late charge that follows, with its working."
        ),
    ]
    pdf = letter(
        claim.account,
        title="Decision on a claim",
        to=addressee(claim.account, Contact.Role.BILLING),
        day=claim.decided_date or claim.account.today,
        blocks=blocks,
    )
    return f"claim-{claim.pk}-decision.pdf", pdf
