import pytest

from demarc.billing.services import adjustments, balances, payments
from demarc.core.errors import Refusal
from tests.world import total


def opens(account):
    return [bill.item.open_cents for bill in account.bills.order_by("date")]


def test_small_amounts_add_up_exactly(world):
    account = world.account(monthly="0.10")
    world.circuit(account, "0.20")
    world.pay(account, "0.30", world.bill(account, "01-05"))
    world.go("02-10")
    assert opens(account)[0] == 0
    assert not account.notices.exists()


def test_a_payment_goes_to_the_bill_it_names_or_else_the_oldest(world):
    account = world.account(monthly=100)
    world.pay(account, 30, world.bill(account, "02-05"))
    world.pay(account, 10)
    assert opens(account) == [9000, 7000]


def test_charges_are_paid_before_late_charges(world):
    account = world.account("spectra-mo", monthly=300)
    march = world.bill(account, "03-05")
    world.pay(account, 300, march)
    march.item.refresh_from_db()
    assert (march.item.open_cents, march.item.open_late_cents) == (150, 150)


def test_late_charges_bear_no_late_charges(world):
    account = world.account("spectra-mo", monthly=300)
    world.go("03-06")
    world.pay(account, 600)
    world.pay(account, 300, account.bills.latest("date"))
    world.pay(account, 300, world.bill(account, "04-05"))
    world.pay(account, 300, world.bill(account, "05-05"))
    assert total(world.bill(account, "06-05"), "late_charge") == "0.00"


def test_a_surplus_is_a_credit_that_settles_the_next_bill(world):
    account = world.account(monthly=5)
    world.pay(account, 40, world.bill(account, "01-05"))
    assert balances.credit(account) == 3500
    world.bill(account, "02-05")
    assert (opens(account), balances.credit(account)) == ([0, 0], 3000)


def test_a_bounce_reopens_both_bills_as_if_it_had_never_come(world):
    account = world.account(monthly=1000)
    payment = world.pay(account, 2000, world.bill(account, "01-05"))
    world.go("02-10")
    payments.return_payment(payment=payment, reason="Bounced.", by=None)
    assert opens(account) == [100_000, 100_000]
    assert total(world.bill(account, "03-05"), "late_charge") == "13.81"
    with pytest.raises(Refusal, match="was returned"):
        payments.return_payment(payment=payment, reason="Again.", by=None)
    assert world.books_agree()


def test_a_back_dated_payment_takes_its_place_ahead_of_later_ones(world):
    account = world.account(monthly=1000)
    world.go("02-20")
    world.pay(account, 1000)
    world.pay(account, 1000, received="02-01")
    assert total(world.bill(account, "03-05"), "late_charge") == "0.00"


def test_a_payment_can_be_pointed_at_another_bill(world):
    account = world.account(monthly=100)
    february = world.bill(account, "02-05")
    payments.redirect_payment(payment=world.pay(account, 100), bill=february, by=None)
    assert opens(account) == [10_000, 0]


def test_the_legal_maximum_lowers_the_daily_factor(world):
    account = world.account(
        world.tariff("att-mo", "supplied: {legal_daily_rate: 0.0002}"), monthly=1000
    )
    assert total(world.bill(account, "02-05"), "late_charge") == "0.20"


@pytest.mark.parametrize(
    ("fields", "message"), [({"received": "01-06"}, "future"), ({"amount": 0}, "more than zero")]
)
def test_bad_payments(world, fields, message):
    with pytest.raises(Refusal, match=message):
        world.pay(world.account(), **{"amount": 1} | fields)


def test_another_accounts_bill_cannot_be_named(world):
    one, other = world.account(monthly=1), world.account()
    with pytest.raises(Refusal, match="not on account"):
        world.pay(other, 1, world.bill(one, "01-05"))


def test_a_credit_lowers_its_bill_once(world):
    account = world.account(monthly=50)
    world.adjust(account, "manual_credit", 10, bill=world.bill(account, "01-05"))
    assert opens(account) == [4000]
    assert world.bill(account, "02-05").due_cents == 9000


def test_a_waived_late_charge_is_not_billed_again_or_given_back_twice(world):
    account = world.account(monthly=1000)
    line = world.bill(account, "03-05").lines.get(kind="late_charge")
    with pytest.raises(Refusal, match=r"\$13.81"):
        world.adjust(account, "waiver", 14, line=line)
    world.adjust(account, "waiver", "13.81", line=line)
    world.pay(account, 2000, received="02-05")
    assert total(world.bill(account, "04-05"), "late_charge") == "0.00"


def test_a_refund_cannot_exceed_the_credit_and_is_owed_again_after_a_bounce(world):
    account = world.account()
    payment = world.pay(account, 100)
    with pytest.raises(Refusal, match=r"credit is \$100.00"):
        world.adjust(account, "refund", 101)
    world.adjust(account, "refund", 100)
    assert balances.balance(account) == 0
    payments.return_payment(payment=payment, reason="Bounced.", by=None)
    assert balances.balance(account) == 10_000
    assert world.books_agree()


def test_a_large_adjustment_needs_a_second_person(world):
    account, first, second = world.account(monthly=5000), world.user(), world.user()
    world.go("01-06")
    adjustment = world.adjust(account, "write_off", "1000.01", by=first)
    assert balances.balance(account) == 500_000
    with pytest.raises(Refusal, match="someone else"):
        adjustments.approve_adjustment(adjustment=adjustment, by=first)
    adjustments.approve_adjustment(adjustment=adjustment, by=second)
    with pytest.raises(Refusal, match="already made"):
        adjustments.approve_adjustment(adjustment=adjustment, by=second)
    assert balances.balance(account) == 399_999
