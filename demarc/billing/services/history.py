"""A carrier's record of paying late, which decides whether it may be asked for a deposit."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from demarc.accounts.models import Account
from demarc.billing.models import Item
from demarc.core.dates import add_months
from demarc.tariffs.rules.calendar import Calendar
from demarc.tariffs.rules.deposits import LateHistory, Month


@dataclass(frozen=True)
class Finding:
    """Whether a deposit may be asked for, and why, with the months that show it."""

    qualifies: bool
    reason: str
    months: list[Month]
    for_cause: bool = False


def _bills(items: QuerySet[Item], since: date) -> QuerySet[Item]:
    bills = items.filter(kind=Item.Kind.BILL, cents__gt=0, date__gte=since)
    return bills.prefetch_related("settled_by", "holds").order_by("date")


def late_part(item: Item, cutoff: date) -> int:
    """The undisputed part of a bill that had not come by the cutoff."""
    decisions = {hold.credit_id for hold in item.holds.all()}
    received = sum(
        a.cents for a in item.settled_by.all() if a.date <= cutoff and a.credit_id not in decisions
    )
    disputed, withheld = 0, item.open_cents
    for hold in item.holds.all():
        # A later claim excuses only what is still withheld, or was upheld.
        later = hold.upheld_cents if hold.closed_date else min(hold.cents, withheld)
        withheld -= 0 if hold.closed_date else later
        disputed += hold.cents if hold.is_open(cutoff) else later
    return max(0, item.cents - received - disputed)


def _months(bills: Iterable[Item], rule: LateHistory, calendar: Calendar, day: date) -> list[Month]:
    sums: dict[date, list[int]] = defaultdict(lambda: [0, 0])
    for item in bills:
        month = sums[item.date.replace(day=1)]
        cutoff = calendar.add_business_days(item.due_date or item.date, rule.business_days)
        month[0] += item.cents
        month[1] += late_part(item, cutoff) if cutoff < day else 0
    return [Month(first, billed, late) for first, (billed, late) in sorted(sums.items())]


def deposit_finding(account: Account) -> Finding:
    day, terms, carrier = account.today, account.terms(), account.carrier
    if terms.deposits is None:
        return Finding(False, f"Tariff {account.tariff} provides for no deposits.", [])
    request, rule = terms.deposits.request, terms.deposits.late_history
    months = []
    if rule:
        items = Item.objects.filter(account__carrier=carrier, account__tariff=account.tariff)

        bills = _bills(items, add_months(day, -rule.months))
        months = _months(bills, rule, terms.calendar, day)
    if rule and rule.is_met(months):
        late = ", ".join(f"{month.first:%B %Y}" for month in months if rule.is_occasion(month))
        return Finding(True, f"A history of late payment: the bills of {late}.", months, True)
    if request.of == "anyone":
        return Finding(True, "The tariff allows a deposit to be asked of any customer.", months)
    if not carrier.established_credit:
        if carrier.clean_successor and request.spares_clean_successor:
            return Finding(False, "The carrier succeeds a company with a clean record.", months)
        return Finding(True, "The carrier has no established credit.", months, True)
    reason = "The carrier has established credit and no history of late payment."
    return Finding(False, reason, months)


def paid_promptly(account: Account, since: date, day: date) -> bool:
    """Whether every undisputed amount that fell due in the stretch came by its due date."""
    due = account.items.filter(due_date__gte=since, due_date__lt=day)
    if any(late_part(item, item.due_date or day) for item in _bills(due, date.min)):
        return False
    older = account.items.filter(due_date__lt=since).filter(
        Q(open_cents__gt=0) | Q(settled_by__date__gt=since)
    )
    return not any(late_part(item, since) for item in _bills(older.distinct(), date.min))
