"""Late charges on unpaid bills, and interest on disputed amounts that were paid and then upheld."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Prefetch, Q, Sum, prefetch_related_objects

from demarc.accounts.models import Account
from demarc.billing.models import Application, Hold, Item, Kind, Line, LineCredit
from demarc.billing.services.lines import Draft, less_billed
from demarc.core import words
from demarc.core.db import total
from demarc.core.money import dollars
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.payment import Overdue
from demarc.tariffs.rules.tariff import Terms

_KINDS = [Kind.LATE_CHARGE.value, Kind.DISPUTE_INTEREST.value]


@dataclass
class _Slice:
    """A part of a bill's charges, which bears a late charge from the day after `since`."""

    cents: int
    since: date
    only_if_paid: bool = False


def to_review(account: Account, day: date) -> list[Item]:
    """The bills whose interest can have changed since it was last billed."""
    rows = Item.objects.filter(~Q(open_cents=0) | Q(late_review=True), account=account)
    return [
        item
        for item in rows
        if item.bill_id and item.cents > 0 and (item.late_review or (item.due_date or day) < day)
    ]


def settled_reviews(items: Sequence[Item], day: date) -> list[int]:
    """Of items just worked out, those that no later decision leaves more to work out for."""
    flagged = (item for item in items if item.late_review)
    return [i.pk for i in flagged if not any((h.closed_date or day) > day for h in i.holds.all())]


def accrued(account: Account, items: Iterable[Item], day: date) -> list[tuple[Item, Draft]]:
    applications = Prefetch("settled_by", Application.objects.filter(date__lte=day))
    bills = sorted(items, key=lambda item: item.date)
    prefetch_related_objects(bills, applications, "holds__credit")
    return [(item, draft) for item in bills for draft in _owed(account, item, day)]


def interest_lines(account: Account, items: Iterable[Item], day: date) -> list[Draft]:
    """For each bill, all that it has accrued through `day`, less what was billed for it."""
    owed = accrued(account, items, day)
    if not owed:
        return []
    earlier = Line.objects.filter(kind__in=_KINDS, key__in=[draft.key for _, draft in owed])
    billed = dict(earlier.order_by().values_list("key").annotate(Sum("cents")))
    waived = LineCredit.objects.filter(account=account, line__in=earlier).values_list("line__key")
    credited = dict(waived.annotate(Sum("cents"))) if billed else {}
    lines: list[Draft] = []
    for item, draft in owed:
        if draft.kind == Kind.LATE_CHARGE:
            draft = _floored(draft, item, day, billed.get(draft.key, 0), credited.get(draft.key, 0))
        if draft.cents or draft.key in billed:
            lines += less_billed(draft, billed.get(draft.key))
    return lines


def being_given_back(account: Account, items: Sequence[Item]) -> int:
    """Of the late charges open on these bills, what a bill to come or not yet due gives back."""
    open_late = {item.bill_id: item.open_late_cents for item in items if item.open_late_cents}
    if not open_late:
        return 0
    day, late = account.today, Line.objects.filter(kind=Kind.LATE_CHARGE)
    keys = set(late.filter(bill__in=open_late, cents__gt=0).values_list("key", flat=True))
    billed = late.filter(key__in=keys, cents__lt=0, bill__due_date__gte=day)
    coming = interest_lines(account, to_review(account, day), day)
    back = total(billed) + sum(min(line.cents, 0) for line in coming if line.key in keys)
    return min(sum(open_late.values()), -back)


def _floored(draft: Draft, item: Item, day: date, billed: int, credited: int) -> Draft:
    if any(hold.is_open(day) for hold in item.holds.all()) and draft.cents < billed:
        return draft._replace(cents=billed)
    if draft.cents < min(credited, billed):
        working = f"{draft.working}, but {dollars(credited)} was waived and is not given back twice"
        return draft._replace(cents=min(credited, billed), working=working)
    return draft


def _owed(account: Account, item: Item, day: date) -> Iterator[Draft]:
    due = item.due_date or item.date
    terms = account.terms(due)

    def draft(kind: str, key: str, text: str, priced: Priced, sign: int) -> Draft:
        working = priced.working or "nothing is owed"
        return Draft(
            kind,
            key,
            text,
            sign * priced.cents,
            priced.clause,
            f"−({working})" if sign < 0 and priced.working else working,
            account.tariff.jurisdiction,
            account.tariff.revision_id,
        )

    if due < day:
        parts = _overdue_parts(item, due, day, terms)
        text = f"Late charge on {_name(item)}, due {words.day(due)}"
        late = terms.pay.late_charge.on(parts, terms)
        if item.accrued_through:
            late = _less_moved_in(late, parts, item.accrued_through, terms)
        yield draft(Kind.LATE_CHARGE, f"late:{item.bill_id}", text, late, 1)
    for hold in item.holds.all():
        if hold.upheld_cents and hold.closed_date and hold.closed_date <= day:
            text = f"Interest on {dollars(hold.upheld_cents)} upheld on {_name(item)}"
            if priced := _refund_interest(item, hold, hold.closed_date, terms):
                yield draft(Kind.DISPUTE_INTEREST, f"interest:{hold.pk}", text, priced, -1)


def _name(item: Item) -> str:
    return item.label.replace("Bill", "bill", 1)


def _less_moved_in(late: Priced, parts: Sequence[Overdue], through: date, terms: Terms) -> Priced:
    """Less what the same amounts had accrued by the last day billed before Demarc."""
    earlier = [Overdue(part.cents, part.since, min(part.until, through)) for part in parts]
    cents = terms.pay.late_charge.on(earlier, terms).cents
    less = f", less {dollars(cents)} accrued through {words.day(through)}, before moving in"
    return Priced(late.cents - cents, late.clause, late.working + less) if cents else late


def _overdue_parts(item: Item, due: date, day: date, terms: Terms) -> list[Overdue]:
    """Each part of a bill's charges, with the days for which it bears a late charge."""
    holds = [hold for hold in item.holds.all() if hold.opened_date <= day]
    decisions = {hold.credit_id for hold in holds if hold.closed_date and hold.closed_date <= day}
    paid: dict[date, int] = defaultdict(int)
    for application in item.settled_by.all():
        if application.credit_id not in decisions:
            paid[application.date] += application.cents - application.late_cents
    on_time = sum(
        a.cents for a in item.settled_by.all() if a.date <= due and a.credit_id not in decisions
    )
    bearing: dict[tuple[date, date], int] = {}
    for part in _slices(item, holds, due, day, on_time, terms):
        left = part.cents
        stretches = []
        for when, cents in paid.items():
            taken = min(left, cents)
            left, paid[when] = left - taken, cents - taken
            stretches.append((when, taken))
        if not part.only_if_paid:
            stretches.append((day, left))
        for until, cents in stretches:
            if cents:
                bearing[part.since, until] = bearing.get((part.since, until), 0) + cents
    return [Overdue(cents, since, until) for (since, until), cents in bearing.items()]


def _slices(
    item: Item, holds: Sequence[Hold], due: date, day: date, on_time: int, terms: Terms
) -> list[_Slice]:
    """In the order in which payments cover them: undisputed, denied, still disputed."""
    charges = item.cents - item.late_cents
    timely = [hold for hold in holds if hold.opened_date <= due and not hold.withdrawn]
    in_time = sum(hold.cents for hold in timely)
    grace = terms.disputes.grace if on_time >= item.cents - in_time else None
    plain, graced, disputed = charges, 0, 0
    for hold in holds:
        claimed = hold.cents - hold.late_cents
        if hold.is_open(day):
            plain, disputed = plain - claimed, disputed + claimed
            continue
        upheld = hold.upheld_cents - (hold.credit.late_cents if hold.credit else 0)
        plain -= upheld
        if grace and hold in timely:
            plain, graced = plain - (claimed - upheld), graced + claimed - upheld
    after_grace = terms.calendar.add_business_days(due, grace.business_days) if grace else due
    # An amount claimed a second time, after a denial, is counted once.
    graced += min(plain, 0)
    return [
        _Slice(max(plain, 0), due),
        _Slice(max(graced, 0), after_grace),
        _Slice(disputed, after_grace if in_time else due, only_if_paid=True),
    ]


def _refund_interest(item: Item, hold: Hold, decided: date, terms: Terms) -> Priced | None:
    rule = terms.disputes.interest
    if rule is None:
        return None
    decisions = {other.credit_id for other in item.holds.all()}
    paid = [
        a
        for a in item.settled_by.all()
        if a.date <= decided
        and a.credit_id not in decisions
        and a.credit.kind != Item.Kind.WRITE_OFF
    ]
    if not hold.documented or sum(a.cents for a in paid) < item.cents:
        return Priced(0, rule.clause, "")
    since = rule.start(
        bill_date=item.date,
        due_date=item.due_date or item.date,
        claimed=hold.opened_date,
        paid=max(a.date for a in paid),
    )
    return rule.on([Overdue(hold.upheld_cents, since, decided)], terms)
