import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from demarc.accounts.models import User
from demarc.accounts.services.people import make_token
from demarc.billing.services.books import check_books
from demarc.config.api import RESOURCES
from demarc.core.blocks import text_of
from demarc.notices.models import Notice
from demarc.operations import dashboard
from demarc.operations.models import Problem
from demarc.operations.reports import receivables, revenue
from demarc.orders.models import Order
from demarc.portal.sections import SECTIONS
from tests.world import day

pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.usefixtures("in_demo")]


def test_the_books_agree_and_every_queue_has_work():
    assert check_books() == []
    assert {problem.account.ban for problem in Problem.objects.all()} == {"660-PLC-0099"}
    empty = [
        q.label for _, _, queues in dashboard.WORK for q in queues if text_of(q.tile().value) == "0"
    ]
    assert empty == []
    assert set(Order.objects.values_list("status", flat=True)) == set(Order.Status.values)
    assert {notice.state for notice in Notice.objects.all()} == {*Notice.Status.values, "expired"}


@pytest.mark.parametrize("on", ["08-15", "09-11", "10-31", "12-21"])
def test_each_report_agrees_with_the_ledger(on):
    reports = (
        receivables.aging,
        receivables.deposits_held,
        receivables.disputes,
        lambda d: revenue.revenue(day("06-01"), d),
    )
    assert all(report(day(on)).note.startswith("The ledger agrees") for report in reports)


def queries(client, url):
    client.get(url)
    with CaptureQueriesContext(connection) as captured:
        assert client.get(url).status_code == 200
    return len(captured)


@pytest.mark.parametrize("name", RESOURCES)
def test_an_api_list_takes_a_fixed_number_of_queries(name):
    client = Client(
        headers={
            "Authorization": f"Token {make_token(name='-', by=User.objects.get(username='admin'))}"
        }
    )
    assert queries(client, f"/api/v1/{name}/") <= queries(client, f"/api/v1/{name}/?limit=1") <= 8


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.name)
def test_a_portal_list_takes_a_fixed_number_of_queries(client, section):
    client.force_login(User.objects.get(username="carrier"))
    assert queries(client, section.url) <= 8


def test_an_admin_list_takes_a_fixed_number_of_queries(client):
    from django.contrib import admin

    from demarc.core.ui.admin import PageAdmin, admin_url

    client.force_login(User.objects.get(username="admin"))
    lists = [
        m
        for m, page in admin.site._registry.items()
        if not isinstance(page, PageAdmin) and m.__name__ != "Company"
    ]
    assert {m.__name__: n for m in lists if (n := queries(client, admin_url(m))) > 9} == {}
