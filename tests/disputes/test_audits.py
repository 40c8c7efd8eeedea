import pytest

from demarc.core.errors import Refusal
from demarc.disputes.services import audits
from demarc.usage.models import CallFile
from demarc.usage.services.factors import Factors
from demarc.usage.services.files import back_out
from demarc.usage.services.reports import report_factor
from tests.screens import act
from tests.world import day, rate, total, waiting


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


@pytest.mark.parametrize(("result", "left"), [(70, "0.00"), (68, "40.00"), (67, "560.00")])
def test_the_audits_cost_stands_only_if_arbitration_leaves_three_points(audit, result, left):
    audits.decide_audit(audit=audit, audited=55, cost=50_000, by=None)
    audits.contest_audit(audit=audit, reason="The sample was small.", by=None)
    audits.record_arbitration(audit=audit, result=result, by=None)
    assert waiting(audit.account) == left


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


def test_the_result_reaches_calls_that_wait_to_be_billed(world, audit):
    calls = (world.call("2026-02-06 10:00:00", 600_000, "T", far="") for _ in range(10))
    world.load(*calls)
    audits.decide_audit(audit=audit, audited=20, by=None)
    # 80,000 minutes at 3¢ and 20,000 at 1¢.
    assert total(world.bill(audit.account, "03-05"), "usage") == "2600.00"


def test_a_failed_audit_adjusts_past_bills_at_fifty(audit):
    audits.fail_audit(audit=audit, reason="The records were unreadable.", by=None)
    # ($0.01 − $0.03) × 100,000 × (50% − 70%)
    assert (waiting(audit.account), piu(audit, "03-05")) == ("400.00", 50)


def test_an_adjustment_goes_with_its_calls(world, audit):
    audits.decide_audit(audit=audit, audited=55, by=None)
    back_out(file=CallFile.objects.get(), reason="Another company's file.", by=None)
    assert waiting(audit.account) == "0.00"
    # 30,000 minutes at 3¢ and 70,000 at 1¢ come back.
    assert total(world.bill(audit.account, "03-05")) == "-1600.00"


def test_backing_out_shows_the_credit_first(world, audit, client):
    client.force_login(world.user("Billing analyst"))
    url = f"/admin/usage/callfile/{CallFile.objects.get().pk}/do/back-out/"
    assert "1,600.00" in client.post(url, {"_token": "once", "reason": "Wrong."}).text
    assert CallFile.objects.get().status == "done"
    act(client, url, reason="Wrong.")
    assert CallFile.objects.get().status == CallFile.Status.BACKED_OUT
