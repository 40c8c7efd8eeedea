from decimal import Decimal

import pytest

from demarc.accounts.models import Company
from demarc.billing.services import payments
from demarc.core.errors import Refusal
from demarc.core.models import Mail
from demarc.notices import documents
from demarc.notices.services import drafting, enforcement, sending
from demarc.operations import cycle
from demarc.orders.services import completion, transfers
from tests.billing.test_bill_run import pdf_text
from tests.world import day, total, waiting


def state(notice):
    notice.refresh_from_db()
    return notice.state


@pytest.fixture
def notice(world):
    """For January's $100, sent on February 9. Its last day is February 24."""
    account = world.account(monthly=100)
    world.go("02-09")
    return world.send(account)


def enforce(notice, action="discontinue"):
    enforcement.enforce_notice(notice=notice, action=action, by=None)


def test_a_draft_comes_on_the_first_day_past_due_follows_the_balance_and_is_withdrawn(world):
    account = world.account(monthly=100)
    world.go("02-06")
    assert not account.notices.exists()
    world.night()
    world.pay(account, 40)
    assert account.notices.get().cents == 6000
    world.pay(account, 60)
    assert account.notices.get().status == "withdrawn"


@pytest.mark.parametrize(
    "setting", [{"notice_grace_days": 5}, {"notice_least_amount": Decimal("100.01")}]
)
def test_house_settings_hold_a_draft_back(world, setting):
    Company.objects.update(**setting)
    account = world.account(monthly=100)
    world.go("02-11")
    assert not account.notices.exists()


def test_each_step_run_24_times_changes_nothing(world, notice):
    account = notice.account
    world.go("03-05")
    for _ in range(24):
        for step in cycle.STEPS.values():
            if account.pk in step.accounts(day("03-05")):
                step.do(account=account, day=day("03-05"))
    assert account.bills.latest("date").lines.filter(kind="late_charge").count() == 1
    assert [n.last_day for n in account.notices.all()] == [day("02-24")]


def test_catching_up_never_back_dates_a_notice(world):
    account = world.account(monthly=100)
    world.night()
    world.jump("02-20")
    cycle.run_cycles(through=day("02-19"))
    assert (account.notices.get().drafted_date, account.bills.latest("date").date) == (
        day("02-20"),
        day("02-05"),
    )


def test_two_accounts_of_a_carrier_are_noticed_apart(world):
    carrier = world.carrier()
    accounts = [world.account(monthly=amount, carrier=carrier) for amount in (100, 200)]
    world.go("02-07")
    assert [account.notices.get().cents for account in accounts] == [10_000, 20_000]


@pytest.mark.parametrize(
    ("sent", "today", "days"),
    [("01-14", "02-09", 15), ("01-15", "02-14", 30), ("01-15", "02-15", 15), (None, "03-01", 30)],
)
def test_fifteen_days_or_thirty(notice, sent, today, days):
    notice.bills.update(sent_date=sent and day(sent))
    length, why = drafting.length_of(notice, day(today))
    assert (length.days, why.startswith(f"{days} days")) == (days, True)


def test_a_credit_or_a_write_off_cures_at_once(world, notice):
    world.pay(notice.account, 60)
    assert state(notice) == "sent"
    world.adjust(notice.account, "write_off", 40)
    assert state(notice) == "cured"
    assert not Mail.objects.filter(subject__endswith="cured").exists()


def test_a_write_off_leaves_an_account_discontinued_and_owed_nothing(world, notice):
    account = notice.account
    world.go("02-25")
    enforce(notice)
    world.adjust(account, "write_off", 200)
    account.refresh_from_db()
    assert (state(notice), account.standing) == ("enforced", "discontinued")
    final = world.bill(account, "03-05")
    assert total(final, "recurring") == "0.00"
    world.adjust(account, "write_off", Decimal(final.charges_cents) / 100)
    assert not world.bill(account, "04-05").lines.filter(kind="recurring")
    sending.withdraw_notice(notice=notice, reason="Settled.", by=None)
    account.refresh_from_db()
    assert account.standing == "good"


def test_paying_the_rest_after_a_small_write_off_cures(world, notice):
    world.go("02-25")
    enforce(notice)
    world.adjust(notice.account, "write_off", 1)
    world.pay(notice.account, 99, received="02-24")
    assert state(notice) == "cured"


def test_a_transfer_withdraws_the_old_holders_notice(world, notice):
    buyer = world.carrier("Buyer")
    transfer = transfers.request_transfer(account=notice.account, to_carrier=buyer, by=None)
    transfers.acknowledge_transfer(transfer=transfer, by=None)
    world.night()
    assert (state(notice), notice.account.notices.live().get().status) == ("withdrawn", "drafted")


def test_the_evidence_says_what_was_unpaid_at_enforcement_and_is_now(world, notice):
    world.pay(notice.account, 30)
    world.go("02-25")
    enforce(notice)
    world.pay(notice.account, 25)
    text = pdf_text(documents.evidence_pdf(notice))
    assert "Unpaid then $70.00" in text
    assert "Unpaid and undisputed $45.00" in text


def test_a_returned_payment_makes_it_live_again_with_its_old_last_day(world, notice):
    payment = world.pay(notice.account, 100)
    world.go("02-26")
    payments.return_payment(payment=payment, reason="Bounced.", by=None)
    assert (state(notice), notice.last_day) == ("expired", day("02-24"))


def test_a_denied_claim_needs_a_new_notice(world, notice):
    claim = world.claim(notice.account.bills.earliest("date"), 100)
    world.go("02-26")
    world.decide(claim, 0)
    world.night()
    assert [n.status for n in notice.account.notices.order_by("pk")] == ["cured", "drafted"]


def test_enforcement_checks_the_balance_again(world, notice):
    world.go("02-25")
    assert state(notice) == "expired"
    world.pay(notice.account, 100)
    with pytest.raises(Refusal, match="cured"):
        enforce(notice)
    assert notice.account.circuits.get().end_date is None


def test_discontinuing_ends_circuits_and_makes_their_charges_due(world, notice):
    account = notice.account
    world.circuit(account, 3000, "ds3", since="01-25")
    order = world.order(account, due="03-20", monthly=1)
    world.go("02-25")
    enforce(notice)
    order.refresh_from_db()
    assert set(account.circuits.values_list("end_date", flat=True)) == {day("02-25")}
    assert (waiting(account, "minimum_period"), order.status) == ("33000.00", "cancelled")


def test_refusal_holds_pending_orders_and_lifts_on_cure(world, notice):
    order = world.order(notice.account, due="02-25", monthly=1)
    world.go("02-25")
    enforce(notice, "refuse_orders")
    with pytest.raises(Refusal, match="held"):
        completion.complete_order(order=order, by=None)
    world.pay(notice.account, 100)
    completion.complete_order(order=order, by=None)
    assert order.status == "completed"


def test_one_tariff_refuses_orders_only_after_a_repeated_failure(world):
    account = world.account("spectra-mo", monthly=100)
    world.go("02-07")
    notice = world.send(account, "certified")
    world.jump("03-10")
    with pytest.raises(Refusal, match="repeated"):
        enforce(notice, "refuse_orders")


@pytest.mark.parametrize(
    ("reason", "delivery", "last"),
    [("earlier_debt", "written", "01-10"), ("other", "certified", "02-04")],
)
def test_notices_raised_by_hand(world, reason, delivery, last):
    account = world.account("att-mo")
    sending.raise_notice(account=account, reason=reason, grounds="Damage.", cents=500, by=None)
    notice = world.send(account, delivery)
    sending.record_remedy(notice=notice, note="Put right.", by=None)
    assert (notice.last_day, notice.status) == (day(last), "cured")


def test_suspension_is_immediate_and_lifts(world):
    account = world.account()
    notice = enforcement.suspend_for_interference(account=account, grounds="Noise.", by=None)
    assert account.standing == "suspended"
    sending.record_remedy(notice=notice, note="It stopped.", by=None)
    assert account.standing == "good"


def test_a_withdrawal_can_keep_new_drafts_away(world, notice):
    sending.withdraw_notice(
        notice=notice, reason="A plan is agreed.", quiet_until=day("02-12"), by=None
    )
    world.go("02-13")
    assert notice.account.notices.count() == 1
    world.night()
    assert notice.account.notices.count() == 2


def test_the_evidence_holds_the_whole_story(world, notice):
    world.pay(notice.account, 25)
    text = pdf_text(documents.evidence_pdf(notice))
    for fact in (
        "B0000001 Jan 5, 2026 Jan 5, 2026 Feb 5, 2026",
        "$25.00",
        "1Z",
        "Day 1 is Feb 10, 2026; day 15 is Feb 24, 2026",
    ):
        assert fact in text


def test_a_bounce_revives_a_notice_whose_denied_part_was_paid(world, notice):
    bill = notice.account.bills.earliest("date")
    claim, payment = world.claim(bill, 70), world.pay(notice.account, 30, bill)
    world.go("02-12")
    world.decide(claim, 0)
    world.pay(notice.account, 70, bill)
    payments.return_payment(payment=payment, reason="Bounced.", by=None)
    assert state(notice) == "sent"
