import pytest

from demarc.billing.models import Candidate
from demarc.billing.services import balances, deposits, history, run
from demarc.core import effects
from demarc.core.dates import add_days, add_months
from demarc.core.errors import Refusal
from demarc.notices.services.enforcement import enforce_notice
from demarc.orders.services.leaving import disconnect_circuit
from tests.world import day


def held(account, cents):
    deposit = deposits.request_deposit(account=account, cents=cents, by=None)
    deposits.receive_deposit(deposit=deposit, cents=cents, by=None)
    return deposit


def test_the_filed_late_history_example(world):
    carrier = world.carrier()
    accounts = [world.account(monthly=100, carrier=carrier) for _ in range(3)]
    for account, paid in zip(accounts, ("02-05", "02-06", "02-11"), strict=True):
        world.go(paid)
        world.pay(account, 100)
    finding = history.deposit_finding(accounts[0])
    assert (finding.months[0].billed, finding.months[0].late, finding.qualifies) == (
        30_000,
        10_000,
        False,
    )


def test_the_second_occasion_counts_once_its_third_business_day_has_passed(world):
    account = world.account(monthly=100)
    world.go("03-10")
    assert not history.deposit_finding(account).qualifies
    world.go("03-12")
    assert Candidate.objects.get().account == account


def test_a_withheld_disputed_amount_is_no_occasion(world):
    account = world.account(monthly=100)
    world.claim(world.bill(account, "01-05"), 100)
    world.go("03-12")
    assert not history.deposit_finding(account).qualifies


def test_a_clean_successor_is_spared(world):
    account = world.account(
        "spectra-mo", 100, world.carrier(established_credit=False, clean_successor=True)
    )
    with pytest.raises(Refusal, match="clean record"):
        held(account, 100)


def test_the_cap_counts_what_is_already_held(world):
    account = world.account("att-mo", monthly=1000)
    held(account, 60_000)
    with pytest.raises(Refusal, match=r"at most \$1,000.00"):
        held(account, 40_001)


@pytest.mark.parametrize(("returned", "interest"), [("02-03", 0), ("02-04", 740)])
def test_no_interest_under_thirty_days(world, returned, interest):
    deposit = held(world.account("att-mo", monthly=1000), 100_000)
    world.jump(returned)
    deposits.return_deposit(deposit=deposit, by=None)
    assert deposit.interest_cents == interest


def test_an_unpaid_deposit_earns_a_second_notice_that_payment_cures(world):
    account = world.account(
        monthly=1000, carrier=world.carrier(established_credit=False), bill_day=4
    )
    deposit = deposits.request_deposit(account=account, cents=200_000, by=None)
    deposits.receive_deposit(deposit=deposit, cents=50_000, by=None)
    world.go("01-28")
    notice = world.send(account)
    assert (deposit.due_date, notice.last_day, notice.cents) == (
        day("01-26"),
        day("02-10"),
        150_000,
    )
    world.go("02-11")
    enforce_notice(notice=notice, action="refuse_orders", by=None)
    deposits.receive_deposit(deposit=deposit, cents=150_000, by=None)
    deposits.return_deposit(deposit=deposit, by=None)
    account.refresh_from_db()
    # $500 × 0.0004931 × 37 days; the rest was held for none.
    assert (account.notices.get().status, account.standing, deposit.interest_cents) == (
        "cured",
        "good",
        912,
    )


@pytest.mark.parametrize(("missed", "due_back"), [((), day("2027-01-26")), ((6, 7), None)])
def test_a_year_of_prompt_payment_raises_the_return(world, missed, due_back):
    account = world.account(monthly=100, carrier=world.carrier(established_credit=False))
    deposit = held(account, 10_000)
    for month in range(13):
        world.jump(on := add_months(world.START, month))
        run.bill_account(account=account, through=on)
        if month not in missed:
            world.pay(account, balances.balance(account) / 100)
        deposits.review_deposits(account=account, day=on)
    deposit.refresh_from_db()
    assert deposit.return_by_date == due_back


def test_when_service_ends_the_deposit_settles_what_is_owed(world):
    account = world.account("att-mo", monthly=1000)
    deposit = held(account, 100_000)
    world.go("01-20")
    disconnect_circuit(circuit=account.circuits.get(), end_date=day("01-20"), by=None)
    early = effects.preview(lambda: deposits.return_deposit(deposit=deposit, by=None))
    assert any("final bill" in effect.text for effect in early if effect.warning)
    world.go("02-06")
    deposits.return_deposit(deposit=deposit, by=None)
    # $1,000 − $533.33 unused + $0.59 late; interest is $1,000 × 9% × 32 ÷ 365.
    assert (deposit.applied_cents, deposit.interest_cents, balances.balance(account)) == (
        46_726,
        789,
        0,
    )
    assert world.books_agree()


def test_a_claim_on_a_bill_that_was_paid_late_leaves_the_history(world):
    account = world.account(monthly=100)
    world.go("03-12")
    world.pay(account, 200)
    world.claim(account.bills.earliest("date"), 100)
    assert history.deposit_finding(account).qualifies


def test_a_new_customers_cap_is_estimated_on_its_own_share(world):
    account = world.account("spectra-mo", carrier=world.carrier(established_credit=False))
    world.go("01-10")
    world.circuit(account, product="entrance-ds3", since="01-10", piu=90)
    assert deposits.deposit_cap(account).cents == 15_652


def test_a_reversed_receipt_earns_nothing_and_is_asked_for_again(world):
    account = world.account("att-mo", monthly=1000)
    deposit = deposits.request_deposit(account=account, cents=100_000, by=None)
    for cents in (27_000, 73_000):
        deposits.receive_deposit(deposit=deposit, cents=cents, by=None)
    began, bounced = account.today, deposit.receipts.first()
    world.go(add_days(began, 40))
    deposits.reverse_receipt(receipt=bounced, reason="Bounced.", by=None)
    deposit.refresh_from_db()
    assert (deposit.held_cents, deposit.unpaid_cents) == (73_000, 27_000)
    assert deposits.accrued_interest(deposit, account.today).cents == 720  # $730 × 9% × 40 ÷ 365
    assert [len(deposit.receipts_standing(add_days(began, n))) for n in (39, 40)] == [2, 1]
    with pytest.raises(Refusal, match="no longer held"):
        deposits.reverse_receipt(receipt=bounced, reason="Again.", by=None)
    assert world.books_agree()


def test_a_bounced_deposit_revives_its_notice(world):
    account = world.account(monthly=100, carrier=world.carrier(established_credit=False))
    deposit = deposits.request_deposit(account=account, cents=10_000, by=None)
    world.go("01-29")
    notice = world.send(account)
    deposits.receive_deposit(deposit=deposit, cents=10_000, by=None)
    notice.refresh_from_db()
    assert notice.status == "cured"
    deposits.reverse_receipt(receipt=deposit.receipts.get(), reason="-", bounced=True, by=None)
    notice.refresh_from_db()
    assert notice.status == "sent"


def test_a_deposit_settles_an_ended_accounts_debt_before_any_write_off(world):
    account = world.account("att-mo", monthly=100)
    held(account, 5000)
    world.go("01-20")
    disconnect_circuit(circuit=account.circuits.get(), end_date=account.today, by=None)
    with pytest.raises(Refusal, match="Return it first"):
        world.adjust(account, "write_off", 100)


def test_a_reversal_does_not_bring_back_what_was_withdrawn(world):
    account = world.account("att-mo", monthly=1000)
    deposit = deposits.request_deposit(account=account, cents=100_000, by=None)
    deposits.receive_deposit(deposit=deposit, cents=40_000, by=None)
    deposits.review_deposits(account=account, day=add_days(account.today, -1))
    deposits.withdraw_request(deposit=deposit, reason="Enough.", by=None)
    deposits.reverse_receipt(receipt=deposit.receipts.get(), reason="-", by=None)
    deposit.refresh_from_db()
    assert (str(deposit), deposit.unpaid_cents) == ("Deposit of $400.00", 40_000)
