"""What the latest bills would have been under a tariff file that is not loaded yet."""

from collections.abc import Iterator

from django.db.models import Q

from demarc.accounts.models import Account
from demarc.billing.models import Bill, Item
from demarc.billing.services import interest, recurring, rework, usage
from demarc.billing.services.lines import sum_of
from demarc.core import effects
from demarc.core.blocks import Block, Money, Row, Table
from demarc.core.dates import add_months
from demarc.core.errors import Refusal
from demarc.tariffs.models import Proposal
from demarc.tariffs.services import load_tariff

_MOST_ACCOUNTS = 100


def _worked(bill: Bill) -> int | str:
    """All of the bill that the tariff prices, as it now reads; or why that cannot be said."""
    account = Account.objects.get(pk=bill.account_id)
    before = add_months(bill.date, -1, on_day=account.bill_day)
    late = Item.objects.filter(
        bill__in=[n.key.partition(":")[2] for n in bill.lines.filter(kind="late_charge")]
    )

    try:
        upto = [
            sum_of(recurring.owed_lines(account, before, day, {}))
            + sum_of(d for _, d in interest.accrued(account, late, day))
            for day in (bill.date, before)
        ]
        once = sum_of(map(rework.as_now, account.charges.filter(bill=bill)))
        return upto[0] - upto[1] + once + sum_of(usage.owed_for(account, bill.date))
    except Refusal as refusal:
        return str(refusal)


def impact_blocks(proposal: Proposal) -> Iterator[Block]:
    accounts = Account.objects.filter(
        Q(tariff=proposal.tariff_id) | Q(companion=proposal.tariff_id), closed_date=None
    )
    latest = (
        a.bills.filter(moved_in=False).order_by("-date").first() for a in accounts[:_MOST_ACCOUNTS]
    )
    now = {bill: _worked(bill) for bill in latest if bill}
    with effects.rolled_back(), effects.listening():
        load_tariff(text=proposal.source, name=proposal.name)
        then = {bill: _worked(bill) for bill in now}
    rows: list[Row] = []
    for bill, was in now.items():
        would = then[bill]
        if isinstance(was, int) and isinstance(would, int):
            rows.append(
                [
                    bill,
                    bill.date,
                    Money(bill.charges_cents),
                    Money(bill.charges_cents + would - was),
                    Money(would - was),
                ]
            )
        else:
            rows.append(
                [
                    bill,
                    bill.date,
                    Money(bill.charges_cents),
                    would if isinstance(would, str) else was,
                    None,
                ]
            )
    note = "A change dated in the past corrects every period that it reaches, on each account's next bill."
    note += f" Only the first {_MOST_ACCOUNTS} accounts are shown." * (
        accounts.count() > _MOST_ACCOUNTS
    )
    columns = ["Latest bill", "Date", ">As issued", ">Under this file", ">Difference"]
    yield Table(
        "What the latest bills would have been",
        columns,
        rows,
        "No account has been billed under it.",
        note,
    )
