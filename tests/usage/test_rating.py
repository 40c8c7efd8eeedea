from decimal import Decimal

import pytest

from demarc.accounts.models import Account, Office
from demarc.accounts.services import circuits
from demarc.billing.services import blocking, usage
from demarc.core.errors import Refusal
from demarc.usage import pages
from demarc.usage.services import reports
from tests.world import CALL_HEADER, SPECTRA, day, rate, total, waiting


def minutes(world, account, on="02-05"):
    return world.bill(account, on).facts["minutes"]


def test_toll_free_calls_bear_a_query_and_their_own_switching_rate(world, account):
    world.load(*(world.call(far="8002001000") for _ in range(1000)))
    lines = dict(world.bill(account, "02-05").lines.values_list("element", "cents"))
    assert lines == {
        "end-office-switching": 1697,
        "interconnection": 18_883,
        "toll-free-query": 222,
    }


def test_calls_on_the_bill_date_wait_and_late_calls_go_on_the_next_bill(world, account):
    world.load(world.call("2026-02-04 23:59:59"), world.call("2026-02-05 00:00:00", 1200))
    assert minutes(world, account) == {"intrastate": 10}
    world.load(world.call("2026-01-10 10:00:00", 2400))
    assert minutes(world, account, "03-05") == {"intrastate": 60}


def test_a_report_governs_the_first_period_fifteen_business_days_on(world, account):
    world.go("01-16")
    reports.report_factor(account=account, percent=100, by=None)
    world.load(*(world.call(f"2026-{on} 10:00:00", far="") for on in ("03-04", "03-05")))
    assert [minutes(world, account, on) for on in ("03-05", "04-05")] == [
        {"intrastate": 10},
        {"interstate": 10},
    ]


def test_the_narrowest_report_wins(world, switched):
    office, account = world.office(), switched("att-mo", piu=10)
    world.office("OTHRMOXADS0")
    reports.report_factor(account=account, percent=30, office=office, by=None)
    reports.report_factor(account=account, percent=20, lata="524", by=None)
    world.load(
        world.call(seconds=6000, far=""), world.call(seconds=60_000, far="", office="OTHRMOXADS0")
    )
    assert minutes(world, account) == {"interstate": 230, "intrastate": 870}


@pytest.mark.parametrize(
    ("calls", "interstate"),
    [
        ([{"way": "T", "far": ""}], 50),
        ([{"way": "T", "far": ""}, {"far": "2122001000"}, {}, {}, {}], 125),
        ([{"far": "8002001000"}, {"far": "2122001000"}], 200),
        ([{"far": "7002001000"}], 17),
    ],
)
def test_defaults_with_no_report(world, switched, calls, interstate):
    world.office()
    account = switched("att-mo", piu=None)
    world.load(*(world.call(seconds=6000, **fields) for fields in calls))
    assert minutes(world, account)["interstate"] == interstate


def test_voip_minutes_take_interstate_rates_and_a_large_move_is_flagged(world, switched):
    world.office()
    account = switched(
        companion=world.tariff(
            "snet-fcc", f"rates:{rate('interconnection', '0.01', unit='minute')}"
        )
    )
    reports.report_factor(account=account, kind="pvu_originating", percent=20, by=None)
    assert (
        "6 points"
        in reports.report_factor(account=account, kind="pvu_originating", percent=26, by=None).flag
    )
    world.load(world.call("2026-02-10 10:00:00", 60_000))
    bill = world.bill(account, "03-05")
    assert bill.facts["minutes"] == {"intrastate": 740, "voip": 260}
    assert bill.lines.get(jurisdiction="interstate").cents == 260


@pytest.mark.parametrize(
    ("measured", "voip"),
    [("true", 10_500 + 3600), ("false", 9430)],  # 36% of the other 10,000; or 46% of all 20,500
)
def test_the_companys_own_ip_calls_are_all_voip_where_it_measures_them(
    world, switched, measured, voip
):
    world.office()
    option = f"sections:\n  jurisdiction:\n    voip: {{company_calls_measured: {measured}}}"
    rates = rate("interconnection", "0.01", unit="minute")
    own = world.tariff("att-mo", f"supplied: {{company_pvu: 10}}\n{option}\nrates:{rates}")
    account = switched(own)
    reports.report_factor(account=account, kind="pvu_originating", percent=40, by=None)
    calls = [
        (world.call(seconds=630_000), "Y"),
        (world.call(seconds=540_000), "no"),
        (world.call(seconds=60_000), ""),
        (world.call(seconds=6000, far="2122001000"), "Y"),
        (world.call(), "perhaps"),
    ]
    file = world.load(
        *(f"{call.strip()},{mark}\n" for call, mark in calls),
        header=f"{CALL_HEADER.strip()},ip_end_user\n",
    )
    assert (file.billable, file.rejected) == (4, 1)
    bill = world.bill(account, "02-05")
    assert bill.facts["minutes"] == {"voip": voip, "intrastate": 20_500 - voip, "interstate": 100}
    with usage.calls_csv(bill.lines.get(description__endswith="intrastate"))[1] as behind:
        assert behind.read().count(b",Y,") == (measured == "false")


def test_voip_on_facilities_takes_the_lower_rate(world):
    state = world.tariff(
        "att-mo", f"supplied: {{company_pvu: 10}}\nrates:{rate('entrance-facility', 200, 'DS1')}"
    )
    account = world.account(
        state,
        companion=world.tariff(
            "snet-fcc", f"rates:{rate('entrance-facility', 100, 'DS1')}", "federal"
        ),
    )
    world.circuit(account, product="entrance-ds1", piu=0)
    reports.report_factor(account=account, kind="pvu_originating", percent=40, by=None)
    assert total(world.bill(account, "01-05")) == "154.00"  # 54% of $200 + 46% of $100


@pytest.mark.parametrize(
    ("tariff", "per_mile", "fixed", "end", "miles", "percent", "amount"),
    [
        ("att-mo", "24.00", "60.00", 0, 23, 57, "344.64"),
        ("att-mo", "22.37", "54.74", 0, 23, 43, "248.61"),
        ("snet-fcc", "2.50", "35.40", 0, 23, 57, "52.95"),
        ("snet-fcc", "2.10", "42.50", 0, 23, 43, "39.04"),
        ("snet-fcc", "2.41", 0, "14.09", 20, 17, "22.28"),
        ("snet-fcc", "2.55", "42.58", 0, 20, 83, "77.67"),
    ],
)
def test_filed_meet_point_circuits(world, tariff, per_mile, fixed, end, miles, percent, amount):
    rates = rate("direct-facility", per_mile, "DS1", fixed=fixed) + rate(
        "direct-termination", end, "DS1"
    )
    account = world.account(world.tariff(tariff, f"rates:{rates}"))
    circuit = world.circuit(
        account, product="direct-ds1", miles=miles, piu=100 * (tariff == "snet-fcc")
    )
    circuits.set_meet_point(
        circuit=circuit,
        billing_percent=Decimal(percent),
        own_terminations=1,
        start_date=day("01-05"),
        by=None,
    )
    assert total(world.bill(account, "01-05")) == amount


@pytest.mark.parametrize(
    ("tariff", "count", "miles", "percent", "ours", "rates", "amounts"),
    [
        (
            "att-mo",
            9000,
            30,
            57,
            False,
            {"tandem-facility": ("0.000090", "0.000300"), "tandem-switching": ("0.000804", 0)},
            [1520],
        ),
        (
            "att-mo",
            9000,
            30,
            43,
            True,
            {"tandem-facility": ("0.000037", "0.000303"), "tandem-switching": ("0.000804", 0)},
            [724, 566],
        ),
        (
            "snet-fcc",
            8000,
            23,
            57,
            False,
            {
                "tandem-facility": ("0.000423", 0),
                "tandem-termination": ("0.0084", 0),
                "shared-multiplexing": ("0.0015", 0),
            },
            [600, 4436, 3360],
        ),
        (
            "snet-fcc",
            8000,
            23,
            43,
            True,
            {
                "tandem-facility": ("0.0002", 0),
                "tandem-termination": ("0.0092", 0),
                "shared-multiplexing": ("0.0014", 0),
            },
            [560, 1582, 3680],
        ),
    ],
)
def test_filed_meet_point_minutes(
    world, switched, tariff, count, miles, percent, ours, rates, amounts
):
    world.office(miles=miles, tandem_ours=ours, ours=not ours, billing_percent=percent)
    rows = "".join(
        rate(name, each, unit="minute", fixed=fixed) for name, (each, fixed) in rates.items()
    )
    account = switched(world.tariff(tariff, f"rates:{rows}"))
    world.load(
        world.call(
            seconds=count * 60,
            route="tandem",
            far="3142001000" if tariff == "att-mo" else "2122001000",
        )
    )
    assert [line.cents for line in world.bill(account, "02-05").lines.all()] == amounts


@pytest.mark.parametrize(("single_bill", "amount"), [(False, "4.80"), (True, "16.79")])
def test_our_own_terminations_or_the_whole_route(world, switched, single_bill, amount):
    world.office(tandem_ours=False, billing_percent=50, single_bill=single_bill)
    account = switched()
    world.load(world.call(seconds=600_000, route="tandem"))
    tandem = world.bill(account, "02-05").lines.exclude(
        element__in=["end-office-switching", "interconnection"]
    )
    assert f"{sum(line.cents for line in tandem) / 100:.2f}" == amount


def test_a_line_lists_its_calls(world, account):
    wanted = [world.call("2026-01-10 23:30:00"), world.call("2026-01-11 00:30:00")]
    world.load(
        *wanted,
        world.call(far="2122001000"),
        world.call("2026-02-05 01:00:00"),
        world.call(way="T"),
    )
    line = world.bill(account, "02-05").lines.filter(element="interconnection").get()
    listed = usage.calls_csv(line)[1].read().decode().splitlines()[1:]
    assert [row.split(",")[0] for row in listed] == [row.split(",")[0] for row in wanted]


def test_a_missing_day_and_a_missing_report_are_plain(world, account):
    world.load(*(world.call(f"2026-01-{n:02} 10:00:00") for n in (5, 6, 8)))
    assert [block.text for block in pages.gap_warning(account, day("01-05"), day("01-08"))] == [
        "No calls are loaded for Jan 7, 2026. A call file may be missing."
    ]
    world.jump("04-02")
    assert list(reports.reports_due(Account.objects.all())) == [
        (account, day("04-15"), day("01-05"))
    ]


def test_too_many_calls_without_a_number_bring_in_the_measured_share(world, switched):
    world.office()
    account = switched(
        world.tariff("att-mo", "sections: {jurisdiction: {no_calling_number: {applies: true}}}"),
        piu=90,
    )
    world.load(*(world.call(way="T", far=far) for far in ("", "2122001000", *["3142001000"] * 3)))
    world.jump("04-01")
    world.night()
    measured = account.factors.get(source="measured")
    assert (measured.percent, measured.usage_date, measured.end_date) == (
        25,
        day("04-01"),
        day("07-01"),
    )


@pytest.mark.parametrize(
    ("blocked", "ordered", "outcome"),
    [(301, None, "2.71"), (300, None, "not above 3%"), (301, day("2025-12-16"), "in time")],
)
def test_network_blocking(world, account, blocked, ordered, outcome):
    measured = {
        "office": world.office("OTHRMOXADS0"),
        "trunks": 7,
        "offered": 10_000,
        "half_percent": False,
    }
    dates = {
        "notice_date": day("2025-12-01"),
        "measured_date": day("01-04"),
        "ordered_date": ordered,
    }
    try:
        blocking.charge_blocking(account=account, blocked=blocked, by=None, **measured, **dates)
        found = waiting(account)
    except Refusal as refusal:
        found = str(refusal)
    assert outcome in found


def test_a_correction_uses_the_routing_that_was_billed(world, account):
    world.load(world.call(seconds=600_000, route="tandem"))
    world.bill(account, "02-05")
    Office.objects.filter(kind="end_office").update(v=500, ours=False)
    world.tariff("spectra-mo", SPECTRA.replace("300", "310"), "own-spectra")
    assert total(world.bill(account, "03-05"), "usage") == "0.00"


def test_only_a_switched_orders_piu_splits_calls_and_only_from_its_day(world, switched):
    world.office()
    account = switched(piu=None)
    world.circuit(account, product="fgd-trunk", piu=10)
    world.load(world.call(seconds=600_000, far="8002001000"))
    world.circuit(account, 100, since="2025-12-05", piu=90)
    world.jump("01-20")
    world.circuit(account, product="fgd-trunk", since="01-20", piu=50)
    assert world.bill(account, "02-05").facts["minutes"]["interstate"] == 1000
