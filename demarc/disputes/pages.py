"""Blocks that the admin and the portal both show."""

from collections.abc import Callable, Iterable, Iterator

from demarc.billing.services.rework import rework
from demarc.core import words
from demarc.core.blocks import (
    Badge,
    Block,
    Callout,
    Facts,
    Link,
    Money,
    Noted,
    Row,
    Table,
    Text,
    status_badge,
)
from demarc.disputes import documents
from demarc.disputes.models import Attachment, Claim, Message

_MOST_REWORKED = 200


def claims_table(claims: Iterable[Claim], *, empty: str = "", title: str = "Disputes") -> Table:
    rows: list[Row] = [
        [Noted(c, f"Bill {c.bill}"), status_badge(c), Money(c.cents)] for c in claims
    ]
    return Table(title, ["Claim", "Status", ">Amount"], rows, empty=empty, half=True)


def claim_blocks(claim: Claim) -> Iterator[Block]:
    if claim.is_pending and not claim.documents_date:
        due = claim.documents_due_date
        text = (
            f"Its documents are due by {words.day(due)}."
            if due
            else "It holds nothing back until it is complete."
        )
        yield Callout(f"This claim is incomplete. {text}", "warn")
    yield Facts(
        "Claim",
        [
            ("Status", status_badge(claim)),
            ("Account", Noted(claim.account, claim.account.carrier.name)),
            ("Bill", Noted(claim.bill, words.day(claim.bill.date))),
            ("Amount", Money(claim.cents)),
            ("Received", claim.received_date),
            ("Complete", claim.documents_date),
            ("Closed", claim.decided_date),
        ],
    )
    yield Text("Grounds", claim.grounds, half=True)
    if claim.decided_date:
        outcome = "" if claim.status == Claim.Status.WITHDRAWN else documents.outcome(claim)
        yield Text(claim.get_status_display(), f"{outcome}\n\n{claim.decision}".strip())


def thread_table(
    title: str, messages: Iterable[Message], url: Callable[[Attachment], str]
) -> Table:
    rows: list[Row] = [
        [
            Noted(m.at, str(m.by or "")),
            m.text,
            next((Link(file.name, url(file)) for file in m.attachments.all()), None),
        ]
        for m in messages
    ]
    return Table(title, ["When", "Message", "File"], rows, empty="None.")


def rework_table(claim: Claim) -> Table:
    chosen = claim.lines.select_related("circuit")
    lines = list(chosen or claim.bill.lines.select_related("circuit")[:_MOST_REWORKED])
    rows: list[Row] = []
    for found in rework(claim.bill, lines):
        line = found.line
        same = Badge("None", "good") if found.cents == line.cents else None
        change = None if found.cents is None else same or Money(found.cents - line.cents)
        now = None if found.cents is None else Money(found.cents)
        rows.append(
            [
                Noted(documents.line_name(line), line.working),
                Money(line.cents),
                Noted(now, found.working),
                change,
            ]
        )
    columns = ["Line", ">Billed", ">Worked again today", ">Difference"]
    return Table("From today's records and the tariff of its day", columns, rows)
