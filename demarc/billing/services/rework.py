"""Work a billed line out again, from today's records and the tariff of its day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from django.db.models import Q, Sum

from demarc.accounts.models import Account
from demarc.billing.models import Bill, Charge, Item, Kind, Line
from demarc.billing.services import interest, liability, recurring, usage
from demarc.billing.services.charges import Once
from demarc.billing.services.lines import Draft, as_draft, less_billed, sum_of
from demarc.core.errors import Refusal
from demarc.core.money import number
from demarc.tariffs.rules.base import Priced

_FOR_LEAVING = (Kind.MINIMUM_PERIOD, Kind.TERMINATION)


@dataclass(frozen=True)
class Reworked:
    line: Line
    # None where there is no rule to work it by, as with an agreed price.
    cents: int | None
    working: str


def rework(bill: Bill, lines: Sequence[Line]) -> list[Reworked]:
    """What each line would be now, given what earlier bills had billed for the same thing."""
    try:
        owed = _owed(bill, lines)
    except Refusal as refusal:
        return [Reworked(line, None, str(refusal)) for line in lines]
    earlier = Line.objects.filter(
        bill__account=bill.account_id, bill__date__lt=bill.date, key__in=list(owed)
    )
    before = dict(earlier.order_by().values_list("key").annotate(Sum("cents")))
    found = []
    for line in lines:
        if now := owed.get(line.key):
            less = ", less what earlier bills billed" if line.key in before else ""
            found.append(Reworked(line, now.cents - before.get(line.key, 0), now.working + less))
        else:
            found.append(
                Reworked(line, None, "An agreed or decided amount: it stands as recorded.")
            )
    return found


def rerate(charge: Charge) -> Priced | None:
    """A tariff-rated one-time charge under the tariff as it now reads."""
    account = charge.account
    if charge.kind in _FOR_LEAVING and charge.circuit:
        return liability.worked_again(charge.circuit).get(charge.key)
    own = charge.jurisdiction == account.tariff.jurisdiction
    tariff = account.tariff if own else account.companion
    if not charge.factor or tariff is None:
        return None
    factor = Fraction(charge.factor)
    once = Once(charge.element, charge.variant, None, factor, f" × {number(factor)}", charge.clause)
    return once.priced(tariff.rules.on(charge.date))


def as_now(charge: Charge) -> Draft:
    """A charge as a line, at the rate of its day in the tariff's current revision."""
    draft, account = as_draft(charge), charge.account
    priced = rerate(charge) if charge.revision_id != account.tariff.revision_id else None
    if priced is None or priced.cents == charge.cents:
        return draft
    own = charge.jurisdiction == account.tariff.jurisdiction
    revision = (account.tariff if own or not account.companion else account.companion).revision_id
    return draft._replace(cents=priced.cents, working=priced.working, revision_id=revision)


def rerated_charges(account: Account) -> list[Draft]:
    """Corrections to billed one-time charges whose rate a revision has changed."""
    charges = list(
        account.charges.exclude(bill=None).filter(~Q(factor="") | Q(kind__in=_FOR_LEAVING))
    )
    lines = Line.objects.filter(bill__account=account, key__in=[charge.key for charge in charges])
    billed = dict(lines.order_by().values_list("key").annotate(Sum("cents"))) if charges else {}
    found = (line for charge in charges for line in less_billed(as_now(charge), billed[charge.key]))
    return [line._replace(description=f"{line.description}, corrected") for line in found]


def _monthly(bill: Bill, lines: Sequence[Line]) -> dict[str, Priced]:
    """A line, with whatever has since taken its place for the same element and period."""
    since = date.fromisoformat(min(line.key for line in lines)[:10])
    billed = set(bill.lines.values_list("key", flat=True))
    found: dict[str, list[Draft]] = {line.key: [] for line in lines}
    places = {(line.circuit_id, line.element, line.key[:10]): line.key for line in lines}
    # Through the end of the period, so that a disconnect or a new price inside it is seen.
    for draft in recurring.owed_lines(bill.account, since, bill.next_date, {}):
        replaces = places.get((draft.circuit_id, draft.element, draft.key[:10]))
        new = draft.key not in billed and draft.key[:10] == str(bill.date)
        if key := draft.key if draft.key in found else replaces if new else None:
            found[key].append(draft)
    return {
        key: Priced(sum_of(drafts), "", " + ".join(draft.working for draft in drafts))
        for key, drafts in found.items()
        if drafts
    }


def _owed(bill: Bill, lines: Sequence[Line]) -> dict[str, Priced | Draft]:
    account = bill.account
    owed: dict[str, Priced | Draft] = {}
    worked = (Kind.RECURRING, Kind.USAGE, Kind.LATE_CHARGE)
    owed |= {n.key: Priced(0, "", "Nothing is owed.") for n in lines if n.kind in worked}
    if monthly := [line for line in lines if line.kind == Kind.RECURRING]:
        owed |= _monthly(bill, monthly)
    for day in {line.key.split(":")[1] for line in lines if line.kind == Kind.USAGE}:
        owed |= {
            d.key: d for d in usage.owed_for(account, date.fromisoformat(day)) if d.key in owed
        }
    late = [line.key.partition(":")[2] for line in lines if line.kind == Kind.LATE_CHARGE]
    items = Item.objects.filter(bill__in=late)
    owed |= {draft.key: draft for _, draft in interest.accrued(account, items, bill.date)}
    for charge in account.charges.filter(key__in=[line.key for line in lines]):
        if priced := rerate(charge):
            owed[charge.key] = priced
    return owed
