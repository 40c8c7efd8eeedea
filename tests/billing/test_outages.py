import io
from datetime import timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from demarc.accounts.services import circuits
from demarc.billing.importers import Outages
from demarc.billing.services import counted, outage_log
from demarc.billing.services.outages import Reckoning
from demarc.core import clock, effects
from demarc.core.errors import BadFile, Refusal
from demarc.orders.services import completion, leaving, supplements
from tests.world import day, rate, total, waiting

LEGACY = "2003-01-05"


@pytest.fixture
def make(world):
    def make(tariff, monthly=2880, product="ds1", since="2024-01-05", **fields):
        if tariff == "swbt-fcc":
            tariff = world.tariff(tariff, "borrow: {payment: snet-fcc}")
        account = world.account(tariff)
        piu = 100 * (account.tariff.jurisdiction == "interstate")
        return world.circuit(account, monthly, product, since, piu=piu, **fields)

    return make


def down(circuit, minutes, on="01-08", hour=8, others=(), **details):
    start = clock.at(day(on), hour, zone=circuit.account.tariff.time_zone)
    with clock.set_to(clock.at(day("12-31"))):
        end = start + timedelta(minutes=minutes)
        return outage_log.log_outage(
            circuits=[circuit, *others], start_at=start, end_at=end, by=None, **details
        )


def earned(circuit):
    credits = Reckoning(circuit.account, circuit.account.circuits.all()).credits
    return [credit.cents / 100 for credit in credits.get(circuit, [])]


# At $2,880 a month, a half-hour unit is $2, a day is $96, and five minutes is a third of a dollar.
@pytest.mark.parametrize(
    ("tariff", "fields", "table"),
    [
        ("att-mo", {}, {29: 0, 30: 2, 31: 4, 60: 4, 61: 6, 300: 20}),
        ("att-mo", {"product": "entrance-ds1"}, {30: 0, 31: 2, 61: 4, 121: 8}),
        ("att-mo", {"product": "frame-relay"}, {239: 0, 240: 96, 241: 192}),
        ("att-mo", {"product": "assumed-minutes"}, {1440: 0, 1441: 192}),
        ("att-mo", {"product": "directory-assistance"}, {1439: 0, 1440: 96, 1441: 192}),
        ("att-mo", {"product": "fgd-trunk", "monthly": None}, {600: 0}),
        ("att-mo", {"monthly": 1000}, {30: 0, 31: 1.39}),
        ("spectra-mo", {}, {29: 0, 30: 2, 45: 2, 45.5: 2, 46: 4, 61: 4, 240: 16}),
        ("spectra-mo", {"product": "video"}, {0.4: 0, 0.5: 0.33, 5: 0.33, 6: 0.67}),
        ("snet-fcc", {}, {29: 0, 45: 2, 45.5: 4, 239: 16, 240: 120}),
        ("snet-fcc", {"product": "ds3"}, {240: 380}),
        ("snet-fcc", {"product": "dds"}, {240: 15}),
        ("snet-fcc", {"product": "voice-grade"}, {240: 10}),
        ("snet-fcc", {"product": "telegraph"}, {240: 5}),
        ("snet-fcc", {"monthly": 100}, {240: 100}),
        ("snet-fcc", {"since": LEGACY}, {119: 8, 120: 128, 239: 136, 240: 256}),
        ("snet-fcc", {"since": LEGACY, "product": "ds3"}, {120: 1083, 240: 2166}),
        ("snet-fcc", {"since": LEGACY, "product": "audio"}, {10: 0, 11: 1}),
        ("snet-fcc", {"since": LEGACY, "product": "video"}, {60: 4, 61: 2880}),
        ("swbt-fcc", {}, {30: 0, 31: 2, 61: 4, 239: 14, 240: 120}),
        ("swbt-fcc", {"since": LEGACY}, {120: 6, 121: 1446, 400: 1446}),
        ("swbt-fcc", {"since": LEGACY, "product": "dds"}, {180: 10, 181: 1450}),
        ("swbt-fcc", {"option": "securenet"}, {2 / 60: 0, 2.1 / 60: 2880}),
        ("swbt-fcc", {"option": "stn"}, {2.5 / 60: 0, 2.6 / 60: 2880}),
        ("swbt-fcc", {"option": "relianet-other"}, {120: 6, 121: 1440}),
    ],
)
def test_boundaries_of_each_schedule(make, tariff, fields, table):
    circuit, found = make(tariff, **fields), {}
    for minutes in table:
        with effects.rolled_back():
            down(circuit, minutes)
            (found[minutes],) = earned(circuit)
    assert found == table


def test_the_diversity_charge_comes_back_after_two_hours_within_twelve(make):
    circuit = make("swbt-fcc", 1380, option="diversity")
    circuits.set_element(
        circuit=circuit,
        element="diversity",
        contract_price=Decimal(60),
        start_date=day("01-05"),
        by=None,
    )
    down(circuit, 70, hour=1)
    down(circuit, 70, hour=9)
    assert earned(circuit) == [2, 62]


def test_the_guarantee_returns_after_thirty_days(make):
    circuit = make("snet-fcc")
    for on in ("01-08", "02-06", "02-07"):
        down(circuit, 240, on)
    assert earned(circuit) == [120, 16, 120]


def test_overlapping_reports_count_once_and_time_without_access_does_not(make):
    circuit = make("att-mo")
    first = down(
        circuit,
        120,
        pauses=[(clock.at(day("01-08"), 8, 10), clock.at(day("01-08"), 8, 40), "no_access")],
    )
    second = down(circuit, 120, hour=9)
    assert earned(circuit) == [10]
    assert (
        str(first)
        in Reckoning(circuit.account, circuit.account.circuits.all()).explain(second, circuit)[2]
    )


def test_an_outage_that_earns_nothing_says_why(make):
    circuit = make("att-mo")
    with effects.listening() as heard:
        down(circuit, 120, fault="carrier")
    assert (heard[-1].cents, heard[-1].working) == (
        0,
        "The carrier's own fault or equipment (clause 2.4.4(C)).",
    )


def test_one_cause_passes_the_floor_together(world, make):
    circuit = make("att-mo", 720)
    down(circuit, 30, others=[world.circuit(circuit.account, 720)])
    assert total(world.bill(circuit.account, "02-05"), "outage_credit") == "-1.00"


def test_one_ticket_is_one_cause_though_logged_months_apart(world, make):
    first = make("att-mo", 720)
    second, unrelated = (world.circuit(first.account, 720) for _ in range(2))
    down(first, 30, ticket="T1")
    down(unrelated, 30, ticket="T2")
    assert total(world.bill(first.account, "04-05"), "outage_credit") == "0.00"
    down(second, 30, on="01-09", ticket="T1")
    assert total(world.bill(first.account, "05-05"), "outage_credit") == "-1.00"


def test_a_correction_shows_what_the_next_bill_takes_back(world, make):
    circuit = make("snet-fcc")
    outage = down(circuit, 240)
    world.bill(circuit.account, "02-05")
    with effects.listening() as heard:
        outage_log.correct_outage(
            outage=outage, end_at=outage.start_at + timedelta(hours=1), by=None
        )
    assert [effect.cents for effect in heard if effect.cents] == [-400, 12_000]
    assert total(world.bill(circuit.account, "03-05"), "outage_credit") == "116.00"


def test_each_account_is_told_of_a_withdrawal_and_of_no_other_circuit(world, make):
    first, second = make("att-mo"), make("att-mo")
    outage = down(first, 60, others=[second])
    world.go("02-06")
    with effects.listening() as heard:
        outage_log.withdraw_outage(outage=outage, reason="A slip", by=None)
    assert sum(effect.text.endswith("is withdrawn (A slip).") for effect in heard) == 2


def test_a_facility_takes_down_its_riders_on_other_accounts(world, make):
    facility, rider = make("att-mo", product="ds3"), make("att-mo", 1440)
    rider.rides = facility
    rider.save()
    down(facility, 60)
    assert (earned(facility), earned(rider)) == ([4], [2])


def test_a_leg_earns_on_its_own_price(make):
    circuit = make("att-mo")
    circuits.set_element(
        circuit=circuit,
        element="bridge",
        leg="B",
        contract_price=Decimal(1440),
        start_date=day("01-05"),
        by=None,
    )
    down(circuit, 60, leg="B")
    assert earned(circuit) == [2]


def test_surrendered_service_earns_from_the_first_minute(make):
    circuit = make("snet-fcc")
    down(circuit, 1, fault="surrendered")
    assert earned(circuit) == [2]


def test_video_by_the_day_earns_on_its_daily_price(world, make):
    circuit = make("spectra-mo", None, "daily-video")
    world.jump("01-10")
    span = {"start_at": clock.at(day("01-08"), 0), "end_at": clock.at(day("01-09"), 0)}
    counted.bill_daily_use(circuit=circuit, daily=Decimal(576), monthly=None, by=None, **span)
    down(circuit, 6)
    assert (waiting(circuit.account), earned(circuit)) == ("576.00", [4])


def test_the_filed_diverted_traffic_example(world, make):
    rates = rate("tandem-switching", "0.001", unit="minute") + rate(
        "tandem-facility", "0.0001", unit="minute-mile"
    )
    circuit = make(world.tariff("snet-fcc", f"rates:{rates}"), product="direct-ds1")
    world.circuit(circuit.account, 0, "fgd-tandem-trunk", piu=100)
    down(circuit, 240, diverted=True)
    line = world.bill(circuit.account, "02-05").lines.get(kind="outage_credit")
    # The $120 guarantee, and 5,760 × ($0.001 + 20 × $0.0001).
    assert ("5,760 diverted minutes" in line.working, line.cents) == (True, -13_728)


def test_diverted_traffic_takes_the_greater(world, make):
    circuit = make(
        world.tariff("att-mo", f"rates:{rate('tandem-switching', '0.02', unit='minute')}"),
        product="direct-ds1",
    )
    down(circuit, 90, diverted=True)
    assert earned(circuit) == [6]  # 2 units × 6.25 minutes × 24 channels × $0.02, against $4


def test_a_late_entry_and_a_withdrawal_come_out_on_the_next_bill(world, make):
    circuit = make("snet-fcc")
    later = down(circuit, 240, "01-20")
    assert total(world.bill(circuit.account, "02-05"), "outage_credit") == "-120.00"
    down(circuit, 300, "01-08")
    assert total(world.bill(circuit.account, "03-05"), "outage_credit") == "-16.00"
    outage_log.withdraw_outage(outage=later, reason="Logged twice.", by=None)
    assert [
        total(world.bill(circuit.account, on), "outage_credit") for on in ("04-05", "05-05")
    ] == ["16.00", "0.00"]


def test_bad_times(make):
    circuit = make("att-mo")
    with pytest.raises(Refusal, match="after the report"):
        down(circuit, -5)
    with pytest.raises(Refusal, match="not in service"):
        down(circuit, 60, "2023-01-01")
    with pytest.raises(Refusal, match="went forward"):
        clock.read_moment("2026-03-08 02:30")
    with pytest.raises(Refusal, match="came twice"):
        clock.read_moment("2026-11-01 01:30")


def test_trouble_tickets_import_once(world, make):
    circuit = make("att-mo")
    world.jump("03-09")
    text = f"Ticket,Circuit,Reported,Repaired\nT1,{circuit},3/8/2026 1:30 AM,2026-03-08 03:30\n"
    assert [Outages(None).run(io.BytesIO(text.encode())).added for _ in range(2)] == [1, 0]
    assert earned(circuit) == [4]  # One hour of elapsed time, across the clock change.
    with pytest.raises(BadFile, match="row 3, circuit"):
        Outages(None).run(
            io.BytesIO(f"{text}T2,nowhere,2026-03-01 01:00,2026-03-01 02:00".encode())
        )


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(st.integers(5, 31), st.integers(0, 23), st.integers(1, 9000)),
        min_size=2,
        max_size=5,
    ),
    st.randoms(),
)
def test_caps_hold_and_the_order_of_entry_does_not_matter(make, outages, dice):
    results = []
    for order in (outages, dice.sample(outages, len(outages))):
        with effects.rolled_back():
            circuit = make("snet-fcc", 150)
            for on, hour, minutes in order:
                down(circuit, minutes, f"01-{on:02}", hour)
            results.append(earned(circuit))
    assert results[0] == results[1]
    assert round(sum(results[0]), 2) <= 150


@pytest.mark.parametrize(
    ("product", "fields", "exclusion", "credit"),
    [
        ("ds3", {}, "", "-600.00"),
        ("dds", {"quantity": 2}, "", "-500.00"),
        ("voice-grade", {}, "", "0.00"),
        ("ds1", {}, "no-access", "0.00"),
        ("ds1", {"installation": 0}, "", "0.00"),
        ("ds1", {"expedite": True}, "", "0.00"),
    ],
)
def test_missed_installations(world, product, fields, exclusion, credit):
    order = world.order(world.account(), product, **{"monthly": 500, "installation": 100} | fields)
    world.jump("01-31")
    completion.complete_order(order=order, exclusion=exclusion, by=None)
    assert waiting(order.account, "installation_credit") == credit


def test_the_legacy_half_month_is_for_each_interruption(make):
    circuit = make("swbt-fcc", since=LEGACY)
    for on, hour in (("01-08", 1), ("01-08", 6), ("01-20", 1)):
        down(circuit, 150, on, hour)
    assert earned(circuit) == [1446, 0, 1434]


def test_a_carrier_that_was_ready_late_earns_no_missed_date_credit(world):
    order = world.order(world.account(), monthly=500, installation=100)
    supplements.record_not_ready(order=order, choice="cancel", by=None)
    world.jump("02-03")
    supplements.record_ready(order=order, by=None)
    completion.complete_order(order=order, by=None)
    assert waiting(order.account, "installation_credit") == "0.00"


def test_no_credit_runs_past_the_end_of_service(world, make):
    circuit = make("att-mo", 1440)
    down(circuit, 10 * 1440, "01-10", 0)
    world.jump("01-21")
    leaving.disconnect_circuit(circuit=circuit, end_date=day("01-11"), by=None)
    assert total(world.bill(circuit.account, "02-05"), "outage_credit") == "-48.00"


def test_a_new_protection_option_does_not_reach_back(world, make):
    circuit = make("swbt-fcc")
    down(circuit, 10, "01-04")
    circuit.option = "securenet"
    circuit.save()
    down(circuit, 1, "01-20")
    assert total(world.bill(circuit.account, "02-05"), "outage_credit") == "-2880.00"
    assert total(circuit.account.bills.get(date=day("01-05")), "outage_credit") == "0.00"


def test_each_booking_has_a_cap_of_its_own(world, make):
    circuit = make("spectra-mo", None, "daily-video")
    world.jump("01-20")
    for on, hours in (("01-10", 10), ("01-15", 1)):
        start = clock.at(day(on), 8)
        use = {"start_at": start, "end_at": start + timedelta(hours=hours), "hourly": Decimal(120)}
        counted.bill_daily_use(circuit=circuit, daily=None, monthly=None, by=None, **use)
    down(circuit, 120, "01-10")
    down(circuit, 30, "01-15")
    # 24 and 6 units of $120 ÷ 12.
    assert total(world.bill(circuit.account, "02-05"), "outage_credit") == "-300.00"
