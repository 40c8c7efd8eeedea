"""The nightly cycle. The database says what is left to do; Celery, or a loop, only carries it.

Each step picks the accounts that have work and splits them into batches. The next step is planned
when the last batch is done. Every step may safely be done twice.
"""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, Q

from demarc.accounts.models import Account
from demarc.billing.services import delivery, deposits, receipts, run
from demarc.core import clock, words
from demarc.core.dates import DAY
from demarc.core.errors import Refusal
from demarc.disputes.services import audits
from demarc.notices.services import drafting
from demarc.operations.models import Batch, Cycle, Problem
from demarc.orders.services import deadlines
from demarc.tariffs.models import Tariff
from demarc.usage.services import reports, suspense

logger = logging.getLogger(__name__)
BATCH_SIZE = 25
LATE_AFTER = timedelta(hours=6)


@dataclass(frozen=True)
class Step:
    title: str
    accounts: Callable[[date], Iterable[int]]
    do: Callable[..., object]


def _due_for_a_bill(day: date) -> Iterable[int]:
    due = Account.objects.filter(next_bill_date__lte=day, closed_date=None)
    return due.values_list("pk", flat=True)


def _bill(*, account: Account, day: date) -> None:
    try:
        run.bill_account(account=account, through=day)
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        account.refresh_from_db()
        run.park(account, f"An unexpected error ({type(error).__name__}); see the log.")
        raise
    delivery.mail_new_bills(account)
    if account.parked_reason:
        raise Refusal(f"Parked: {account.parked_reason}")


STEPS = {
    "orders": Step(
        "Orders' deadlines", deadlines.accounts_with_deadlines, deadlines.meet_deadlines
    ),
    "audits": Step("Audits' deadlines", audits.accounts_overdue, audits.meet_deadlines),
    "factors": Step("Measured factors", reports.accounts_to_measure, reports.measure_quarter),
    "bills": Step("Bills and late charges", _due_for_a_bill, _bill),
    "deposits": Step("Deposits", deposits.accounts_to_review, deposits.review_deposits),
    "notices": Step("Notices", drafting.accounts_to_notice, drafting.draft_notices),
}


def last_ended_day() -> date:
    """The latest day that is over in the time zone of every tariff in use."""
    zones = set(Tariff.objects.exclude(accounts=None).values_list("time_zone", flat=True))
    return min(clock.today(zone) for zone in zones or {""}) - DAY


def lateness() -> str:
    """What is wrong, if last night's cycle is not done some hours into the day."""
    with clock.set_to(clock.now() - LATE_AFTER):
        expected = last_ended_day()
    last = Cycle.objects.exclude(finished_at=None).order_by("-date").first()
    if last is None:
        waiting = Account.objects.filter(next_bill_date__lte=expected).exists()
        return "The nightly cycle has never run. Are the worker and beat running?" * waiting
    behind = (
        f"The nightly cycle has not run since {words.day(last.date)}, so bills and notices wait."
    )
    return behind if last.date < expected else ""


def open_cycle(through: date) -> Cycle | None:
    """The unfinished cycle, or else a new one for the next date, if that is not after `through`."""
    last = Cycle.objects.order_by("-date").first()
    if last and not last.finished_at:
        return last
    day = last.date + DAY if last else through
    return Cycle.objects.get_or_create(date=day)[0] if day <= through else None


@transaction.atomic
def advance(cycle: Cycle) -> None:
    """If the step in hand is done, plan the next that has work, or finish."""
    cycle.refresh_from_db(from_queryset=Cycle.objects.select_for_update(no_key=True))
    if cycle.finished_at or cycle.batches.filter(done_at=None).exists():
        return
    if not cycle.step:
        suspense.release_suspense()
        receipts.match_matured(cycle.date)
    names = list(STEPS)
    for name in names[names.index(cycle.step) + 1 if cycle.step else 0 :]:
        cycle.step, accounts = name, sorted(STEPS[name].accounts(cycle.date))
        if accounts:
            Batch.objects.bulk_create(
                Batch(cycle=cycle, step=name, accounts=accounts[at : at + BATCH_SIZE])
                for at in range(0, len(accounts), BATCH_SIZE)
            )
            break
    else:
        cycle.finished_at = clock.now()
    cycle.save()


def run_batch(batch: Batch) -> None:
    if batch.done_at:
        return
    cycle = batch.cycle
    for account in Account.objects.filter(pk__in=batch.accounts).select_related("tariff"):
        try:
            STEPS[batch.step].do(account=account, day=cycle.date)
        except (OperationalError, InterfaceError):
            raise  # The database's trouble, not the account's: the batch will be sent again.
        except Exception as error:
            if not isinstance(error, Refusal):
                logger.exception("%s failed for account %s", batch.step, account)
            Problem.objects.get_or_create(
                cycle=cycle, step=batch.step, account=account, defaults={"message": str(error)}
            )
    Batch.objects.filter(pk=batch.pk).update(done_at=clock.now())


def batches_to_send(through: date) -> list[int]:
    """Move the cycle on, and claim the batches that are new or that a worker seems to have lost."""
    while cycle := open_cycle(through):
        advance(cycle)
        if not cycle.finished_at:
            now = clock.now()
            lost = now - timedelta(seconds=settings.DEMARC_RESEND_SECONDS)
            waiting = cycle.batches.filter(Q(sent_at=None) | Q(sent_at__lte=lost), done_at=None)
            return [
                pk
                for pk in waiting.values_list("pk", flat=True)
                if waiting.filter(pk=pk).update(sent_at=now, attempts=F("attempts") + 1)
            ]
    return []


def run_cycles(*, through: date, progress: Callable[[Cycle], object] = bool) -> list[Cycle]:
    """Run, in this process, every cycle that is not done, through a date."""
    if through > max(clock.today(z) for z in Tariff.objects.values_list("time_zone", flat=True)):
        raise Refusal(f"{words.day(through)} has not come yet. Rehearse a story to see the future.")
    done = []
    while cycle := open_cycle(through):
        while not cycle.finished_at:
            advance(cycle)
            for batch in () if cycle.finished_at else cycle.batches.filter(done_at=None):
                run_batch(batch)
        progress(cycle)
        done.append(cycle)
    return done
