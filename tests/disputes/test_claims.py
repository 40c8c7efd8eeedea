from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from demarc.accounts.services import circuits
from demarc.billing.services import balances, payments
from demarc.billing.services.rework import rework
from demarc.core import effects
from demarc.core.errors import Refusal
from demarc.disputes.services import claims
from tests.screens import act, upload
from tests.world import day, total


@pytest.fixture
def bill(world):
    return world.bill(world.account(monthly=1000), "01-05")


def late_on(bill, later):
    return sum(line.cents for line in later.lines.filter(key=f"late:{bill.pk}"))


def test_claims_cannot_together_exceed_the_bill(world, bill):
    world.claim(bill, 600)
    with pytest.raises(Refusal, match=r"\$400.00 is not yet claimed"):
        world.claim(bill, "400.01")


def test_a_line_is_claimed_only_once(world):
    account = world.account(monthly=100)
    for monthly in (200, 5000):
        world.circuit(account, monthly)
    bill = world.bill(account, "01-05")
    small, middle, _ = bill.lines.order_by("cents")
    first = world.claim(bill, 240, lines=[small, middle])
    # At most $200 of that lies on the other line, which leaves $60 of this one.
    with pytest.raises(Refusal, match=rf"After {first}, \$60.00 of the chosen lines"):
        world.claim(bill, 100, lines=[small])
    world.claim(bill, 60, lines=[small])
    with pytest.raises(Refusal, match=r"\$0.00 of the chosen lines"):
        world.claim(bill, 1, lines=[middle])
    claims.withdraw_claim(claim=first, reason="A slip.", by=None)
    assert world.claim(bill, 40, lines=[small]).status == "open"


def test_a_form_with_a_fault_asks_for_its_file_again(world, bill, client):
    client.force_login(world.user("Service rep"))
    url = f"/admin/billing/bill/{bill.pk}/do/dispute/"
    page = act(client, url, amount=9999, grounds="Wrong.", file=upload("proof"))
    assert "Choose the file again." in page.text


def test_a_second_decision_is_refused(world, bill):
    claim = world.claim(bill, 600)
    world.decide(claim, 100)
    with pytest.raises(Refusal, match="already upheld in part"):
        world.decide(claim, 600)
    assert balances.balance(bill.account) == 90_000


def test_a_late_claim_never_makes_the_line_negative_until_it_is_upheld(world, bill):
    assert late_on(bill, world.bill(bill.account, "03-05")) == 1381
    claim = world.claim(bill, 1000)
    assert late_on(bill, world.bill(bill.account, "04-05")) == 0
    world.decide(claim, 1000)
    assert late_on(bill, world.bill(bill.account, "05-05")) == -1381


def test_no_grace_unless_the_undisputed_part_came_in_time(world, bill):
    claim = world.claim(bill, 400)
    world.go("02-06")
    world.pay(bill.account, 600, bill)
    world.decide(claim, 0)
    # $600 for one day and $400 for 28.
    assert late_on(bill, world.bill(bill.account, "03-05")) == 582


def test_no_interest_unless_the_whole_bill_was_paid(world, bill):
    world.pay(bill.account, "999.99", bill)
    world.go("01-25")
    world.decide(world.claim(bill, 400), 400)
    assert total(world.bill(bill.account, "02-05"), "dispute_interest") == "0.00"


def test_a_claim_after_ninety_days_earns_interest_from_its_own_day(world, bill):
    world.pay(bill.account, 1000, bill)
    world.jump("05-07")
    claim = world.claim(bill, 400)
    world.jump("05-17")
    with effects.listening() as heard:
        world.decide(claim, 400)
    assert [effect.cents for effect in heard if effect.cents] == [-40_000, -197]


def test_interest_is_taken_back_if_the_payment_bounces(world, bill):
    payment = world.pay(bill.account, 1000, bill)
    world.go("01-26")
    world.decide(world.claim(bill, 400), 400)
    assert total(world.bill(bill.account, "02-05"), "dispute_interest") == "-3.94"
    payments.return_payment(payment=payment, reason="Bounced.", by=None)
    assert total(world.bill(bill.account, "03-05"), "dispute_interest") == "3.94"


def test_an_incomplete_claim_holds_nothing_until_it_is_complete(world, bill):
    claim = world.claim(bill, 1000, complete=False)
    world.go("02-07")
    assert bill.account.notices.get().status == "drafted"
    claims.complete_claim(claim=claim, by=None)
    assert bill.account.notices.get().status == "withdrawn"


@pytest.mark.parametrize(("came", "interest"), [("01-20", "-3.55"), ("01-21", "0.00")])
def test_documents_within_ten_business_days(world, came, interest):
    bill = world.bill(world.account("att-mo", monthly=1000), "01-05")
    world.pay(bill.account, 1000, bill)
    claim = world.claim(bill, 400, complete=False)
    world.go(came)
    claims.complete_claim(claim=claim, by=None)
    world.go("01-21")
    world.decide(claim, 400)
    assert total(world.bill(bill.account, "02-05"), "dispute_interest") == interest


def test_a_line_is_worked_again_and_its_correction_is_not_given_twice(world, bill):
    line = bill.lines.get()
    claim = world.claim(bill, 100, lines=[line])
    circuits.set_element(
        circuit=line.circuit,
        element=line.element,
        contract_price=Decimal(900),
        start_date=day("01-05"),
        by=None,
    )
    assert [found.cents for found in rework(bill, [line])] == [90_000]
    world.decide(claim, 100)
    assert world.bill(bill.account, "02-05").due_cents == 180_000


def test_old_bills_warn_and_large_files_are_refused(world, bill):
    world.jump("2028-01-06")
    with effects.listening() as heard:
        claim = world.claim(bill, 1)
    assert any("415" in effect.text for effect in heard if effect.warning)
    with pytest.raises(Refusal, match="10 MB"):
        claims.add_message(
            claim=claim, text="-", file=ContentFile(b"x" * (10 * 2**20 + 1), "a"), by=None
        )


def test_an_upheld_claim_is_no_waiver_of_the_late_charge_beside_it(world, bill):
    march = world.bill(bill.account, "03-05")
    world.decide(world.claim(march, 1000), 1000)
    world.pay(bill.account, 1000, bill, received="02-05")
    assert late_on(bill, world.bill(bill.account, "04-05")) == -1381
