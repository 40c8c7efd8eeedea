import math
import time
from typing import Any

from django.db import connection, transaction
from django.test import Client, override_settings
from django.test.utils import CaptureQueriesContext

from demarc.accounts.models import Account, User
from demarc.accounts.services.people import make_token
from demarc.billing import documents
from demarc.billing.models import Bill, Line
from demarc.core import clock
from demarc.core.dates import add_days, add_months
from demarc.core.errors import Refusal
from demarc.core.ui.admin import admin_url
from demarc.operations.benchmarks.bill_run import bill_and_pay, night
from demarc.operations.benchmarks.seeding import FIRST_BILL, seed
from demarc.orders.services.intake import take_order

METHOD = """\
Accounts of 100 circuits are billed for ten months, and one account has 10,000 circuits. The last
two months are unpaid, so every account has a notice to send; a tenth have an order. Each page is
asked for 40 times through Django's whole stack, without a network, after one request to warm it.
`pdf_seconds` is the 10,000-line bill."""

_MONTHS, _CIRCUITS, _BIG, _REQUESTS = 10, 100, 100, 40


def _stage(lines: int) -> Account:
    count = max(lines // _MONTHS // _CIRCUITS, 2)
    with transaction.atomic():
        seed(count, _CIRCUITS)
        big, *merged = Account.objects.order_by("pk")[: min(_BIG, count // 2 + 1)]
        for account in merged:
            account.circuits.update(account=big)
            account.delete()
    bill_and_pay(_MONTHS - 2)
    for month in (_MONTHS - 2, _MONTHS - 1):
        night(add_months(FIRST_BILL, month))
    return big


def run(*, lines: int) -> dict[str, Any]:
    big = _stage(lines)
    today = add_days(add_months(FIRST_BILL, _MONTHS - 1), 6)
    night(today)
    with (
        clock.set_to(clock.at(today)),
        override_settings(ALLOWED_HOSTS=["*"], SECURE_SSL_REDIRECT=False),
    ):
        with transaction.atomic():
            for n, account in enumerate(Account.objects.all()[::10]):
                take_order(
                    account=account,
                    pon=f"PON-{n}",
                    product="entrance-ds1",
                    piu=0,
                    service_date=add_days(today, 30),
                    by=None,
                )
        bill = big.bills.latest("date")
        started = time.perf_counter()
        timings = {name: _time(client, url) for name, client, url in _requests(big, bill)}
        seconds = time.perf_counter() - started
        documents.bill_pdf(bill)
    return {
        "seconds": round(seconds, 2),
        "slowest_p95_ms": max(timing["p95_ms"] for timing in timings.values()),
        "pdf_seconds": round(time.perf_counter() - started - seconds, 1),
        "lines": Line.objects.count(),
        "pages": timings,
    }


def _requests(big: Account, bill: Bill) -> list[tuple[str, Client, str]]:
    admin = User.objects.create(username="staff", is_staff=True, is_superuser=True)
    user = User.objects.create(username="carrier", carrier=big.carrier, portal_role="manager")
    staff, carrier = (
        Client(headers={"Authorization": f"Token {make_token(name='-', by=u)}"})
        for u in (admin, user)
    )
    staff.force_login(admin)
    carrier.force_login(user)
    return [
        ("home", staff, "/admin/"),
        ("account", staff, admin_url(big)),
        ("notice queue", staff, "/admin/notices/notice/?queue=drafted"),
        ("order queue", staff, "/admin/orders/order/?queue=received"),
        ("past-due bills", staff, "/admin/billing/bill/?queue=late"),
        ("search", staff, "/admin/find/?q=0009999"),
        ("bill, page 50", staff, admin_url(bill, page=50)),
        ("portal home", carrier, "/portal/"),
        ("portal bill", carrier, f"/portal/bills/{bill.pk}/"),
        ("API bills", staff, "/api/v1/bills/"),
        ("API circuits", carrier, "/api/v1/circuits/"),
        ("API lines", carrier, "/api/v1/lines/"),
        ("API lines of a bill", carrier, f"/api/v1/lines/?bill={bill.pk}"),
    ]


def _time(client: Client, url: str) -> dict[str, Any]:
    with CaptureQueriesContext(connection) as queries:
        if (status := client.get(url).status_code) not in (200, 302):
            raise Refusal(f"{url} answered {status}.")
        count = len(queries)
    times = []
    for _ in range(_REQUESTS):
        started = time.perf_counter()
        client.get(url)
        times.append(time.perf_counter() - started)
    return {
        "p95_ms": round(sorted(times)[math.ceil(0.95 * _REQUESTS) - 1] * 1000, 1),
        "queries": count,
    }
