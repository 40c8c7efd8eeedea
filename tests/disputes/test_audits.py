import pytest

from demarc.core.errors import Refusal
from demarc.disputes.services import audits
from demarc.usage.services.factors import Factors
from demarc.usage.services.reports import report_factor
from tests.world import day, rate, waiting


@pytest.fixture
def audit(world):
    """100,000 unknown minutes were billed at a PIU of 70: 3¢ intrastate, 1¢ interstate."""
    state = world.tariff("att-mo", f"rates:{rate('interconnection', '0.03', unit='minute')}")
    federal = world.tariff(
        "snet-fcc", f"rates:{rate('interconnection', '0.01', unit='minute')}", "federal"
    )
    account = world.account(state, companion=federal)
    account.carrier.codes.create(kind="CIC", code="0288")
    world.office()
    report_factor(account=account, percent=70, by=None)
    world.load(*(world.call(seconds=600_000, way="T", far="") for _ in range(10)))
    world.go("02-10")
    return audits.request_audit(
        account=account, first_date=day("01-01"), last_date=day("01-31"), by=None
    )


def piu(audit, on):
    return Factors(audit.account).piu_of(None, day(on))


def test_the_result_adjusts_past_bills_and_governs_two_quarters(audit):
    audits.decide_audit(audit=audit, audited=55, cost=50_000, by=None)
    # ($0.01 − $0.03) × 100,000 × (55% − 70%) = $300, and the cost.
    assert waiting(audit.account) == "800.00"
    assert [piu(audit, on) for on in ("03-04", "03-05", "09-04", "09-05")] == [70, 55, 55, 70]


def test_the_company_pays_for_under_three_points(audit):
    audits.decide_audit(audit=audit, audited=68, cost=50_000, by=None)
    assert waiting(audit.account) == "40.00"


def test_arbitration_adjusts_again_and_halves_its_cost(audit):
    audits.decide_audit(audit=audit, audited=55, by=None)
    audits.contest_audit(audit=audit, reason="The sample was small.", by=None)
    audits.record_arbitration(audit=audit, result=60, cost=10_000, by=None)
    assert (waiting(audit.account), piu(audit, "03-05")) == ("250.00", 60)


def test_a_contest_has_fifteen_days_and_a_request_a_year(world, audit):
    audits.decide_audit(audit=audit, audited=55, by=None)
    world.jump("02-26")
    with pytest.raises(Refusal, match="Feb 25"):
        audits.contest_audit(audit=audit, reason="Late.", by=None)
    with pytest.raises(Refusal, match="once a year"):
        audits.request_audit(
            account=audit.account, first_date=day("01-01"), last_date=day("01-31"), by=None
        )


def test_missed_deadlines_set_fifty_until_mended(world, audit):
    world.go("04-06")
    assert piu(audit, "04-05") == 50
    audits.record_receipt(audit=audit, agreement=True, records=True, by=None)
    assert piu(audit, "05-05") == 70
