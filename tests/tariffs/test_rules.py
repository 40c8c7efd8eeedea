from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from demarc.tariffs import files
from demarc.tariffs.rules import mileage
from demarc.tariffs.rules.jurisdiction import arbitration_payer
from demarc.tariffs.rules.payment import Overdue
from tests.world import day


def terms(tariff, on="01-05"):
    return files.build(files.shipped(tariff)).on(day(on))


def test_the_holidays_of_2026_are_the_filed_nine():
    calendar = terms("snet-fcc").calendar
    days = (
        date.fromordinal(n) for n in range(day("01-01").toordinal(), day("12-31").toordinal() + 1)
    )
    expected = "01-01 02-16 05-25 07-03 09-07 10-12 11-10 11-26 12-25"
    assert [d for d in days if calendar.is_holiday(d)] == [day(text) for text in expected.split()]


def test_new_years_day_on_a_saturday_is_observed_in_the_year_before():
    assert terms("att-mo").calendar.is_holiday(day("2027-12-31"))


@pytest.mark.parametrize(
    ("tariff", "billed", "following", "due"),
    [
        ("att-mo", "01-08", "02-08", "02-07"),
        ("att-mo", "02-05", "03-05", "03-05"),
        ("snet-fcc", "01-14", "02-14", "02-17"),
        ("spectra-mo", "01-14", "02-14", "02-13"),
        ("spectra-mo", "01-15", "02-15", "02-17"),
        ("spectra-mo", "01-16", "02-16", "02-17"),
        ("spectra-mo", "06-04", "07-04", "07-02"),
    ],
)
def test_due_dates(tariff, billed, following, due):
    rules = terms(tariff)
    assert rules.pay.due.date_for(day(billed), day(following), rules.calendar) == day(due)


def test_whole_months_round_the_days_up():
    rules = terms("att-mo")
    rule = rules.pay.late_charge.model_copy(update={"whole_months": True})
    # $1,000 × (1.00059^30 − 1) = $17.852
    assert rule.on([Overdue(100_000, day("02-04"), day("02-05"))], rules).cents == 1785


@pytest.mark.parametrize(
    ("hours", "cents"), [(1, 10_000), (25, 20_000), (24 * 20, 120_000), (24 * 33, 132_000)]
)
def test_daily_rates(hours, cents):
    rule = terms("snet-fcc").pay.daily_rates
    assert (
        rule.charge(seconds=hours * 3600, daily=Decimal(100), monthly=Decimal(1200)).cents == cents
    )


@pytest.mark.parametrize(
    ("z", "miles"), [((5038, 1453), 11), ((5016, 1430), 0), ((5046, 1440), 10), ((5017, 1430), 1)]
)
def test_miles(z, miles):
    assert mileage.miles((5016, 1430), z) == miles


def test_filed_pvu_examples():
    rule, carrier, company = terms("att-mo").jurisdiction.voip, Fraction(40, 100), Fraction(10, 100)
    measured = rule.model_copy(update={"company_calls_measured": True})
    assert rule.share(carrier, company, usage=True) == Fraction(46, 100)
    assert measured.share(carrier, company, usage=True) == Fraction(36, 100)
    assert measured.share(carrier, company, usage=False) == Fraction(46, 100)


@pytest.mark.parametrize(
    ("level", "count", "variance"),
    [(1000, 795, -5), (1000, 800, 0), (500, 650, 30), (500, 620, 0), (525, 650, 0)],
)
def test_filed_commitment_examples(level, count, variance):
    assert (
        terms("snet-fcc").term_plans.commitment.variance(level=level, in_service=count) == variance
    )


@pytest.mark.parametrize(
    ("result", "payer"),
    [(40, "carrier"), (60, "company"), (50, "both"), (30, "carrier"), (70, "company")],
)
def test_who_pays_for_arbitration(result, payer):
    assert arbitration_payer(company=40, carrier=60, result=result) == payer


@pytest.mark.parametrize(
    ("on", "rate"), [("2014-06-30", "0.003393"), ("2014-07-01", "0.002312"), ("2017-07-01", "0")]
)
def test_the_later_issue_of_a_sheet_stands(on, rate):
    assert terms("spectra-mo", on).rate("end-office-switching", "FGC/FGD terminating")[
        0
    ] == Decimal(rate)


def test_a_withdrawn_rate_is_no_rate():
    assert terms("spectra-mo").find_rate("end-office-switching", "FGA/FGB originating") is None
