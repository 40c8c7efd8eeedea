"""Where payments, claims, credits and late charges meet."""

import pytest

from demarc.accounts.models import Company
from demarc.billing.models import Candidate
from demarc.billing.services import balances, counted, deposits, history, payments, run
from demarc.core.errors import Refusal
from demarc.disputes.services import claims
from demarc.notices.services.enforcement import enforce_notice
from demarc.orders.services import leaving
from demarc.usage.services.reports import report_factor
from tests.world import day, total, waiting


@pytest.fixture
def account(world):
    return world.account(monthly=1000)


def test_paying_the_undisputed_part_before_claiming_leaves_nothing_to_notice(world, account):
    world.go("02-20")
    world.pay(account, 2000)
    bill = world.bill(account, "03-05")
    assert total(bill) == "1007.40"
    world.pay(account, "607.40", bill)
    world.claim(bill, 400)
    assert [debt.undisputed for debt in balances.debts(account)] == [0]


def test_a_denied_claim_does_not_revive_a_cured_notice(world, account):
    bill = world.bill(account, "01-05")
    world.go("02-09")
    notice, payment = world.send(account), world.pay(account, 1000, bill)
    claim = world.claim(bill, 1000)
    payments.return_payment(payment=payment, reason="No funds.", by=None)
    world.jump("03-02")
    world.decide(claim, 0)
    notice.refresh_from_db()
    assert notice.status == "cured"


def test_no_notice_for_a_late_charge_that_is_being_given_back(world, account):
    march = world.bill(account, "03-05")
    world.pay(account, 2000, received="02-05")
    world.pay(account, 1000, march)
    world.go("04-08")
    with pytest.raises(Refusal, match=r"\$13.81 is a late charge that turned out not to be owed"):
        world.send(account)


def test_no_enforcement_of_a_late_charge_that_is_being_given_back(world, account):
    march = world.bill(account, "03-05")
    payment = world.pay(account, 2000)
    world.pay(account, 1000, march)
    world.go("04-08")
    notice = world.send(account)
    world.jump("04-24")
    world.pay(account, 2000, received="02-05")
    payments.return_payment(payment=payment, reason="Entered on the wrong day.", by=None)
    with pytest.raises(Refusal, match="turned out not to be owed"):
        enforce_notice(notice=notice, action="discontinue", by=None)


def test_a_write_off_is_not_billed_again(world, account):
    Company.objects.update(approval_above=5000)
    first, second = account.circuits.get(), world.circuit(account, 1000)
    bill = world.bill(account, "01-05")
    leaving.disconnect_circuit(circuit=first, end_date=day("01-06"), by=None)
    world.go("02-05")
    leaving.disconnect_circuit(circuit=second, end_date=day("02-05"), by=None)
    world.go("02-06")
    world.adjust(account, "write_off", 1000, bill=bill)
    assert total(world.bill(account, "03-05"), "recurring") == "0.00"


def test_what_was_written_off_cannot_be_claimed(world):
    account = world.account(monthly=100)
    bill = world.bill(account, "01-05")
    world.adjust(account, "write_off", 100)
    with pytest.raises(Refusal, match=r"\$0.00"):
        world.claim(bill, 100)


def test_an_upheld_claim_is_no_payment_towards_interest_on_another(world, account):
    bill = world.bill(account, "01-05")
    first, second = world.claim(bill, 400), world.claim(bill, 500)
    world.pay(account, 600, bill)
    world.decide(first, 400)
    world.go("02-02")
    world.decide(second, 500)
    assert total(world.bill(account, "02-05"), "dispute_interest") == "0.00"


def test_a_withdrawn_claim_earns_no_grace(world, account):
    bill = world.bill(account, "01-05")
    claims.withdraw_claim(claim=world.claim(bill, 500), reason="A slip.", by=None)
    world.decide(world.claim(bill, 500), 0)
    # $1,000 × 0.0004931 × 28 days.
    assert total(world.bill(account, "03-05"), "late_charge") == "13.81"


def test_two_claims_do_not_both_excuse_one_withheld_amount(world, account):
    bill = world.bill(account, "01-05")
    world.claim(bill, 500)
    world.jump("02-20")
    world.pay(account, 500, bill)
    world.claim(bill, 500)
    bill.item.refresh_from_db()
    assert history.late_part(bill.item, day("02-10")) == 50_000


def test_a_returned_payment_puts_the_carrier_in_the_deposit_queue(world, account):
    payment = world.pay(account, 2000)
    world.go("03-20")
    payments.return_payment(payment=payment, reason="No funds.", by=None)
    world.night()
    assert Candidate.objects.get().account == account


def test_later_money_pays_a_bill_before_a_refund_that_bounced(world):
    account = world.account(monthly=100)
    payment = world.pay(account, 150, world.bill(account, "01-05"))
    world.adjust(account, "refund", 50)
    payments.return_payment(payment=payment, reason="No funds.", by=None)
    world.pay(account, 100)
    assert [(d.item.kind, d.undisputed) for d in balances.debts(account)] == [("refund", 5000)]


@pytest.mark.parametrize(
    ("tariff", "paid", "cents"),
    # Inside a month that was already billed; and $10,000 × (1.00059^91 − 1.00059^60).
    [("spectra-mo", "2025-12-06", 0), ("att-mo", None, 19_118)],
)
def test_a_moved_in_bill_goes_on_counting_from_its_due_date(world, tariff, paid, cents):
    account = world.account(tariff)
    dates = {"bill_date": day("2025-09-05"), "due_date": day("2025-10-06")}
    bill = run.bring_forward(account=account, number="OLD-1", cents=1_000_000, by=None, **dates)
    if paid:
        world.pay(account, 10_000, bill, received=paid)
    assert sum(line.cents for line in run.propose_bill(account).lines) == cents


def test_a_deposit_earns_each_days_rate(world):
    rates = "[{effective: 2020-01-01, value: 0.06}, {effective: 2026-07-01, value: 0.03}]"
    tariff = world.tariff("spectra-mo", f"supplied: {{deposit_interest_rate: {rates}}}")
    account = world.account(tariff, 1000, world.carrier(established_credit=False))
    deposit = deposits.request_deposit(account=account, cents=200_000, by=None)
    deposits.receive_deposit(deposit=deposit, cents=200_000, by=None)
    # $2,000 × (0.06 × 177 days + 0.03 × 30 days) ÷ 365.
    assert deposits.accrued_interest(deposit, day("07-31")).cents == 6312


def test_a_count_is_charged_at_its_filed_rate_and_split_by_the_piu(world):
    account = world.account("spectra-mo")
    report_factor(account=account, percent=40, by=None)
    counted.charge_filed_rate(
        account=account, element="ani", count=1_000_000, reason="December", switched=True, by=None
    )
    # 1,000,000 × $0.00014257 × 60%.
    assert waiting(account) == "85.54"
