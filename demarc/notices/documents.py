"""The notice letter, and the evidence behind it."""

from collections.abc import Iterator

from demarc.accounts.letters import addressee, letter
from demarc.accounts.models import Company, Contact
from demarc.billing.models import Application, Hold
from demarc.billing.pages import receipt_reference
from demarc.core import words
from demarc.core.blocks import Block, Callout, Facts, Money, Row, Table, Text, Total
from demarc.core.dates import add_days
from demarc.core.money import dollars
from demarc.core.pdf import NewPage
from demarc.notices.models import Notice
from demarc.notices.services.drafting import FOR_MONEY, owed_on

_Reason = Notice.Reason


def wording(notice: Notice) -> str:
    account, amount = notice.account, dollars(notice.cents)
    failure, cure = {
        _Reason.NON_PAYMENT: (
            f"{amount} on the bills listed below is past due and not in dispute.",
            "we receive that amount",
        ),
        _Reason.DEPOSIT: (f"{amount} of the deposit that we asked for is unpaid.", "we receive it"),
        _Reason.EARLIER_DEBT: (
            f"You owe {amount} for earlier service: {notice.grounds}",
            "we receive that amount",
        ),
    }.get(
        _Reason(notice.reason),
        (f"You have failed to keep to the tariff: {notice.grounds}", "this is put right"),
    )
    last = words.day(notice.last_day) if notice.last_day else "the last day of this notice"
    return (
        f"{failure}\n\nThis is notice under clause {notice.clause} of {account.tariff.name}. "
        f"Unless {cure} by the end of {last}, we may at any time after that, without further "
        f"notice, refuse orders or discontinue service on account {account}. If service is "
        "discontinued, all charges fall due, with any for minimum periods and term plans."
    )


def bills_table(notice: Notice) -> Table:
    rows: list[Row] = [
        [
            row.item.bill,
            row.item.date,
            row.sent_date or "No record",
            row.item.due_date,
            Money(row.cents),
        ]
        for row in notice.bills.select_related("item__bill")
    ]
    if len(rows) > 1:
        rows.append(Total(["Total", "", "", "", Money(notice.cents)]))
    return Table("Bills", ["Bill", "Bill date", "Sent", "Due", ">Past due"], rows)


def _letter_blocks(notice: Notice) -> Iterator[Block]:
    if not notice.sent_date:
        yield Callout("Draft. This notice has not been sent.")
    elif notice.last_day:
        yield Facts("", [("Sent by", f"{notice.get_delivery_display()} {notice.tracking}")])
        yield Callout(f"Last day: {words.day(notice.last_day)}")
    yield Text("", notice.text or wording(notice))
    yield bills_table(notice)
    if notice.cents:
        yield Text("Where to pay", Company.get().remittance)


def _pdf(notice: Notice, title: str, blocks: list[Block | NewPage]) -> bytes:
    to = notice.addressee or addressee(notice.account, Contact.Role.NOTICE)
    day = notice.sent_date or notice.account.today
    return letter(notice.account, title=title, to=to, day=day, blocks=blocks)


def letter_pdf(notice: Notice) -> tuple[str, bytes]:
    title = (
        f"Notice of {'suspension' if notice.reason == _Reason.INTERFERENCE else 'discontinuance'}"
    )
    return f"notice-{notice.pk}.pdf", _pdf(notice, title, list(_letter_blocks(notice)))


def evidence(notice: Notice) -> Iterator[Block]:
    items = notice.bills.values("item")
    applied = Application.objects.filter(debt__in=items).select_related("credit", "debt")
    paid: list[Row] = [[a.date, a.credit.label, a.debt.label, Money(a.cents)] for a in applied]
    if notice.deposit:
        paid += [
            [r.date, receipt_reference(r), "Deposit", Money(r.cents)]
            for r in notice.deposit.receipts.all()
        ]
    columns = ["Day", "Payment or credit", "Applied to", ">Amount"]
    yield Table("Payments and credits", columns, paid, empty="None.")
    first = min((row.item.date for row in notice.bills.all()), default=notice.drafted_date)
    returned = notice.account.payments.filter(returned_date__gte=first)
    rows = [[p.received_date, p.returned_date, p.return_reason, Money(p.cents)] for p in returned]
    yield Table("Returned payments", ["Received", "Returned", "Why", ">Amount"], rows)
    claims = {claim.hold_id: claim for claim in notice.account.claims.all()}
    holds: list[Row] = [
        [
            claims.get(h.pk),
            h.item.label,
            h.opened_date,
            h.closed_date or "Open",
            Money(h.cents),
            Money(h.upheld_cents),
        ]
        for h in Hold.objects.filter(item__in=items).select_related("item")
    ]
    yield Table(
        "Disputes",
        ["Claim", "Bill", "Claimed", "Decided", ">Amount", ">Upheld"],
        holds,
        empty="None.",
    )


def clock_facts(notice: Notice) -> Facts:
    count = None
    if notice.last_day and notice.days:
        first = add_days(notice.last_day, 1 - notice.days)
        count = f"Day 1 is {words.day(first)}; day {notice.days} is {words.day(notice.last_day)}."
        if notice.deposit and notice.deposit.due_date:
            count = f"The deposit was due on {words.day(notice.deposit.due_date)}."
    enforced = (
        notice.enforced_date
        and f"{notice.get_enforcement_display()}, {words.day(notice.enforced_date)}"
    )
    return Facts(
        "The count of days",
        [
            ("Length", notice.why),
            ("Clause", notice.clause),
            ("Sent", notice.sent_date),
            ("Delivery", notice.get_delivery_display()),
            ("Tracking number", notice.tracking),
            ("Count", count),
            ("Last day", notice.last_day),
            ("Enforced", enforced),
            ("Unpaid then", Money(notice.enforced_cents) if notice.enforced_cents else None),
            (notice.get_status_display(), notice.closed_date),
        ],
    )


def evidence_pdf(notice: Notice) -> tuple[str, bytes]:
    for_money = notice.reason in FOR_MONEY
    blocks: list[Block | NewPage] = [
        Facts(
            f"As of {words.day(notice.account.today)}",
            [
                ("The notice is", words.label(notice.state)),
                ("Unpaid and undisputed", Money(owed_on(notice)) if for_money else None),
            ],
        ),
        clock_facts(notice),
        bills_table(notice),
        *evidence(notice),
        NewPage(),
        Text("The letter", notice.addressee),
        *_letter_blocks(notice),
    ]
    return f"notice-{notice.pk}-evidence.pdf", _pdf(notice, f"Evidence for {notice}", blocks)
