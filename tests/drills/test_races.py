"""Two people at once on PostgreSQL. The first is paused inside its transaction while the second tries."""

import contextvars
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection
from django.db.models import QuerySet

from demarc.accounts.models import Account
from demarc.billing.models import Bill
from demarc.billing.services import balances, payments, run
from demarc.core import guards
from demarc.core.errors import Refusal
from demarc.disputes.models import Claim
from demarc.disputes.services import claims
from demarc.notices.models import Notice
from demarc.notices.services import enforcement
from tests.world import day

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


@pytest.fixture(autouse=True)
def _let_the_tables_be_emptied(transactional_db):
    yield
    guards.remove()


@pytest.fixture
def race(monkeypatch):
    def race(first, second, *, pause_in):
        """`first` waits at a function until `second` is done, or is blocked by a lock."""
        module, name = pause_in
        real, paused, finished = getattr(module, name), threading.Event(), threading.Event()

        def pausing(*args, **options):
            if not paused.is_set():
                paused.set()
                while not finished.wait(0.02) and not someone_waits():
                    pass
            return real(*args, **options)

        def attempt(action, done):
            try:
                action()
                return "done"
            except (Refusal, IntegrityError) as error:
                return type(error).__name__
            finally:
                done.set()
                connection.close()

        monkeypatch.setattr(module, name, pausing)
        with ThreadPoolExecutor(2) as pool:
            one = pool.submit(contextvars.copy_context().run, attempt, first, threading.Event())
            assert paused.wait(30)
            two = pool.submit(contextvars.copy_context().run, attempt, second, finished)
            return one.result(), two.result()

    return race


def someone_waits():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        )
        return bool(cursor.fetchone())


def bill_run():
    run.bill_account(account=Account.objects.get(), through=day("01-05"))


def test_two_bill_runs(world, race):
    world.account(monthly=100)
    assert race(bill_run, bill_run, pause_in=(run, "_issue")) == ("done", "done")
    assert [bill.number for bill in Bill.objects.all()] == ["B0000001"]
    assert world.books_agree()


def test_a_payment_during_its_accounts_bill(world, race):
    world.account(monthly=100)
    assert race(
        bill_run, lambda: world.pay(Account.objects.get(), 100), pause_in=(run, "_issue")
    ) == ("done", "done")
    assert Bill.objects.get().item.open_cents == 0
    assert world.books_agree()


def test_two_decisions_on_one_claim(world, race):
    account = world.account(monthly=100)
    world.claim(world.bill(account, "01-05"), 100)
    first, second = (
        lambda upheld=upheld: world.decide(Claim.objects.get(), upheld) for upheld in (30, 70)
    )
    assert race(first, second, pause_in=(claims, "_close")) == ("done", "Refusal")
    assert balances.balance(account) == 7000


@pytest.mark.parametrize(("lock", "enforcing"), [(True, "Refusal"), (False, "done")])
def test_a_payment_against_enforcement(world, race, monkeypatch, lock, enforcing):
    """With the lock taken out, a carrier that has paid is cut off: the race is real."""
    account = world.account(monthly=100)
    world.go("02-09")
    world.send(account)
    world.jump("02-25")
    if not lock:
        monkeypatch.setattr(QuerySet, "select_for_update", lambda rows, **_: rows)
    outcome = race(
        lambda: world.pay(Account.objects.get(), 100),
        lambda: enforcement.enforce_notice(
            notice=Notice.objects.get(), action="discontinue", by=None
        ),
        pause_in=(payments, "settle"),
    )
    assert outcome == ("done", enforcing)
    assert (account.circuits.get().end_date is None) == lock
