"""Prove that the ledger, the bills, the payments and the deposits agree."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from django.db.models import Q, Sum

from demarc.accounts.models import Account
from demarc.accounts.services.accounts import locked
from demarc.billing.models import Application, Bill, Book, Hold, Item, Line
from demarc.billing.services import balances, ledger
from demarc.billing.services.settlement import replay
from demarc.core import guards
from demarc.core.db import total
from demarc.core.models import Counter as Series
from demarc.core.money import dollars


def check_books() -> list[str]:
    """Every disagreement found. Each account is read under its lock, so work may go on meanwhile."""
    faults = [f"The database guard {guard.name} is missing." for guard in guards.missing()]
    faults += _numbering()
    for account in Account.objects.all():
        with locked(account):
            checks = (_balances(account), _bills(account), _applications(account))
            faults += (f"{account}: {fault}" for check in checks for fault in check)
    return faults


def _numbering() -> Iterator[str]:
    last = Series.objects.filter(name="bill").values_list("value", flat=True).first() or 0
    issued = Bill.objects.filter(moved_in=False, number__lte=f"B{last:07}").count()
    if issued != last:
        yield f"{last} bill numbers were given out, and {issued} bills have them."
    if Bill.objects.filter(number=None).exists():
        yield "A bill has no number."


def _agree(what: str, stated: int, other: str, found: int) -> Iterator[str]:
    if stated != found:
        yield f"{what} is {dollars(stated)}, and {other} {dollars(found)}."


def _balances(account: Account) -> Iterator[str]:
    entries = account.entries.all()
    owed = ledger.balance(entries)
    yield from _agree(
        "the ledger's balance", owed, "open items make", total(account.items.all(), "open_cents")
    )
    yield from _agree(
        "the ledger's balance", owed, "all items make", total(account.items.filter(void=False))
    )
    cash = ledger.balance(entries.filter(key__startswith="payment:"), Book.CASH)
    kept = total(account.payments.filter(returned_date=None))
    yield from _agree("cash from payments", cash, "the payments make", kept)
    held = balances.deposits_held(account)
    yield from _agree(
        "the deposit liability", -ledger.balance(entries, Book.DEPOSITS), "deposits make", held
    )


def _bills(account: Account) -> Iterator[str]:
    lines = Line.objects.filter(bill__account=account, posted_earlier=False).order_by()
    sums = dict(lines.values_list("bill").annotate(Sum("cents")))
    posted: Counter[int] = Counter()
    for entry in account.entries.filter(Q(key__startswith="bill:") | Q(key__startswith="opening:")):
        posted[int(entry.key.split(":")[1])] += entry.owed
    items = dict(account.items.exclude(bill=None).values_list("bill", "cents"))
    previous = 0
    for bill in account.bills.order_by("date"):
        name = f"bill {bill}"
        yield from _agree(name, bill.charges_cents, "its lines make", sums.get(bill.pk, 0))
        yield from _agree(name, bill.charges_cents, "the ledger has", posted[bill.pk])
        yield from _agree(name, bill.charges_cents, "its open item has", items.get(bill.pk, 0))
        if not bill.moved_in:
            face = previous + bill.payments_cents + bill.adjustments_cents + bill.charges_cents
            yield from _agree(f"the amount due on {name}", bill.due_cents, "its face makes", face)
            previous = bill.due_cents


def _applications(account: Account) -> Iterator[str]:
    """Play the account's whole history again, and compare."""
    items = list(account.items.all())
    stored = {item.pk: (item.open_cents, item.open_late_cents) for item in items}
    for item in items:
        item.open_cents, item.open_late_cents = 0 if item.void else item.cents, item.late_cents
    fresh = replay(items, Hold.objects.filter(item__account=account), date.min)
    for item in items:
        yield from _agree(
            f"what is open on {item}", stored[item.pk][0], "its history makes", item.open_cents
        )
    moved: Counter[tuple[int, date]] = Counter()
    for application in fresh:
        moved[application.debt_id, application.date] += application.cents
    for application in Application.objects.filter(account=account):
        moved[application.debt_id, application.date] -= application.cents
    for pk in {pk for (pk, _), cents in moved.items() if cents}:
        yield f"the payments applied to {Item.objects.get(pk=pk)} differ from its history."
