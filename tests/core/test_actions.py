import re

import pytest

from demarc.accounts.models import Company, User
from demarc.billing.models import Payment


@pytest.fixture
def form(world, client):
    account = world.account(monthly=100)
    world.go("01-06")
    client.force_login(world.user("Service rep"))
    url = f"/admin/accounts/account/{account.pk}/do/pay/"
    data = {"_token": "t", "amount": "$60.00", "received_date": "2026-01-06", "method": "ach"}
    review = client.post(url, data).text
    assert "$40.00 of it stays open" in review and not Payment.objects.exists()
    return (
        account,
        url,
        data | {"_confirm": "1", "_seen": re.search(r'"_seen" value="(\w+)"', review)[1]},
    )


def test_a_form_sent_twice_acts_once(client, form):
    _, url, data = form
    client.post(url, data)
    assert "Nothing was done twice" in client.post(url, data, follow=True).text
    assert Payment.objects.count() == 1


def test_a_result_other_than_the_one_reviewed_is_shown_again(world, client, form):
    account, url, data = form
    world.pay(account, 70)
    assert "not what you saw" in client.post(url, data).text
    assert Payment.objects.count() == 1


def test_a_refusal_keeps_what_was_typed(client, form):
    _, url, data = form
    text = client.post(url, data | {"received_date": "2026-01-07", "reference": "Check 12"}).text
    assert "in the future" in text and "Check 12" in text


def test_only_an_administrator_loosens_the_controls(world, client):
    Company.objects.update(approval_above=500)
    client.force_login(world.user("Billing analyst"))
    details = dict.fromkeys(("name", "address", "remittance"), "Changed")
    details |= {"notice_grace_days": 0, "notice_least_amount": 0, "approval_above": 999_999}
    client.post("/admin/accounts/company/1/change/", details)
    assert (Company.get().name, Company.get().approval_above) == ("Changed", 500)
    client.force_login(User.objects.create_superuser("root"))
    client.post("/admin/accounts/company/1/change/", details)
    assert Company.get().approval_above == 999_999
