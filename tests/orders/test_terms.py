from decimal import Decimal

import pytest

from demarc.accounts.services import circuits
from demarc.core.errors import Refusal
from demarc.notices.services.enforcement import enforce_notice
from demarc.orders.services import leaving, plans, supplements
from tests.world import day, rate, total, waiting

COMMITTED = "supplied: {ds1_termination_charge: 200, ds1_termination_monthly_rate: 100, ds3_discount_3_years: 10}"


def leave(circuit, on="01-05", **fields):
    leaving.disconnect_circuit(circuit=circuit, end_date=day(on), by=None, **fields)
    return waiting(circuit.account, "minimum_period"), waiting(circuit.account, "termination")


@pytest.mark.parametrize(
    ("product", "since", "years", "charges"),
    [
        # The filed example's form: (3-year rate − 5-year rate) × 37, a started month counting whole.
        ("ds1", "2022-12-20", 5, ("0.00", "1480.00")),
        # No plan served in full: ($400 − $340) × 2; and one month left of the minimum of three.
        ("ds1", "2025-11-05", 3, ("340.00", "120.00")),
        # $360 × 1 month × 75%.
        ("ds3", "2023-02-05", 3, ("0.00", "270.00")),
        ("ds1", "2023-01-05", 3, ("0.00", "0.00")),
    ],
)
def test_the_lower_option_is_charged(world, product, since, years, charges):
    tariff = world.tariff("snet-fcc", COMMITTED.replace("}", ", ds3_discount_1_year: 0}"))
    assert (
        leave(world.circuit(world.account(tariff), 400, product, since, term_years=years))
        == charges
    )


def test_the_quote_for_leaving_shows_both_options_and_changes_nothing(world):
    circuit = world.circuit(world.account(), 400, since="2022-01-05", term_years=5)
    texts = [
        effect.text
        for effect in leaving.cost_of_leaving(circuit, day("03-05"))
        if "option" in effect.text
    ]
    assert (
        "= $1,500.00. The lower" in texts[0] and "× 50 months in service = $2,000.00." in texts[1]
    )
    assert waiting(circuit.account) == "0.00"


def test_charges_run_a_month_from_the_notice(world):
    circuit = world.circuit(world.account(), 400, since="2022-01-05", term_years=5)
    assert leave(circuit, notice_date=day("01-05")) == ("0.00", "1650.00")
    assert [total(world.bill(circuit.account, on), "recurring") for on in ("01-05", "02-05")] == [
        "300.00",
        "0.00",
    ]


@pytest.mark.parametrize(("product", "charge"), [("entrance-4-wire", "500.00"), ("ds3", "1100.00")])
def test_unrecovered_cost_lowers_a_minimum_except_for_a_ds3(world, product, charge):
    circuit = world.circuit(world.account(), 100, product, "2025-12-05", piu=100)
    assert leave(circuit, unrecovered=50_000)[0] == charge


def test_cuts_pass_through_rises_do_not_and_the_extension_rate_follows(world):
    rates = "".join(
        rate("channel-termination", price, "DS1", effective=on)
        for price, on in ((100, "2020-01-01"), (120, "2025-06-01"), (80, "2026-02-05"))
    )
    tariff = world.tariff(
        "snet-fcc", f"rates:{rates}{rate('channel-termination', 130, 'DS1 extension')}"
    )
    account = world.account(tariff)
    world.circuit(account, since="2025-03-05", term_years=1)
    assert [total(world.bill(account, on), "recurring") for on in ("01-05", "02-05", "03-05")] == [
        "190.00",
        "152.00",
        "260.00",
    ]
    assert account.activities.filter(text__contains="ends on Mar 5").count() == 1


def test_a_contract_price_rise_does_not_reach_a_plan(world):
    circuit = world.circuit(world.account(), 400, term_years=5)
    circuits.set_element(
        circuit=circuit,
        element=circuits.CONTRACT,
        contract_price=Decimal(500),
        start_date=day("01-05"),
        by=None,
    )
    assert total(world.bill(circuit.account, "01-05")) == "300.00"


def test_a_longer_plan_starts_on_the_next_bill_day_with_no_liability(world):
    circuit = world.circuit(world.account(), 400, term_years=3)
    with pytest.raises(Refusal, match="longer plan"):
        plans.start_plan(circuit=circuit, years=1, by=None)
    plans.start_plan(circuit=circuit, years=5, by=None)
    assert [total(world.bill(circuit.account, on)) for on in ("01-05", "02-05")] == [
        "340.00",
        "300.00",
    ]


@pytest.mark.parametrize(
    ("product", "years", "charge"), [("ds3", None, "0.00"), ("ds1", 5, "1800.00")]
)
def test_an_upgrade_waives_liability_and_a_new_ds1_replacement_does_not(
    world, product, years, charge
):
    circuit = world.circuit(world.account(), 400, since="2022-01-05", term_years=5)
    new = world.order(circuit.account, product, monthly=400, term_years=years)
    assert leave(circuit, replacement=new)[1] == charge


@pytest.fixture
def committed(world):
    """Sixty terminations in service."""
    account = world.account(world.tariff("snet-fcc", COMMITTED))
    for _ in range(30):
        world.circuit(account, 100, term_years=5)
    return lambda level: plans.start_commitment(account=account, years=3, level=level, by=None)


def test_a_shortfall_is_charged_each_month_and_liability_is_waived(world, committed):
    account = committed(80).account
    assert total(world.bill(account, "02-05"), "commitment") == "800.00"
    assert leave(account.circuits.first(), "02-06")[1] == "0.00"


@pytest.mark.parametrize(("raised_to", "charge"), [(48, "2200.00"), (49, "0.00")])
def test_an_excess_is_forgiven_if_the_level_rises_within_a_month(
    world, committed, raised_to, charge
):
    commitment = committed(40)
    world.go("02-20")
    plans.change_level(commitment=commitment, level=raised_to, by=None)
    assert total(world.bill(commitment.account, "03-05"), "commitment") == charge


def test_ending_a_commitment_costs_its_whole_level_and_stops_its_reviews(world, committed):
    commitment = committed(100)
    world.jump("10-20")
    plans.end_commitment(commitment=commitment, by=None)
    assert waiting(commitment.account) == "260000.00"  # 100 × 26 × $100
    assert commitment.next_review_date is None
    with pytest.raises(Refusal, match="ended on Oct 20"):
        plans.end_commitment(commitment=commitment, by=None)


def test_discontinuing_ends_the_commitment(world, committed):
    account = committed(60).account
    world.go("02-09")
    notice = world.send(account)
    world.go("02-25")
    enforce_notice(notice=notice, action="discontinue", by=None)
    assert total(world.bill(account, "03-05"), "commitment") == "204000.00"  # 60 × 34 × $100
    assert total(world.bill(account, "04-05"), "commitment") == "0.00"


def test_the_filed_example_of_lowering_the_level(world, committed):
    commitment = committed(100)
    world.jump("10-20")
    plans.change_level(commitment=commitment, level=50, by=None)
    assert waiting(commitment.account) == "130000.00"  # 50 × 26 × $100


@pytest.mark.parametrize(
    ("ends", "amounts"), [("01-20", [-16_000, -30_000]), ("03-20", [30_000, -16_000])]
)
def test_the_quote_for_leaving_counts_only_what_was_billed(world, ends, amounts):
    circuit = world.circuit(world.account(), 300)
    world.go("02-06")
    assert [e.cents for e in leaving.cost_of_leaving(circuit, day(ends)) if e.cents] == amounts


def test_a_waived_liability_falls_due_if_the_upgrade_is_cancelled(world):
    circuit = world.circuit(world.account(), 400, since="2022-01-05", term_years=5)
    upgrade = world.order(circuit.account, "ds3", monthly=400)
    leave(circuit, replacement=upgrade)
    supplements.cancel_order(order=upgrade, by=None)
    assert waiting(circuit.account, "termination") == "1800.00"


@pytest.mark.parametrize(
    ("charge", "start", "end", "expected"),
    [
        # 10 days in service, and the 21 or 18 days that are left.
        ("rest_or_cost", "01-10", "01-20", 620),
        ("rest_or_cost", "02-10", "02-20", 560),
        ("made_up", "01-10", "01-20", 600),
        ("made_up", "02-10", "02-20", 600),
        ("made_up", "01-05", "01-20", 600),
        ("made_up", "01-20", "02-10", 600),
    ],
)
def test_all_that_a_one_month_minimum_costs(world, charge, start, end, expected):
    rule = (
        f"sections: {{minimum_periods: {{standard: {{clause: T, months: 1, charge: {charge}}}}}}}"
    )
    account = world.account(world.tariff("att-mo", rule))
    world.go(start)
    circuit = world.circuit(account, 600, since=start)
    world.go(end)
    leaving.disconnect_circuit(circuit=circuit, end_date=day(end), by=None)
    world.go("03-06")
    lines = [line for bill in account.bills.all() for line in bill.lines.all()]
    assert sum(n.cents for n in lines if n.kind != "late_charge") == expected * 100
