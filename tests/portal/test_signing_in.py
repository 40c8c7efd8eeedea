import re
import time

import pytest
from allauth.mfa.totp.internal import auth as totp

from demarc.accounts.models import Company, User
from demarc.accounts.services import people
from demarc.core.errors import Refusal
from demarc.core.models import Mail

PASSWORD = "a long enough phrase"


def follow_link(client):
    link = re.search(r"/accounts/password/reset/key/\S+", Mail.objects.last().body)[0]
    client.post(client.get(link)["Location"], {"password1": PASSWORD, "password2": PASSWORD})


def sign_in(client, password=PASSWORD):
    return client.post(
        "/accounts/login/", {"login": "Pat@Example.com", "password": password}, follow=True
    )


@pytest.fixture
def invited(world, client):
    people.invite_user(
        carrier=world.carrier(), email="pat@example.com", name="Pat", role="manager", by=None
    )
    follow_link(client)
    return User.objects.get(email="pat@example.com")


def test_an_invited_person_signs_in_and_staff_cannot_read_the_link(world, client, invited):
    assert sign_in(client).redirect_chain[-1][0] == "/portal/"
    client.force_login(world.user("Auditor"))
    assert "reset/key" not in client.get(f"/admin/core/mail/{Mail.objects.get().pk}/view/").text


def test_password_reset_goes_through_the_outbox(client, invited):
    invited.set_password("forgotten")
    invited.save()
    client.post("/accounts/password/reset/", {"email": invited.email})
    follow_link(client)
    assert sign_in(client).redirect_chain[-1][0] == "/portal/"


def test_wrong_passwords_are_rate_limited_and_there_is_no_sign_up(client, invited):
    for _ in range(6):
        sign_in(client, "wrong")
    assert "Too many failed" in sign_in(client).text
    assert "closed" in client.get("/accounts/signup/").text.lower()


def test_a_removed_colleague_is_out_and_staff_cannot_be_taken_over(world, client, invited):
    sign_in(client)
    people.remove_user(user=invited, by=None)
    assert client.get("/portal/").status_code == 302
    with pytest.raises(Refusal, match="cannot be invited"):
        people.invite_user(
            carrier=invited.carrier,
            email=world.user("Ops").email,
            name="-",
            role="manager",
            by=None,
        )


def test_required_mfa_holds_for_staff_and_carriers(world, client, invited):
    Company.objects.update(require_mfa=True)
    again = client.post(sign_in(client).redirect_chain[-1][0], {"password": PASSWORD}, follow=True)
    assert again.redirect_chain[-1][0] == "/accounts/2fa/totp/activate/"
    code = totp.format_hotp_value(
        totp.hotp_value(client.session[totp.SECRET_SESSION_KEY], int(time.time()) // 30)
    )
    client.post("/accounts/2fa/totp/activate/", {"code": code})
    assert client.get("/portal/").status_code == 200
    client.logout()
    assert sign_in(client).redirect_chain[-1][0] == "/accounts/2fa/authenticate/"
    client.force_login(world.user("Ops"))
    assert client.get("/admin/")["Location"] == "/accounts/2fa/totp/activate/"


def test_a_new_carriers_statement_has_only_its_own_details(world, client, invited):
    world.bill(world.account(monthly=777, carrier=world.carrier("Someone Else")), "01-05")
    account = world.account(carrier=invited.carrier)
    client.force_login(invited)
    text = client.get(f"/portal/accounts/{account.pk}/statement/").text
    assert "$0.00" in text and "777" not in text and "Someone Else" not in text


def test_an_administrator_resets_a_lost_authenticator(world, client):
    user = world.user("Ops")
    totp.TOTP.activate(user, totp.generate_totp_secret())
    client.force_login(User.objects.create(username="admin", is_staff=True, is_superuser=True))
    client.post(
        f"/admin/accounts/user/{user.pk}/change/",
        {"username": user.username, "is_active": "on", "lost_phone": "on"},
    )
    assert not user.authenticator_set.exists()
