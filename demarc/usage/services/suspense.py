"""Calls that cannot be billed yet, and their release once the cause is mended."""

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


def review(account: Account) -> bool:
    """Hold the account's unbilled calls that cannot be rated, and free those that now can."""
    changed = 0
    rater = Rater(account, account.usage.filter(billed_date=None))
    for group in rater.groups():
        if (why := rater.obstacle(group)) != group.held:
            changed += rater.rows_of(group).update(held=why)
    return bool(changed)


def recount(files: Iterable[int]) -> None:
    for pk in set(files):
        counts = Usage.objects.filter(part__file=pk).aggregate(
            billable=Sum("calls", filter=Q(held=""), default=0),
            suspense=Sum("calls", filter=~Q(held=""), default=0),
        )
        CallFile.objects.filter(pk=pk).update(**counts)


def review_and_recount(account: Account) -> None:
    if review(account):
        recount(
            account.usage.filter(billed_date=None).values_list("part__file", flat=True).distinct()
        )


@transaction.atomic
def release_suspense(*, by: User | None = None) -> int:
    """Try all held calls again, and return how many were freed."""
    before = total(held(), "calls")
    if before:
        next_number("call-import")
        files = set(held().values_list("part__file", flat=True).distinct())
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
    for cic, clli, was in ownerless.values_list("cic", "clli", "held").distinct():
        rows = ownerless.filter(cic=cic, clli=clli)
        account, why = directory.find(cic, clli)
        if account is None:
            if why != was:
                rows.update(held=why)
            continue
        for part in list(Part.objects.filter(pk__in=rows.values("part"))):
            calls = tally.read_part(part).filter(pl.col("cic") == int(cic), clli=clli)
            tally.store_sums(part, directory.sums(calls, part.day))
        rows.delete()
        found.add(account.pk)
    return found
