"""Deciding which credit settles which debt.

Applications are never patched. Whenever a fact arrives, for whatever day, those from that day on
are dropped and played again in date order, so a back-dated or returned payment leaves the account
exactly as if the truth had been known all along.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from demarc.accounts.models import Account, User
from demarc.billing.models import Application, Hold, Item
from demarc.billing.signals import balance_changed


def add_item(account: Account, *, cents: int, late_cents: int = 0, **fields: object) -> Item:
    return Item.objects.create(
        account=account,
        cents=cents,
        open_cents=cents,
        late_cents=late_cents,
        open_late_cents=late_cents,
        **fields,
    )


def settle(account: Account, since: date, by: User | None = None) -> None:
    """Apply the account's credits again from a day on. The caller holds the lock."""
    stale = list(Application.objects.filter(account=account, date__gte=since))
    touched = {pk for old in stale for pk in (old.credit_id, old.debt_id)}
    items = {item.pk: item for item in account.items.exclude(open_cents=0)}
    if missing := touched - set(items):
        items |= Item.objects.in_bulk(missing)
    before = {pk: (item.open_cents, item.open_late_cents) for pk, item in items.items()}
    for old in stale:
        _move(items[old.credit_id], items[old.debt_id], -old.cents, -old.late_cents)
    for item in items.values():
        if item.void:
            item.open_cents = 0

    fresh = []
    if any(item.open_cents < 0 for item in items.values()):
        fresh = replay(list(items.values()), Hold.objects.filter(item__in=items), since)
    if stale:
        Application.objects.filter(account=account, date__gte=since).delete()
    Application.objects.bulk_create(fresh)
    moved = {a[1] for a in {_facts(a) for a in stale} ^ {_facts(a) for a in fresh}}
    for pk, item in items.items():
        if pk in moved or before[pk] != (item.open_cents, item.open_late_cents):
            # A bill that is paid before anything can have accrued on it needs no second look.
            early = pk not in touched and account.today <= (item.due_date or date.min)
            item.late_review |= item.cents > 0 and item.bill_id is not None and not early
            item.save(update_fields=["open_cents", "open_late_cents", "late_review"])
    balance_changed.send(Account, account=account, by=by)


def _facts(application: Application) -> tuple[int, int, date, int, int]:
    a = application
    return a.credit_id, a.debt_id, a.date, a.cents, a.late_cents


def _move(credit: Item, debt: Item, cents: int, late_cents: int) -> None:
    credit.open_cents += cents
    debt.open_cents -= cents
    debt.open_late_cents -= late_cents


def replay(items: Sequence[Item], holds: Iterable[Hold], since: date) -> list[Application]:
    """Play each day from `since` on which something happened. Changes the items; saves nothing."""
    held: dict[int, list[Hold]] = defaultdict(list)
    days = {since} | {item.date for item in items}
    for hold in holds:
        held[hold.item_id].append(hold)
        days.add(hold.closed_date or since)
    ordered = sorted(items, key=lambda item: (item.date, item.pk))
    made: list[Application] = []
    for day in sorted(day for day in days if day >= since):
        known = [item for item in ordered if item.date <= day and item.open_cents]
        debts = [item for item in known if item.cents > 0]
        credits = [item for item in known if item.cents < 0]
        by_pk = {debt.pk: debt for debt in debts}
        for credit in credits:
            if debt := by_pk.get(credit.names_id or 0):
                made += _apply(credit, debt, day, held[debt.pk], disputed_too=True)
        for credit in credits:
            if not _waits_for_its_bill(credit, ordered, day):
                for debt in _in_turn(debts, credit):
                    made += _apply(credit, debt, day, held[debt.pk], disputed_too=False)
        for credit in credits:
            # Only money sent with no instructions may pay what the carrier is withholding.
            if credit.kind == Item.Kind.PAYMENT and not credit.names_id and credit.date == day:
                for debt in debts:
                    made += _apply(credit, debt, day, held[debt.pk], disputed_too=True)
    return made


def _in_turn(debts: Sequence[Item], credit: Item) -> list[Item]:
    """A refund takes a credit that it paid out ahead of any bill, and later money after them."""

    def turn(debt: Item) -> int:
        return 1 if debt.kind != Item.Kind.REFUND else 0 if credit.pk < debt.pk else 2

    return sorted(debts, key=turn)


def _waits_for_its_bill(credit: Item, items: Sequence[Item], day: date) -> bool:
    named = (item for item in items if item.pk == credit.names_id) if credit.names_id else ()
    return any(bill.cents > 0 and bill.date > day for bill in named)


def _apply(
    credit: Item, debt: Item, day: date, holds: Sequence[Hold], *, disputed_too: bool
) -> list[Application]:
    """Undisputed charges, then late charges, then, if allowed, what is disputed."""
    if not credit.open_cents or not debt.open_cents:
        return []
    known = [
        h for h in holds if h.is_open(day) and (h.opened_date < day or credit.pk > h.after_item)
    ]
    disputed, disputed_late = withheld(debt, known)
    charges = debt.open_cents - debt.open_late_cents - disputed
    late = debt.open_late_cents - disputed_late
    given_back = min(credit.late_cents, late) if credit.names_id == debt.pk else 0
    steps = [(given_back, True), (charges, False), (late - given_back, True)]
    if disputed_too:
        steps += [(disputed, False), (disputed_late, True)]
    cents = late_cents = 0
    for room, is_late in steps:
        taken = min(room, -credit.open_cents - cents)
        cents, late_cents = cents + taken, late_cents + taken * is_late
    if not cents:
        return []
    _move(credit, debt, cents, late_cents)
    return [
        Application(
            account_id=debt.account_id,
            credit=credit,
            debt=debt,
            date=day,
            cents=cents,
            late_cents=late_cents,
        )
    ]


def withheld(debt: Item, holds: Sequence[Hold]) -> tuple[int, int]:
    """How much of a debt's open charges, and of its open late charges, the holds cover.

    A payment made before the claim went to the charges first, so the rest of the claim covers the
    late charges that the payment was meant for.
    """
    late = sum(hold.late_cents for hold in holds)
    charges = sum(hold.cents for hold in holds) - late
    held = min(charges, debt.open_cents - debt.open_late_cents)
    return held, min(late + charges - held, debt.open_late_cents)
