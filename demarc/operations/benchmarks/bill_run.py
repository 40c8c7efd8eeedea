import multiprocessing
import time
from datetime import date
from typing import Any

from django.db import connection, connections, transaction

from demarc.billing.models import Bill, Line
from demarc.billing.services import payments
from demarc.core import clock
from demarc.core.dates import DAY, add_months
from demarc.core.errors import Refusal
from demarc.operations import cycle
from demarc.operations.benchmarks.seeding import FIRST_BILL, seed
from demarc.operations.models import Batch, Cycle, Problem

METHOD = """\
Accounts of circuits, each with one monthly element at a contract price of its own. One month is
billed and paid first, or more with --months. Timed: the nightly cycle for the next bill day, in
which every line is rated, numbered, posted and committed, one transaction for each account. PDFs
and mail are left out. `idle_ms` is the cycle for the day after, which has nothing to do."""


def _work(batches: list[int]) -> None:
    for batch in Batch.objects.filter(pk__in=batches):
        cycle.run_batch(batch)


def night(day: date, workers: int = 1) -> float:
    """Run one day's cycle alone, and return its seconds."""
    with clock.set_to(clock.at(day + DAY, 1)):
        started = time.perf_counter()
        run = Cycle.objects.create(date=day)
        if workers > 1:
            cycle.advance(run)
            batches = list(run.batches.values_list("pk", flat=True))
            connections.close_all()
            fork = multiprocessing.get_context("fork")
            children = [
                fork.Process(target=_work, args=[batches[n::workers]]) for n in range(workers)
            ]
            for child in children:
                child.start()
            for child in children:
                child.join()
        cycle.run_cycles(through=day)
        seconds = time.perf_counter() - started
    if problem := Problem.objects.first():
        raise Refusal(f"The benchmark's cycle failed: {problem}")
    return seconds


def bill_and_pay(months: int) -> None:
    for month in range(months):
        day = add_months(FIRST_BILL, month)
        night(day)
        with clock.set_to(clock.at(day + DAY)), transaction.atomic():
            for bill in Bill.objects.filter(date=day).select_related("account").iterator(200):
                payments.record_payment(
                    account=bill.account, cents=bill.charges_cents, bill=bill, by=None
                )


def run(*, accounts: int, circuits: int, months: int, workers: int) -> dict[str, Any]:
    with transaction.atomic():
        seed(accounts, circuits)
    bill_and_pay(months)
    day = add_months(FIRST_BILL, months)
    seconds = night(day, workers)
    lines = Line.objects.filter(bill__date=day).count()
    return {
        "seconds": round(seconds, 3),
        "lines": lines,
        "lines_per_second": round(lines / seconds),
        "idle_ms": round(night(day + DAY) * 1000, 1),
        "accounts": accounts,
        "circuits": circuits,
        "months": months,
        "workers": workers,
        "database": connection.vendor,
    }
