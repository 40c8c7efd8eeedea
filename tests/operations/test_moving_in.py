"""A company with a tariff of its own goes from an empty install to a closed month, by its screens."""

import io

import pytest

from demarc.accounts.models import Account, Company
from demarc.billing.models import Bill, Close
from demarc.billing.services import balances
from demarc.core.errors import BadFile
from demarc.operations.moving_in import IMPORTERS
from demarc.operations.reports import revenue
from demarc.tariffs import files
from demarc.tariffs.models import Proposal
from tests.billing.test_bank import bai2
from tests.screens import act, upload
from tests.world import day, total

TARIFF = (files.DATA / "starter.yaml").read_text()
FILES = {
    "offices": "clli,name,state,v,h,kind,tandem\nAAAAMOXA,A,MO,5016,1430,,BBBBMOXA\nBBBBMOXA,B,MO,5038,1453,Tandem,\n",
    "carriers": "ACNA;Name;CIC\nabc;Example Telecom;288\n",
    "accounts": "ban,acna,tariff,bill day\n0042,ABC,my-tariff,5\n",
    "contacts": "acna,role,name,address\nABC,notice,Legal,1 Example St\n",
    "factors": "ban,percent\n42,30\n",
    "circuits": "ban,circuit,product,since,billed through,from office,to office\n42,DS1-1,DS1,4/5/2023,1/4/2026,AAAAMOXA,BBBBMOXA\n",
    "open-bills": 'ban,number,bill date,due date,amount,sent\n42,OLD-1107,2025-11-05,2025-12-05,"$1,000.00",2025-11-06\n',
    "deposits": "ban,amount,received\n42,500,2025-06-02\n",
}


@pytest.fixture
def analyst(world, client):
    Company.objects.all().delete()
    client.force_login(world.user("Billing analyst"))
    return client


def load_tariff(client, text):
    page = act(client, "/admin/tariffs/tariff/do/load/", file=upload(text, "mine.yaml"))
    act(client, f"/admin/tariffs/proposal/{Proposal.objects.get().pk}/do/load/")
    return page.text


def test_from_an_empty_install_to_a_closed_month(world, analyst):
    assert "From here to a first bill" in analyst.get("/admin/").text
    company = {"name": "Fifth Telephone", "address": "5 Fifth St", "remittance": "Box 5"}
    analyst.post(
        "/admin/accounts/company/add/",
        company | {"notice_grace_days": 0, "notice_least_amount": 0, "approval_above": 1000},
    )
    load_tariff(analyst, TARIFF)
    for kind, text in FILES.items():
        url = f"/admin/operations/movingin/do/{kind}/"
        assert "no faults" in act(analyst, url, file=upload(text), dry_run="on").text
        assert "0 there already" in act(analyst, url, file=upload(text)).text
        assert "0 added" in act(analyst, url, file=upload(text)).text
    account = Account.objects.get()
    assert "$310.00" in analyst.get(f"/admin/accounts/account/{account.pk}/view/preview/").text

    # 2 × $100 + 11 miles × $10; and the old bill's $1,000 × 0.000407 × 31 days.
    first = world.bill(account, "01-05")
    assert (total(first, "recurring"), total(first, "late_charge"), first.due_cents) == (
        "310.00",
        "12.62",
        132_262,
    )
    assert account.notices.get().cents == 100_000
    bank = bai2("165,100000,Z,R1,,INV OLD-1107/", "165,32262,Z,R2,,B0000001/")
    assert "2 posted" in act(analyst, "/admin/billing/receipt/do/bank/", file=upload(bank)).text
    assert (balances.balance(account), account.notices.get().status) == (0, "withdrawn")

    world.go("02-02")
    close = {"last_date": "2026-01-31"}
    assert (
        "Give a general ledger account for: Cash"
        in act(analyst, "/admin/billing/close/do/close/", **close).text
    )
    for book, number in (
        ("cash", 1),
        ("receivable", 2),
        ("deposits", 3),
        ("opening", 4),
        ("revenue", 5),
    ):
        analyst.post("/admin/billing/ledgercode/add/", {"book": book, "number": number})
    act(analyst, "/admin/billing/close/do/close/", **close)
    assert [(row[0], row[3]) for row in Close.objects.get().journal] == [
        ("1", 132_262),
        ("3", -50_000),
        ("4", -50_000),
        ("5", -1262),
        ("5", -31_000),
    ]

    # Later facts about January fall in February.
    january = revenue.figures(day("01-01"), day("01-31"))
    assert world.pay(account, 5, received="01-20").account.entries.last().book_date == day("02-01")
    page = load_tariff(analyst, TARIFF.replace("rate: 10.00", "rate: 9.00"))
    assert "Channel mileage, DS1" in page and "-$11.00" in page
    assert total(world.bill(account, "02-05"), "recurring") == "288.00"
    assert revenue.figures(day("01-01"), day("01-31")) == january
    assert world.books_agree()


def test_every_fault_is_listed_by_row_and_column_and_nothing_is_stored(analyst):
    text = "clli,name,state,v,h\nAAAAMOXA,A,MO,1,1\nBAD,B,MO,1,1\nCCCCMOXA,,MO,far,1\n"
    page = act(analyst, "/admin/operations/movingin/do/offices/", file=upload(text)).text
    assert all(place in page for place in ("row 3, clli", "row 4, name", "row 4, v"))
    assert (
        "0 there already"
        in act(
            analyst,
            "/admin/operations/movingin/do/offices/",
            file=upload(text[:40].rpartition("\n")[0]),
        ).text
    )


def test_each_template_imports_as_it_is(world, analyst):
    load_tariff(analyst, TARIFF)
    world.jump("03-04")
    for importer in IMPORTERS:
        url = f"/admin/operations/movingin/do/{importer.kind}/"
        assert (
            "1 added" in act(analyst, url, file=upload(analyst.get(f"{url}?template").text)).text
        ), importer.kind
    assert Bill.objects.get().moved_in


@pytest.mark.parametrize(
    ("kind", "text", "places"),
    [
        ("offices", "clli,name,state,v,h\nBAD,A,Missouri,abc,1\n", ["clli", "state", "v"]),
        (
            "accounts",
            "ban,acna,tariff,bill day,first bill\n7,ABC,att-mo,5,2006-12-05\n",
            ["first_bill"],
        ),
        (
            "circuits",
            "ban,circuit,product,since,billed through\nBAN-2,C,direct-ds1,2023-04-05,\n",
            ["miles"],
        ),
    ],
)
def test_slips_that_would_be_billed_are_faults(world, kind, text, places):
    carrier = world.carrier()
    world.account("spectra-mo", carrier=carrier)
    file = io.BytesIO(text.replace("ABC", carrier.acna).encode())
    with pytest.raises(BadFile) as bad:
        next(importer for importer in IMPORTERS if importer.kind == kind)(None).run(file)
    assert len(bad.value.faults) == len(places)
    assert all(place in str(fault) for place, fault in zip(places, bad.value.faults, strict=True))
