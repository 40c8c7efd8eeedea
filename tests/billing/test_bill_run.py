import csv
import io
from decimal import Decimal

import pytest
from django.db import DatabaseError, connection, transaction
from pypdf import PdfReader

from demarc.accounts.models import Contact
from demarc.accounts.services import circuits
from demarc.billing import documents
from demarc.billing.models import Bill, Entry, Item, Line
from demarc.billing.services import delivery, run
from demarc.billing.services.books import check_books
from demarc.core import guards, outbox
from demarc.core.models import Mail
from demarc.operations.models import Problem
from demarc.orders.services import completion
from demarc.orders.services.leaving import disconnect_circuit
from tests.world import SPECTRA, day, rate, total


def pdf_text(file):
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(file[1])).pages).split()
    )


def test_a_second_run_adds_nothing(world):
    account = world.account(monthly=1000)
    for _ in range(2):
        run.bill_account(account=account, through=day("01-05"), by=None)
    assert [bill.number for bill in Bill.objects.all()] == ["B0000001"]
    assert Entry.objects.count() == 1


def test_the_preview_is_the_bill_and_stores_nothing(world):
    account = world.account(monthly=1000)
    preview = run.propose_bill(account)
    assert not Bill.objects.exists()
    assert preview.bill.due_cents == world.bill(account, "01-05").due_cents == 100_000


def test_the_face_carries_the_balance_forward(world):
    account = world.account(monthly=1000)
    first = world.bill(account, "01-05")
    world.pay(account, 600)
    world.adjust(account, "manual_credit", 50, bill=first)
    bill = world.bill(account, "02-05")
    face = (
        bill.previous_cents,
        bill.payments_cents,
        bill.adjustments_cents,
        bill.charges_cents,
        bill.due_cents,
    )
    assert face == (100_000, -60_000, -5000, 100_000, 135_000)


def test_a_government_account_is_billed_in_arrears(world):
    account = world.account("att-mo", government=True)
    world.go("01-20")
    world.circuit(account, 300, since="01-20")
    assert [total(world.bill(account, on), "recurring") for on in ("02-05", "03-05")] == [
        "160.00",
        "300.00",
    ]


def test_trunk_ports_are_billed_in_arrears(world):
    account = world.account("spectra-mo")
    world.circuit(account, product="fgd-tandem-trunk", since="01-05", piu=0)
    assert [total(world.bill(account, on)) for on in ("01-05", "02-05")] == ["0.00", "7.89"]


def test_a_rate_that_changes_inside_a_period_is_trued_up(world):
    rates = rate("entrance-facility", 300, "DS1") + rate(
        "entrance-facility", 360, "DS1", effective="2026-01-21"
    )
    account = world.account(world.tariff("snet-fcc", f"rates:{rates}"))
    world.circuit(account, product="entrance-ds1", piu=100)
    # February: $360 in advance, and $60 × 15 ÷ 30 for January 21 to February 4.
    assert [total(world.bill(account, on)) for on in ("01-05", "02-05")] == ["300.00", "390.00"]


def test_a_revision_dated_in_the_past_corrects_each_earlier_line_once(world):
    def tariff(monthly, once):
        rates = rate("entrance-facility", monthly, "DS1") + rate(
            "entrance-installation", once, "DS1", "once"
        )
        return world.tariff("snet-fcc", f"rates:{rates}")

    account = world.account(tariff(300, 100))
    order = world.order(account, "entrance-ds1", due="01-05", short_interval_agreed=True)
    completion.complete_order(order=order, by=None)
    world.go("02-06")
    tariff(280, 90)
    march = world.bill(account, "03-05")
    assert [n.cents for n in march.lines.filter(kind__in=["recurring", "one_time"])] == [
        -2000,
        -2000,
        28_000,
        -1000,
    ]
    assert {line.revision.number for line in march.lines.all()} == {2}
    assert total(world.bill(account, "04-05"), "recurring") == "280.00"


@pytest.mark.parametrize(("fields", "assessed"), [({}, "70.00"), ({"fusf_exempt": True}, "0.00")])
def test_the_cost_assessment_falls_on_ethernet_alone(world, fields, assessed):
    account = world.account("att-mo", monthly=500, **fields)
    world.circuit(account, 1000, "switched-ethernet")
    assert total(world.bill(account, "01-05"), "assessment") == assessed


def test_shared_use(world):
    account = world.account("spectra-mo")
    circuit = world.circuit(account, 240, piu=0)
    circuits.share_circuit(
        circuit=circuit, product="entrance-ds1", channels=6, start_date=day("01-05"), by=None
    )
    # $240 × 18 ÷ 24 + $68.05 × 6 ÷ 24
    assert total(world.bill(account, "01-05")) == "197.01"


def test_a_companion_prices_the_other_share(world):
    companion = world.tariff("snet-fcc", f"rates:{rate('entrance-facility', 100, 'DS1')}")
    account = world.account("spectra-mo", companion=companion)
    world.circuit(account, product="entrance-ds1", piu=40)
    lines = world.bill(account, "01-05").lines.values_list("jurisdiction", "cents")
    assert dict(lines) == {"intrastate": 4083, "interstate": 4000}


def test_an_account_that_cannot_be_billed_is_parked_while_others_go_on(world):
    parked, other = (
        world.account(world.tariff("spectra-mo"), monthly=100),
        world.account(monthly=100),
    )
    world.go("03-08")
    parked.refresh_from_db()
    assert "deposit_interest_rate" in parked.parked_reason
    assert (parked.bills.count(), other.bills.count(), Problem.objects.first().account) == (
        2,
        3,
        parked,
    )
    world.tariff("spectra-mo", SPECTRA)
    world.go("03-09")
    assert total(parked.bills.get(date=day("03-05")), "late_charge") == "0.50"
    assert world.books_agree()


def test_a_disconnect_dated_back_over_several_bills(world):
    account = world.account(monthly=300)
    world.go("03-10")
    disconnect_circuit(circuit=account.circuits.get(), end_date=day("2025-12-26"), by=None)
    # Ten days billed before Demarc, and three whole months since.
    assert total(world.bill(account, "04-05"), "recurring") == "-1000.00"
    assert total(world.bill(account, "05-05"), "recurring") == "0.00"


@pytest.mark.parametrize("ended", ["01-05", "01-20"])
def test_a_month_credited_in_full_is_not_credited_again(world, ended):
    account = world.account(monthly=300)
    world.adjust(account, "manual_credit", 300, bill=world.bill(account, "01-05"))
    world.go("01-25")
    disconnect_circuit(circuit=account.circuits.get(), end_date=day(ended), by=None)
    assert [world.bill(account, on).due_cents for on in ("02-05", "03-05")] == [0, 0]


def test_three_lines_of_half_a_cent_total_the_same_everywhere(world, client):
    account = world.account()
    for _ in range(3):
        world.circuit(account, "5.005")
    bill = world.bill(account, "01-05")
    client.force_login(world.user("Auditor"))
    rows = csv.DictReader(io.StringIO(documents.bill_csv(bill)[1].decode("utf-8-sig")))
    assert sum(Decimal(row["amount"]) for row in rows) == Decimal("15.03")
    assert "$15.03" in pdf_text(documents.bill_pdf(bill))
    assert "$15.03" in client.get(f"/admin/billing/bill/{bill.pk}/view/").text
    assert Entry.objects.get().cents == 1503


def test_typed_text_stays_whole_on_page_pdf_and_mail(world, client, mailoutbox):
    name, reason = 'A&B <Tel> "Ñ"', "\n".join(f"=line {n} <b>" for n in range(120))
    account = world.account(carrier=world.carrier(name))
    Contact.objects.create(
        carrier=account.carrier, role="billing", name="Payables", email="ap@example.com"
    )
    from demarc.billing.services.adjustments import adjust

    adjust(account=account, kind="manual_charge", cents=100, reason=reason, by=None)
    bill = world.bill(account, "01-05")
    outbox.send_waiting()
    client.force_login(world.user("Auditor"))
    text = pdf_text(documents.bill_pdf(bill))
    assert name in text and all(f"=line {n} <b>" in text for n in range(120))
    assert (
        "A&amp;B &lt;Tel&gt; &quot;Ñ&quot;"
        in client.get(f"/admin/billing/bill/{bill.pk}/view/").text
    )
    assert name in mailoutbox[0].body
    assert b"\"'=line 0" in documents.bill_csv(bill)[1]


def test_a_bill_counts_as_sent_only_once_its_mail_has_gone(world, settings):
    account = world.account(monthly=10)
    Contact.objects.create(
        carrier=account.carrier, role="billing", name="Payables", email="ap@example.com"
    )
    bill = world.bill(account, "01-05")
    assert Mail.objects.get().attachment_name == "bill-B0000001.pdf"
    assert delivery.sent_date(bill, "America/New_York") is None
    world.go("01-08")
    outbox.send_waiting()
    assert delivery.sent_date(bill, "America/New_York") == day("01-08")


@pytest.mark.parametrize(
    "edit",
    [
        lambda: Bill.objects.update(due_cents=0),
        lambda: Line.objects.update(cents=0),
        lambda: Line.objects.all()._raw_delete("default"),
        lambda: Line(**Line.objects.values().get() | {"id": None}).save(),
        lambda: Entry.objects.update(cents=1),
        lambda: Entry.objects.all().delete(),
    ],
)
def test_the_database_refuses_to_change_the_books(world, edit):
    world.bill(world.account(monthly=10), "01-05")
    with pytest.raises(DatabaseError, match="never changes"), transaction.atomic():
        edit()


def test_check_books_finds_what_was_tampered_with(world):
    world.bill(world.account(monthly=10), "01-05")
    connection.check_constraints()
    guards.remove()
    Line.objects.update(cents=999)
    Item.objects.update(open_cents=1)
    faults = "\n".join(check_books())
    assert all(
        text in faults
        for text in ("guard", "its lines make $9.99", "open items make $0.01", "its history")
    )
