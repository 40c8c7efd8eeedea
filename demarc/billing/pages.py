"""Blocks that the admin and the portal both show."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime
from typing import IO

from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from demarc.accounts.models import Account, Circuit
from demarc.billing import documents
from demarc.billing.models import Bill, Deposit, DepositReceipt, Kind, Outage, Payment
from demarc.billing.services import balances, deposits, history, run, usage
from demarc.billing.services.balances import Debt
from demarc.billing.services.lines import Draft
from demarc.billing.services.outages import Reckoning
from demarc.core import clock, effects, words
from demarc.core.blocks import (
    Badge,
    Block,
    Callout,
    Cell,
    Facts,
    Money,
    Noted,
    Row,
    Table,
    status_badge,
)
from demarc.core.dates import DAY, add_months
from demarc.core.money import dollars
from demarc.core.ui.paging import page_of
from demarc.usage.pages import gap_warning

LINES_A_PAGE = 100


def bill_badge(bill: Bill, today: date) -> Badge:
    if bill.item.open_cents <= 0:
        return Badge("Settled", "good") if bill.charges_cents >= 0 else Badge("Credit")
    return Badge("Past due", "bad") if bill.due_date < today else Badge("Open", "info")


def bills_table(bills: Iterable[Bill], today: date, debts: Iterable[Debt] = ()) -> Table:
    disputed = {debt.item.bill_id for debt in debts if not debt.undisputed}
    rows: list[Row] = [
        [
            bill,
            bill.date,
            bill.due_date,
            Badge("Disputed", "warn") if bill.pk in disputed else bill_badge(bill, today),
            Money(bill.charges_cents),
            Money(bill.item.open_cents),
        ]
        for bill in bills
    ]
    columns = ["Bill", "Date", "Due", "Status", ">New charges", ">Open"]
    return Table("Bills", columns, rows, empty="No bills yet.")


def payments_table(payments: Iterable[Payment]) -> Table:
    rows = [
        [p, p.received_date, Badge("Returned", "bad") if p.returned_date else "", Money(p.cents)]
        for p in payments
    ]
    return Table(
        "Payments", ["Payment", "Received", "", ">Amount"], rows, empty="None yet.", half=True
    )


def aging_table(debts: list[Debt], today: date) -> Table:
    ages = [0] * len(balances.AGES)
    for debt in debts:
        ages[balances.age_of(debt.days_late(today))] += debt.undisputed
    row = [Money(cents) for cents in (*ages, sum(debt.disputed for debt in debts))]
    return Table("Aging", [f">{name}" for name in (*balances.AGES, "Disputed")], [row])


def open_bills_table(account: Account) -> Table:
    rows = [
        [d.item.bill or d.item.label, d.item.due_date, Money(d.disputed), Money(d.item.open_cents)]
        for d in balances.debts(account)
    ]
    return Table(
        "Open bills", ["Bill", "Due", ">Disputed", ">Open"], rows, empty="Nothing is owed."
    )


def _paged_lines(
    request: HttpRequest, bill: Bill, lines: object, calls_url: str = ""
) -> Iterator[Table]:
    page = page_of(request, lines, LINES_A_PAGE)
    shown = list(page)
    names = documents.circuit_names(bill, shown)
    tables = documents.line_tables(
        shown, names, totals=not page.has_other_pages(), calls_url=calls_url
    )
    *others, last = [replace(t, rows=list(t.rows)) for t in tables] or [
        Table("Lines", [""], [], "None.")
    ]
    yield from others
    yield replace(last, page=page)


def calls_file(bill: Bill, request: HttpRequest) -> tuple[str, IO[bytes]]:
    pk = request.GET.get("line", "")
    line = (
        bill.lines.filter(pk=pk, kind=Kind.USAGE).first()
        if re.fullmatch(r"[0-9]{1,18}", pk)
        else None
    )
    if line is None:
        raise Http404
    return usage.calls_csv(line)


def bill_blocks(request: HttpRequest, bill: Bill, calls_url: str) -> Iterator[Block]:
    if request.GET.get("page", "1") == "1":
        yield from documents.face(bill)
    yield from _paged_lines(request, bill, bill.lines.all(), calls_url)
    applied = [
        [a.date, getattr(a.credit, "payment", a.credit.label), Money(a.cents)]
        for a in bill.item.settled_by.select_related("credit__payment")
    ]
    note = f"{dollars(bill.item.open_cents)} of this bill's new charges is open."
    yield Table("Paid since", ["Day", "By", ">Amount"], applied, empty="Nothing yet.", note=note)


def preview_blocks(request: HttpRequest, account: Account) -> Iterator[Block]:
    with effects.listening() as heard:
        proposal = run.propose_bill(account)
    day = words.day(proposal.bill.date)
    yield Callout(f"The bill of {day}, if nothing more is paid or changed. Nothing is issued.")
    yield from (Callout(effect.text, "warn") for effect in heard if effect.warning)
    last = min(account.next_bill_date, account.today) - DAY
    yield from gap_warning(account, add_months(account.next_bill_date, -1), last)
    yield from documents.face(proposal.bill, _sums(proposal.lines))
    yield from _paged_lines(request, proposal.bill, proposal.lines)


def _sums(lines: list[Draft]) -> dict[str, int]:
    sums: dict[str, int] = {}
    for line in lines:
        if not line.posted_earlier:
            sums[line.kind] = sums.get(line.kind, 0) + line.cents
    return sums


def payment_blocks(payment: Payment) -> Iterator[Block]:
    if payment.returned_date:
        yield Callout(
            f"Returned on {words.day(payment.returned_date)}: {payment.return_reason}", "bad"
        )
    yield Facts(
        "Advance payment" if payment.advance else "Payment",
        [
            ("Account", payment.account),
            ("Amount", Money(payment.cents)),
            ("Funds available", payment.received_date),
            ("Method", payment.get_method_display()),
            ("Reference", payment.reference),
            ("Names bill", payment.bill),
        ],
    )
    applied = payment.item.settles.select_related("debt__bill")
    rows = [[a.debt.bill or a.debt.label, a.date, Money(a.cents)] for a in applied]
    left = -payment.item.open_cents
    note = f"{dollars(left)} is a credit on the account." if left else ""
    yield Table("Applied to", ["Bill", "On", ">Amount"], rows, "Nothing.", note, half=True)


def receipt_reference(receipt: DepositReceipt) -> Cell:
    if receipt.reversed_date:
        return Noted(
            Badge(f"Reversed {words.day(receipt.reversed_date)}", "bad"), receipt.reference
        )
    return receipt.reference


def deposit_blocks(deposit: Deposit) -> Iterator[Block]:
    if deposit.held_cents and deposit.return_by_date:
        text = f"Due back by {words.day(deposit.return_by_date)}. {deposit.return_reason}"
        yield Callout(text, "warn")
    yield Facts(
        "Deposit",
        [
            ("Status", status_badge(deposit)),
            ("Account", deposit.account),
            ("Asked for", Noted(Money(deposit.cents), deposit.cap_working)),
            ("Grounds", Noted(deposit.grounds, deposit.clause and f"Clause {deposit.clause}")),
            ("Requested", deposit.requested_date),
            ("Due", deposit.due_date),
            ("Tracking number", deposit.tracking),
            ("Returned", deposit.returned_date),
        ],
    )
    rows: list[Row] = [
        [r.date, receipt_reference(r), Money(r.cents)] for r in deposit.receipts.all()
    ]
    yield Table("Received", ["Day", "Reference", ">Amount"], rows, empty="Nothing yet.", half=True)
    if deposit.returned_date:
        paid = Noted(Money(deposit.interest_cents), deposit.interest_working)
        yield Facts("Return", [("Interest", paid), ("Settled bills", Money(deposit.applied_cents))])
    elif deposit.held_cents:
        interest = deposits.accrued_interest(deposit, deposit.account.today)
        yield Facts(
            "Interest", [("Earned to today", Noted(Money(interest.cents), interest.working))]
        )


def history_blocks(account: Account) -> Iterator[Block]:
    finding, section = history.deposit_finding(account), account.terms().deposits
    yield Callout(finding.reason, "warn" if finding.qualifies else "info")
    if rule := section and section.late_history:
        rows = [
            [
                f"{month.first:%B %Y}",
                Money(month.billed),
                Money(month.late),
                f"{month.late / month.billed:.1%}",
                Badge("Occasion", "bad") if rule.is_occasion(month) else "",
            ]
            for month in finding.months
        ]
        note = (
            f"Late is undisputed and not received within {rule.business_days} business days of its "
            f"due date, over all the carrier's accounts under the tariff. {rule.occasions} months "
            f"with {rule.percent}% or more late make a history (clause {rule.clause})."
        )
        columns = ["Bills of", ">Billed", ">Late", ">Share", ""]
        yield Table("Payment history", columns, rows, empty="No bills yet.", note=note)


def uses_table(circuit: Circuit) -> Table:
    rows: list[Row] = [
        [use.span, Money(use.cents)] for use in circuit.bookings.order_by("-start_at")[:50]
    ]
    return Table("Latest uses", ["When", ">Charge"], rows)


def outage_badge(outage: Outage) -> Badge:
    if outage.withdrawn:
        return Badge("Withdrawn")
    if outage.fault == Outage.Fault.UNCONFIRMED:
        return Badge("To be confirmed", "warn")
    return Badge("Repaired", "good") if outage.end_at else Badge("Down", "bad")


def outage_start(outage: Outage) -> str:
    return words.moment(clock.local(outage.start_at, outage.time_zone))


def outage_blocks(outage: Outage, circuits: QuerySet[Circuit]) -> Iterator[Block]:
    def when(at: datetime | None) -> str:
        return words.moment(clock.local(at, outage.time_zone)) if at else ""

    yield Facts(
        "Outage",
        [
            ("Status", outage_badge(outage)),
            ("Reported", when(outage.start_at)),
            ("Repaired", when(outage.end_at)),
            ("Fault", outage.get_fault_display()),
            ("Leg", outage.leg),
            ("Cause", outage.description),
        ],
    )
    pauses = [[str(p), when(p.start_at), when(p.end_at)] for p in outage.pauses.all()]
    yield Table("Time that does not count", ["Why", "From", "To"], pauses, half=True)
    rows: list[Row] = []
    for account in Account.objects.filter(pk__in=circuits.values("account")):
        own = account.circuits.filter(pk__in=circuits.values("pk"))
        reckoning = Reckoning(account, own)
        for circuit in own:
            cents, clause, working = reckoning.explain(outage, circuit)
            rows.append([Noted(circuit, working), account, clause, Money(-cents)])
    yield Table("Credits", ["Circuit", "Account", "Clause", ">Credit"], rows)
