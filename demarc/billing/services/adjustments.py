"""Manual charges and credits, waivers, refunds and write-offs; and crediting a bill at once."""

from collections import Counter
from collections.abc import Sequence

from django.db.models import F, Q, Sum

from demarc.accounts.models import Account, Company, User
from demarc.accounts.services.accounts import locked, recheck_from, record
from demarc.billing.models import Adjustment, Bill, Book, Item, Kind, Line, LineCredit
from demarc.billing.services import balances, ledger
from demarc.billing.services.charges import add_charge
from demarc.billing.services.payments import announce_applications, check_own_bill
from demarc.billing.services.settlement import add_item, settle
from demarc.core import clock, words
from demarc.core.db import total
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import apportion, dollars, to_cents
from demarc.tariffs.rules.base import Priced

# An offset only cancels part of a correction, so there is nothing in it to credit.
_OFFSET = Q(kind=Kind.RECURRING, key__endswith=":credited")


def credit_now(
    account: Account,
    *,
    kind: str,
    key: str,
    description: str,
    priced: Priced,
    bill: Bill | None,
    late_cents: int = 0,
    by: User | None,
) -> Item:
    """Lower the balance today by `priced`, and report it on the next bill. The caller settles."""
    add_charge(
        account,
        kind=kind,
        key=key,
        description=description,
        priced=Priced(-priced.cents, priced.clause, priced.working),
        posted_earlier=True,
    )
    ledger.post(
        account,
        debit=ledger.book_for(kind),
        credit=Book.RECEIVABLE,
        cents=priced.cents,
        day=account.today,
        key=key,
        memo=description,
        jurisdiction=account.tariff.jurisdiction,
        by=by,
    )
    return add_item(
        account,
        kind=Item.Kind.WRITE_OFF if kind == Adjustment.Kind.WRITE_OFF else Item.Kind.CREDIT,
        label=description[:200],
        date=account.today,
        cents=-priced.cents,
        late_cents=late_cents,
        names=bill.item if bill else None,
    )


def uncredited(bill: Bill, lines: Sequence[Line] = ()) -> dict[Line, int]:
    """What no credit has yet given back of each charge: of these lines, or of the whole bill."""
    rows = bill.lines.filter(cents__gt=0, posted_earlier=False).exclude(_OFFSET)
    rows = rows.filter(pk__in=[line.pk for line in lines]) if lines else rows
    left = rows.annotate(left=F("cents") - Sum("credits__cents", default=0)).order_by("pk")
    return {line: line.left for line in left if line.left > 0}


def spread_credit(bill: Bill, cents: int, lines: Sequence[Line] = ()) -> None:
    """Note which lines a credit gave back: the charges first, and only then late charges."""
    room = uncredited(bill, lines) if lines else _less_corrections(bill, uncredited(bill))
    if room:
        recheck_from(bill.account, min(line.first_date or bill.date for line in room))
    for late in (False, True):
        group = {
            line: left for line, left in room.items() if (line.kind == Kind.LATE_CHARGE) == late
        }
        parts = apportion(min(cents, sum(group.values())), list(group.values()))
        cents -= sum(parts)
        LineCredit.objects.bulk_create(
            LineCredit(account_id=bill.account_id, line=line, cents=part, named=bool(lines))
            for line, part in zip(group, parts, strict=True)
            if part
        )


def _less_corrections(bill: Bill, room: dict[Line, int]) -> dict[Line, int]:
    """Take off each line what this bill or later ones gave back for the same thing, such as unused days."""

    def thing(line: Line) -> str:
        return ":".join(line.key.split(":")[:3]) if line.kind == Kind.RECURRING else line.key

    later = Line.objects.filter(bill__account=bill.account_id, bill__date__gte=bill.date)
    back: Counter[str] = Counter()
    for line in later.filter(Q(cents__lt=0) | _OFFSET, posted_earlier=False):
        back[thing(line)] -= line.cents
    left = {}
    for line, cents in room.items():
        taken = min(cents, max(0, back[thing(line)]))
        back[thing(line)] -= taken
        if cents > taken:
            left[line] = cents - taken
    return left


def creditable(bill: Bill) -> int:
    """The bill's charges less the credits and write-offs already given on it."""
    named = Item.objects.filter(account=bill.account_id, names=bill.item)
    given = -total(named.exclude(kind=Item.Kind.PAYMENT))
    unnamed = bill.item.settled_by.filter(credit__kind=Item.Kind.WRITE_OFF, credit__names=None)
    return max(0, bill.charges_cents - given - total(unnamed))


def adjust(
    *,
    account: Account,
    kind: str,
    cents: int,
    reason: str,
    by: User | None,
    bill: Bill | None = None,
    line: Line | None = None,
) -> Adjustment:
    """Make an adjustment or, above the company's set amount, put it up for approval."""
    with locked(account):
        if cents <= 0:
            raise Refusal("The amount must be more than zero.", field="cents")
        if not reason.strip():
            raise Refusal("Give the reason.", field="reason")
        bill = line.bill if line else bill
        check_own_bill(account, bill)
        adjustment = Adjustment(
            account=account, kind=kind, cents=cents, reason=reason, bill=bill, line=line, by=by
        )
        _check(adjustment)
        adjustment.save()
        _caution(adjustment)
        limit = to_cents(Company.get().approval_above)
        if cents > limit:
            record(account, f"{adjustment} awaits approval: {reason}", by)
            warn(f"Above {dollars(limit)}, nothing changes until a second person approves.")
            asked = f"{adjustment.get_kind_display()}, once approved"
            raises = kind in (Adjustment.Kind.CHARGE, Adjustment.Kind.REFUND)
            announce(Effect(asked, cents if raises else -cents, estimate=True))
        else:
            _make(adjustment, by)
        return adjustment


def approve_adjustment(*, adjustment: Adjustment, by: User) -> None:
    with locked(adjustment.account, adjustment):
        _check_waiting(adjustment)
        if adjustment.by == by:
            raise Refusal("You asked for this, so someone else must approve it.")
        _check(adjustment)
        _caution(adjustment)
        _make(adjustment, by)


def reject_adjustment(*, adjustment: Adjustment, reason: str, by: User) -> None:
    with locked(adjustment.account, adjustment):
        _check_waiting(adjustment)
        adjustment.rejection = reason
        _close(adjustment, Adjustment.Status.REJECTED, by)
        record(adjustment.account, f"{adjustment} is rejected: {reason}", by)


def _check_waiting(adjustment: Adjustment) -> None:
    if adjustment.status != Adjustment.Status.WAITING:
        raise Refusal(f"This adjustment was already {adjustment.status}.")


def _check(adjustment: Adjustment) -> None:
    bill, line = adjustment.bill, adjustment.line
    match adjustment.kind:
        case Adjustment.Kind.REFUND:
            most, what = balances.credit(adjustment.account), "The account's credit is"
        case Adjustment.Kind.WAIVER:
            if line is None or line.kind != Kind.LATE_CHARGE:
                raise Refusal("Choose the late charge to waive.", field="line")
            room = sum(uncredited(line.bill, [line]).values())
            same = Line.objects.filter(kind=Kind.LATE_CHARGE, key=line.key)
            net = total(same) - total(LineCredit.objects.filter(line__in=same))
            most, what = max(0, min(room, net)), "What is left of that late charge is"
        case Adjustment.Kind.WRITE_OFF:
            held = balances.deposits_held(adjustment.account)
            if held and balances.service_has_ended(adjustment.account):
                raise Refusal(
                    f"A deposit of {dollars(held)} is held. Return it first: it settles what is owed."
                )
            debts = balances.debts(adjustment.account)
            most = sum(debt.undisputed for debt in debts if bill in (None, debt.item.bill))
            what = "What is open and undisputed is"
        case Adjustment.Kind.CREDIT if bill:
            held = total(bill.item.holds.filter(closed_date=None))
            most, what = (
                max(0, creditable(bill) - held),
                "What is not credited or disputed on it is",
            )
        case _:
            return
    if adjustment.cents > most:
        raise Refusal(f"{what} {dollars(most)}.", field="cents")


def _caution(adjustment: Adjustment) -> None:
    account = adjustment.account
    if adjustment.kind == Adjustment.Kind.WRITE_OFF and balances.awaits_final_bill(account):
        final = words.day(account.next_bill_date)
        warn(f"The final bill, on {final}, may still change what is owed.")
    if adjustment.kind == Adjustment.Kind.WRITE_OFF and (held := balances.deposits_held(account)):
        warn(f"A deposit of {dollars(held)} is held, and will not cover what is written off.")
    lost = -total(account.items.filter(kind=Item.Kind.WRITE_OFF))
    if adjustment.kind == Adjustment.Kind.REFUND and lost:
        warn(f"{dollars(lost)} has been written off on this account.")


def _close(adjustment: Adjustment, status: str, by: User | None) -> None:
    adjustment.status, adjustment.decided_at, adjustment.decided_by = status, clock.now(), by
    adjustment.save()


def _make(adjustment: Adjustment, by: User | None) -> None:
    account, bill, cents = adjustment.account, adjustment.bill, adjustment.cents
    key, kind = f"adjustment:{adjustment.pk}", Adjustment.Kind(adjustment.kind)
    _close(adjustment, Adjustment.Status.MADE, by)
    record(account, f"{adjustment} is made: {adjustment.reason}", by)
    priced = Priced(cents, "", adjustment.reason)
    if kind == Adjustment.Kind.CHARGE:
        add_charge(account, kind=kind, key=key, description="Charge", priced=priced)
    elif kind == Adjustment.Kind.REFUND:
        day = account.today
        add_item(
            account, kind=Item.Kind.REFUND, label="Refund", date=day, due_date=day, cents=cents
        )
        ledger.post(
            account,
            debit=Book.RECEIVABLE,
            credit=Book.CASH,
            cents=cents,
            day=day,
            key=key,
            memo="Refund",
            by=by,
        )
        announce(Effect("Refund, paid out of the account's credit", cents))
        settle(account, day, by)
    else:
        item = credit_now(
            account,
            kind=kind,
            key=key,
            description=str(kind.label) + (f" on bill {bill}" if bill else ""),
            priced=priced,
            bill=bill,
            late_cents=cents if kind == Adjustment.Kind.WAIVER else 0,
            by=by,
        )
        if bill:
            spread_credit(bill, cents, [adjustment.line] if adjustment.line else [])
        settle(account, account.today, by)
        if kind == Adjustment.Kind.WRITE_OFF and not bill:
            # So that a later credit, as for unused days, does not give back what was never paid.
            for part in item.settles.select_related("debt__bill"):
                if part.debt.bill:
                    spread_credit(part.debt.bill, part.cents)
        announce_applications(item)
