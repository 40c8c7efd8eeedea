"""Charges entered by hand, and withdrawing them."""

from decimal import Decimal

import pytest

from demarc.billing.services import adjustments, counted
from demarc.core import clock
from demarc.core.errors import Refusal
from tests.screens import act
from tests.world import day, total, waiting


def withdraw(account, charge):
    counted.withdraw_charge(account=account, charge=charge, reason="A slip.", by=None)


def count(account, attempts):
    counted.charge_filed_rate(
        account=account, element="ani", count=attempts, reason="December", switched=False, by=None
    )
    return account.charges.last()


def test_a_slip_is_withdrawn_from_the_screen_and_never_billed(world, client):
    account = world.account("spectra-mo")
    slip, _ = count(account, 100_000_000), count(account, 1_000_000)
    client.force_login(world.user("Billing analyst"))
    url = f"/admin/accounts/account/{account.pk}/do/withdraw-charge/"
    assert "$14,257.00" in act(client, url, charge=slip.pk, reason="Two zeros too many.").text
    count(account, 1_000_000)
    # 2 × 1,000,000 × $0.00014257
    assert total(world.bill(account, "01-05")) == "285.14"
    with pytest.raises(Refusal, match="not yet billed"):
        withdraw(account, account.charges.first())


def test_a_withdrawn_use_frees_its_time(world):
    circuit = world.circuit(world.account("spectra-mo"), None, "daily-video")
    world.jump("01-10")
    use = {"start_at": clock.at(day("01-08"), 0), "end_at": clock.at(day("01-09"), 0)}
    use |= {"circuit": circuit, "monthly": None, "by": None}
    counted.bill_daily_use(daily=Decimal(5760), **use)
    with pytest.raises(Refusal, match="use of Jan 8"):
        counted.bill_daily_use(daily=Decimal(576), **use)
    withdraw(circuit.account, circuit.account.charges.get())
    counted.bill_daily_use(daily=Decimal(576), **use)
    assert waiting(circuit.account) == "576.00"


def test_one_person_cannot_withdraw_what_two_agreed(world):
    account, asker = world.account(), world.user("Billing analyst")
    small, large = (world.adjust(account, "manual_charge", n, by=asker) for n in (10, 5000))
    adjustments.approve_adjustment(adjustment=large, by=world.user("Billing analyst"))
    first, second = account.charges.all()
    withdraw(account, first)
    with pytest.raises(Refusal, match="second person"):
        withdraw(account, second)
    small.refresh_from_db()
    assert (small.status, waiting(account)) == ("withdrawn", "5000.00")
