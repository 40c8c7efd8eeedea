import re
from pathlib import Path

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from django.test import Client
from hypothesis import Phase, given, settings
from schemathesis.checks import not_a_server_error

from demarc.accounts.models import Account, User
from demarc.accounts.services.people import make_token
from demarc.billing.models import Bill, Payment
from demarc.config.api import RESOURCES
from demarc.orders.models import Order

pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.usefixtures("in_demo")]


def token_of(username):
    return {
        "Authorization": f"Token {make_token(name='test', by=User.objects.get(username=username))}"
    }


def post(username, path, body, key="k1"):
    return Client(headers=token_of(username)).post(
        f"/api/v1/{path}", body, "application/json", headers={"Idempotency-Key": key}
    )


def test_a_repeat_gets_the_first_answer_and_does_nothing_twice():
    path, before = f"accounts/{Account.objects.first().pk}/pay/", Payment.objects.count()
    first, again, other = (
        post("rep", path, {"amount": amount}) for amount in ("12.50", "12.50", "13.00")
    )
    assert (first.status_code, again.json(), other.status_code) == (200, first.json(), 409)
    assert Payment.objects.count() == before + 1
    assert (
        post("rep", path, {"amount": "1.00"}, key="").json()["errors"][0]["field"]
        == "Idempotency-Key"
    )
    assert post("rep", path, {"amount": 12.5}, key="k2").json()["errors"][0]["field"] == "amount"


def test_a_preview_prices_a_change_and_a_refusal_names_its_clause():
    order = Order.objects.get(pon="PLC-3003")
    preview = post("rep", f"orders/{order.pk}/date/?preview=true", {"to": "2027-01-08"}).json()
    # $64.95, of which 80% is intrastate.
    assert [effect["amount"] for effect in preview["effects"] if effect["amount"]] == ["51.96"]
    assert Order.objects.get(pk=order.pk).version == order.version
    refused = post("rep", f"orders/{order.pk}/quantity/", {"quantity": 9})
    assert (refused.status_code, refused.json()["errors"][0]["clause"]) == (422, "3.2.2")


def test_a_carrier_cannot_set_its_own_price():
    body = {"pon": "X", "product": "entrance-ds1", "service_date": "2027-02-01", "monthly": "0.01"}
    response = post(
        "carrier", f"accounts/{Account.objects.get(carrier__acna='BLU').pk}/order/", body
    )
    assert (response.status_code, response.json()["errors"][0]["field"]) == (400, "monthly")


def test_a_new_tokens_secret_is_given_once_and_revoking_ends_it():
    made, again = (post("carrier", "tokens/make/", {"name": "robot"}).json() for _ in range(2))
    robot = Client(headers={"Authorization": f"Token {made['secret']}"})
    (token,) = robot.get("/api/v1/tokens/?name=robot").json()["results"]
    assert again["secret"] is None
    assert [
        post("carrier", f"tokens/{token['id']}/revoke/", {}, "k2").status_code for _ in range(2)
    ] == [200, 200]
    assert robot.get("/api/v1/bills/").status_code == 401


def test_pages_neither_skip_nor_repeat():
    client, url, seen = Client(headers=token_of("rep")), "/api/v1/bills/?limit=7", []
    while url:
        page = client.get(url).json()
        seen, url = seen + [bill["id"] for bill in page["results"]], page["next"]
    assert seen == sorted(
        User.objects.get(username="rep").visible(Bill).values_list("pk", flat=True)
    )


def test_a_mistaken_parameter_is_refused_and_a_file_comes_as_its_own_type():
    client, account = Client(headers=token_of("carrier")), Account.objects.get(carrier__acna="BLU")
    bill, statement = account.bills.last().pk, f"accounts/{account.pk}/statement/"
    for query, field in (
        ("bills/?date_gte=2026-01-01", "date_gte"),
        (f"{statement}?last=2026-11-31", "last"),
        (f"{statement}?first=2026-11-02&last=2026-11-01", "last"),
        (f"{statement}?as=json", "as"),
        (f"bills/{bill}/calls/", "line"),
    ):
        assert client.get(f"/api/v1/{query}").json()["errors"][0]["field"] == field
    pdf = client.get(f"/api/v1/bills/{bill}/pdf/", headers={"Accept": "application/pdf"})
    assert pdf["Content-Type"] == "application/pdf"


def test_open_bills_and_product_codes_can_be_found():
    client, account = Client(headers=token_of("carrier")), Account.objects.get(carrier__acna="BLU")
    owing, settled = (
        {
            bill["open"] != "0.00"
            for bill in client.get(f"/api/v1/bills/?is_open={v}").json()["results"]
        }
        for v in ("true", "false")
    )
    assert (owing, settled) == ({True}, {False})
    products = client.get(f"/api/v1/accounts/{account.pk}/products/").json()
    assert "entrance-ds1" in [product["code"] for product in products]
    body = {"pon": "X", "product": "nope", "service_date": "2027-02-01"}
    assert "entrance-ds1" in post("carrier", f"accounts/{account.pk}/order/", body).text


def test_the_throttle(monkeypatch):
    monkeypatch.setattr(
        "rest_framework.throttling.UserRateThrottle.THROTTLE_RATES", {"user": "2/min"}
    )
    client = Client(headers=token_of("carrier"))
    assert [client.get("/api/v1/bills/").status_code for _ in range(3)] == [200, 200, 429]


def test_the_examples_in_the_docs_run():
    client = Client(headers=token_of("carrier"))
    text = (Path(__file__).parents[2] / "docs" / "api.md").read_text().replace("\\\n", " ")
    examples = re.findall(r"^curl .*", text, flags=re.M)
    account = Account.objects.get(carrier__acna="BLU")
    ids = {"$API": "/api/v1", "$ACCOUNT": account.pk, "$BILL": account.bills.last().pk}
    for example in examples:
        url = re.sub(
            r"\$[A-Z]+", lambda name: str(ids[name[0]]), re.search(r'"(\$API[^"]*)"', example)[1]
        )
        if body := re.search(r"--json '(.*?)'", example):
            key = re.search(r"Idempotency-Key: ([\w-]+)", example)
            response = client.post(
                url, body[1], "application/json", headers={"Idempotency-Key": key[1]} if key else {}
            )
        else:
            response = client.get(url)
        assert response.status_code == 200, (example, response.content)
    assert len(examples) >= 5


def test_schemathesis_finds_no_server_error(monkeypatch):
    monkeypatch.setattr("rest_framework.throttling.UserRateThrottle.allow_request", lambda *_: True)
    for signal in (signals.request_started, signals.request_finished):
        monkeypatch.setattr(
            signal,
            "receivers",
            [r for r in signal.receivers if r[1]() is not close_old_connections],
        )
        signal.sender_receivers_cache.clear()
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", get_wsgi_application())
    headers, admin, operations = token_of("admin"), User.objects.get(username="admin"), 0
    for result in schema.get_all_operations():
        operation, operations = result.ok(), operations + 1
        real = admin.visible(RESOURCES[operation.path.split("/")[3]].queryset.model).last()

        @settings(max_examples=4, phases=[Phase.generate])
        @given(operation.as_strategy())
        def call(case):
            if "id" in case.path_parameters and real:  # noqa: B023
                case.path_parameters["id"] = real.pk  # noqa: B023
            with transaction.atomic():
                case.validate_response(case.call(headers=headers), checks=[not_a_server_error])
                transaction.set_rollback(True)

        call()
    assert operations > 100
