import pytest

from demarc.billing.services import payments, run
from demarc.core.errors import Refusal
from demarc.orders.services import leaving, supplements
from tests.world import day, total


@pytest.fixture
def ended(world):
    """An account whose one bill is paid and whose one circuit has ended."""
    account = world.account(monthly=1000)
    world.pay(account, 1000, world.bill(account, "01-05"))
    world.go("02-05")
    leaving.disconnect_circuit(circuit=account.circuits.get(), end_date=day("02-05"), by=None)
    world.go("02-06")
    return account


def test_an_account_does_not_close_with_a_claim_or_an_order_pending(world, ended):
    claim = world.claim(ended.bills.get(date=day("01-05")), 400)
    with pytest.raises(Refusal, match="not decided yet"):
        run.close_account(account=ended, by=None)
    world.decide(claim, 0)
    order = world.order(ended, due="03-02", monthly=500, installation=0)
    with pytest.raises(Refusal, match="still pending"):
        run.close_account(account=ended, by=None)
    supplements.cancel_order(order=order, by=None)
    run.close_account(account=ended, by=None)
    assert ended.closed_date == day("02-06")


def test_a_returned_payment_reopens_the_account_and_bears_a_late_charge(world, ended):
    run.close_account(account=ended, by=None)
    world.jump("03-20")
    payments.return_payment(payment=ended.payments.get(), reason="No funds.", by=None)
    # $1,000 × 0.0004931 × the 59 days from February 5.
    assert total(world.bill(ended, "04-05"), "late_charge") == "29.09"


def test_a_claim_reopens_the_account(world, ended):
    run.close_account(account=ended, by=None)
    world.decide(world.claim(ended.bills.get(date=day("01-05")), 400), 400)
    assert total(world.bill(ended, "03-05"), "dispute_credit") == "-400.00"
