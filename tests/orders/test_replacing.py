"""Orders that move or replace circuits, and what carries over."""

from decimal import Decimal

import pytest

from demarc.accounts.services.circuits import MeetPoint
from demarc.core.errors import Refusal
from demarc.orders.services import completion, intake, leaving, supplements, waivers
from tests.world import day, rate, total, waiting


@pytest.fixture
def three(world):
    """Each owes $3,600 on leaving: 24 months × ($2,850 for the plan it served − $2,700 paid)."""
    discounts = "supplied: {ds3_discount_1_year: 5, ds3_discount_3_years: 10}"
    account = world.account(world.tariff("snet-fcc", discounts))
    return [world.circuit(account, 3000, "ds3", "2024-01-05", term_years=3) for _ in range(3)]


def end(circuit, on="01-05", **fields):
    leaving.disconnect_circuit(circuit=circuit, end_date=day(on), by=None, **fields)


@pytest.mark.parametrize(("ordered", "lowered_to"), [(1, None), (3, 1)])
def test_an_order_waives_only_as_many_as_it_replaces(world, three, ordered, lowered_to):
    account = three[0].account
    order = world.order(account, "ds3", monthly=3000, term_years=3, quantity=ordered)
    for circuit in three:
        end(circuit, replacement=order)
    if lowered_to:
        supplements.change_quantity(order=order, quantity=lowered_to, by=None)
    assert waiting(account, "termination") == "7200.00"


def test_an_order_completed_long_ago_is_no_upgrade(world):
    account = world.account()
    circuit = world.circuit(account, 400, term_years=5)
    order = world.order(account, "ds3", monthly=3000)
    completion.complete_order(order=order, by=None)
    in_time, late = (waivers.judge(circuit, day(on), order) for on in ("03-06", "03-07"))
    assert (in_time.waives, late.waives) == (True, False)
    assert "not within 60 days" in late.why


def test_liability_and_its_return_reach_the_same_bill(world, three):
    circuit, account = three[0], three[0].account
    world.go("01-20")
    end(circuit, "01-20", notice_date=day("01-20"))
    order = world.order(account, "ds3", "03-20", monthly=3000, term_years=3)
    waivers.name_replacement(circuit=circuit, replacement=order, by=None)
    bills = [world.bill(account, on) for on in ("02-05", "03-05")]
    assert [bill.lines.filter(kind="termination").count() for bill in bills] == [0, 2]
    assert total(bills[1], "termination") == "0.00"


@pytest.mark.parametrize(("ordered", "in_time"), [("03-06", True), ("03-07", False)])
def test_a_replacement_ordered_afterwards_gives_the_liability_back(world, three, ordered, in_time):
    circuit, account = three[0], three[0].account
    end(circuit)
    world.jump(ordered)
    order = world.order(account, "ds3", "04-20", monthly=3000, term_years=3)
    if in_time:
        waivers.name_replacement(circuit=circuit, replacement=order, by=None)
        assert waiting(account, "termination") == "0.00"
        supplements.cancel_order(order=order, by=None)
    else:
        with pytest.raises(Refusal, match="does not waive"):
            waivers.name_replacement(circuit=circuit, replacement=order, by=None)
    assert waiting(account, "termination") == "3600.00"


def test_a_moved_circuit_keeps_its_piu_and_meet_point(world):
    account = world.account("spectra-mo")
    share = MeetPoint(Decimal(40), 1)
    circuit = world.circuit(account, None, "direct-ds1", miles=20, piu=20, meet_point=share)
    move = {"activity": "T", "circuits": [circuit], "premises": "2 New Street"}
    order = intake.take_order(account=account, pon="MV", service_date=day("02-05"), by=None, **move)
    intake.confirm_order(order=order, by=None)
    world.go("02-05")
    completion.complete_order(order=order, by=None)
    after, before = world.bill(account, "02-05"), account.bills.get(date=day("01-05"))
    assert total(after, "recurring") == total(before, "recurring") != "0.00"


def test_a_back_dated_rate_corrects_the_minimum_period(world):
    first = "rates:" + rate("channel-termination", 1000, "DS3")
    account = world.account(world.tariff("snet-fcc", first))
    circuit = world.circuit(account, None, "ds3", "2025-07-20")
    world.go("01-20")
    end(circuit, "01-20")
    assert total(world.bill(account, "02-05"), "minimum_period") == "12000.00"
    world.tariff(
        "snet-fcc", first + rate("channel-termination", 800, "DS3", effective="2026-01-10")
    )
    assert total(world.bill(account, "03-05"), "minimum_period") == "-2400.00"


def test_a_cancellation_that_came_before_confirmation_is_free(world):
    account = world.account("spectra-mo")
    order = world.order(account, "entrance-ds1", confirm=False)
    world.jump("01-08")
    intake.confirm_order(order=order, by=None)
    supplements.cancel_order(order=order, notice_date=day("01-06"), by=None)
    assert waiting(account) == "0.00"


def test_a_reissue_for_a_later_date_is_not_expedited(world):
    order = world.order(world.account("spectra-mo"), "entrance-ds1")
    supplements.change_service_date(order=order, to=day("01-28"), by=None)
    assert not supplements.change_service_date(order=order, to=day("03-05"), by=None).expedite
