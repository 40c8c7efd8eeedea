"""What an account owes now, bill by bill."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Prefetch, QuerySet

from demarc.accounts.models import Account
from demarc.billing.models import Hold, Item
from demarc.billing.services.settlement import withheld
from demarc.core.db import total

AGES = ("Not yet due", "1–30 days", "31–60 days", "61–90 days", "Over 90 days")


@dataclass(frozen=True)
class Debt:
    item: Item
    disputed: int

    @property
    def undisputed(self) -> int:
        return self.item.open_cents - self.disputed

    def days_late(self, day: date) -> int:
        return (day - (self.item.due_date or self.item.date)).days


def age_of(days_late: int) -> int:
    """The index in AGES."""
    return min(max(0, -(-days_late // 30)), len(AGES) - 1)


def debts_in(items: QuerySet[Item]) -> list[Debt]:
    """The open debts among some items, oldest first."""
    holds = Prefetch("holds", Hold.objects.filter(closed_date=None))
    rows = items.exclude(open_cents=0).filter(open_cents__gt=0).select_related("bill")
    return [
        Debt(item, sum(withheld(item, list(item.holds.all()))))
        for item in rows.prefetch_related(holds).order_by("date", "pk")
    ]


def debts(account: Account) -> list[Debt]:
    return debts_in(account.items.all())


def past_due(open_debts: Iterable[Debt], day: date) -> list[Debt]:
    """The bills on which something undisputed is past due."""
    return [d for d in open_debts if d.item.bill_id and d.undisputed and d.days_late(day) > 0]


def balance(account: Account) -> int:
    return total(account.items.exclude(open_cents=0), "open_cents")


def credit(account: Account) -> int:
    """Money on the account that settles nothing."""
    return -total(account.items.exclude(open_cents=0).filter(open_cents__lt=0), "open_cents")


def deposits_held(account: Account) -> int:
    return sum(deposit.held_cents for deposit in account.deposits.all())


def service_has_ended(account: Account) -> bool:
    circuits = account.circuits.all()
    return circuits.exists() and not circuits.filter(end_date=None).exists()


def awaits_final_bill(account: Account) -> bool:
    if not service_has_ended(account):
        return False
    ended = account.circuits.aggregate(day=Max("end_date"))["day"]
    waiting = account.charges.filter(bill=None, posted_earlier=False, cents__gt=0)
    return waiting.exists() or not account.bills.filter(date__gte=ended).exists()
