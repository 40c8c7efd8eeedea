"""Holding an amount of a bill while it is disputed. Callers hold the account's lock."""

from collections.abc import Sequence
from datetime import date

from demarc.accounts.models import User
from demarc.accounts.services.accounts import reopen_account
from demarc.billing.models import Bill, Hold, Item, Kind, Line
from demarc.billing.services import interest
from demarc.billing.services.adjustments import credit_now, spread_credit
from demarc.billing.services.payments import announce_applications
from demarc.billing.services.settlement import settle
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.tariffs.rules.base import Priced


def open_hold(*, bill: Bill, cents: int, lines: Sequence[Line], day: date, by: User | None) -> Hold:
    reopen_account(account=bill.account, by=by)
    item = Item.objects.get(bill=bill)
    others = list(item.holds.filter(closed_date=None))
    room = item.cents - item.late_cents - sum(hold.cents - hold.late_cents for hold in others)
    named_late = sum(line.cents for line in lines if line.kind == Kind.LATE_CHARGE)
    late = min(cents, item.late_cents, max(named_late, cents - room))
    hold = Hold.objects.create(
        item=item,
        cents=cents,
        late_cents=max(late, 0),
        opened_date=day,
        after_item=bill.account.items.latest("pk").pk,
    )
    Item.objects.filter(pk=item.pk).update(late_review=True)
    settle(bill.account, day, by)
    return hold


def close_hold(
    *, hold: Hold, bill: Bill, upheld: Priced, lines: Sequence[Line], name: str, by: User | None
) -> None:
    """Credit what is upheld, release the rest, and say what the next bill will make of it."""
    account = bill.account
    hold.closed_date, hold.upheld_cents = account.today, upheld.cents
    if upheld.cents:
        hold.credit = credit_now(
            account,
            kind=Kind.DISPUTE_CREDIT,
            key=f"hold:{hold.pk}",
            description=f"{name} upheld on bill {bill}",
            priced=upheld,
            bill=bill,
            late_cents=max(0, upheld.cents - (hold.cents - hold.late_cents)),
            by=by,
        )
        spread_credit(bill, upheld.cents, lines)
    hold.save()
    item = Item.objects.filter(pk=hold.item_id)
    item.update(late_review=True)
    settle(account, account.today, by)
    if hold.credit:
        announce_applications(hold.credit)
    try:
        for line in interest.interest_lines(account, item, account.today):
            text = f"{line.description}, as of today, on the next bill"
            announce(Effect(text, line.cents, line.clause, line.working))
    except Refusal as refusal:
        announce(Effect(str(refusal), warning=True, internal=True))
