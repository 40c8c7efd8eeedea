"""Calls that cannot be billed yet, and their release once the cause is mended."""

from collections import defaultdict
from collections.abc import Iterable

import polars as pl
from django.db import transaction
from django.db.models import Q, QuerySet, Sum

from demarc.accounts.models import Account, User
from demarc.accounts.services.accounts import locked
from demarc.core import words
from demarc.core.db import next_number, total
from demarc.core.effects import Effect, announce
from demarc.usage.models import CallFile, Part, Usage
from demarc.usage.services import tally
from demarc.usage.services.rating import Rater


def held() -> QuerySet[Usage]:
    return Usage.objects.exclude(held="")


def review(account: Account, *, of: CallFile | None = None) -> bool:
    """Hold the account's unbilled calls that cannot be rated, and free those that now can."""
    changed, unbilled = 0, account.usage.filter(billed_date=None)
    # Without `billed_date` in the query, the database goes by the file and not the whole account.
    rater = Rater(account, account.usage.filter(file=of) if of else unbilled, among=unbilled)
    for group in rater.groups():
        if (why := rater.obstacle(group)) != group.held:
            changed += rater.rows_of(group).update(held=why)
    return bool(changed)


def recount(files: Iterable[int]) -> None:
    for pk in set(files):
        counts = Usage.objects.filter(file=pk).aggregate(
            billable=Sum("calls", filter=Q(held=""), default=0),
            suspense=Sum("calls", filter=~Q(held=""), default=0),
        )
        CallFile.objects.filter(pk=pk).update(**counts)


def review_and_recount(account: Account) -> None:
    if review(account):
        recount(account.usage.filter(billed_date=None).values_list("file", flat=True).distinct())


@transaction.atomic
def release_suspense(*, by: User | None = None) -> int:
    """Try all held calls again, and return how many were freed."""
    before = total(held(), "calls")
    if before:
        next_number("call-import")
        files = set(held().values_list("file", flat=True).distinct())
        accounts = set(held().exclude(account=None).values_list("account", flat=True).distinct())
        accounts |= _find_owners()
        for account in Account.objects.filter(pk__in=accounts).order_by("pk"):
            with locked(account):
                review(account)
        recount(files)
    left = total(held(), "calls")
    announce(Effect(f"{words.count(before - left, 'call')} released; {left:,} still in suspense."))
    return before - left


def _find_owners() -> set[int]:
    """Sum again the calls whose carrier or office is now known: their day and state depend on it."""
    directory, found = tally.Directory(), set()
    ownerless = held().filter(account=None)
    owned: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for file, cic, clli, was in list(
        ownerless.values_list("file", "cic", "clli", "held").distinct()
    ):
        rows = ownerless.filter(file=file, cic=cic, clli=clli)
        account, why = directory.find(cic, clli)
        if account:
            rows.delete()
            owned[file].append((int(cic), clli))
            found.add(account.pk)
        elif why != was:
            rows.update(held=why)
    for file, pairs in owned.items():
        wanted = pl.DataFrame(pairs, {"cic": pl.UInt16, "clli": pl.Categorical}, orient="row")
        sums = pl.concat(
            directory.sums(tally.read_part(part), part.start_at.date())
            for part in Part.objects.filter(file=file)
        )
        tally.store_sums(file, directory.rows(sums.join(wanted, on=wanted.columns, how="semi")))
    return found
