import io

import pytest

from demarc.billing.importers import Payments
from demarc.billing.models import Payment, Receipt
from demarc.billing.services import balances, deposits, receipts
from demarc.core.errors import Refusal
from tests.screens import act
from tests.world import day


def bai2(*details, currency="USD", off=0):
    total = sum(int(detail.split(",")[1]) for detail in details) + off
    rows = ["01,BANK,US,260106,0800,1,,,2/", "02,US,BANK,1,260106,,,2/", f"03,123,{currency}/"]
    return "\n".join(
        [
            *rows,
            *(f"16,{d}" for d in details),
            f"49,{total},2/",
            f"98,{total},1,4/",
            f"99,{total},1,{6 + len(details)}/",
        ]
    )


def nacha(cents, *addenda, code="22", off=0):
    entry = f"6{code}123456789{'555':17}{cents:010}{'':15}{'TEST TELEPHONE':24}1{'123456780000001'}"
    sums = f"0012345678{0:012}{cents + off:012}"
    rows = [
        "101 123456789 9876543212601060800A094101",
        f"5220{'TEST CARRIER':16}{'':20}1234567890CTX{'PAYMENT':16}260106",
        entry,
        *addenda,
        f"8220{1 + len(addenda):06}{sums}",
        f"9000001000001{1 + len(addenda):08}{sums}",
    ]
    return "\r\n".join(row.ljust(94) for row in rows)


def load(text):
    return receipts.import_bank_file(file=io.BytesIO(text.encode()), name="bank", by=None).counts


@pytest.fixture
def account(world):
    account = world.account(monthly=100)
    world.go("01-06")
    return account


def test_a_credit_that_names_a_bill_posts_once(account):
    text = bai2("142,10000,Z,REF1,,PAYS b0000001, THANKS A/C 12/", "451,500,Z,,,FEE/")
    assert (load(text)["posted"], load(text)["seen_before"]) == (1, 1)
    assert (Payment.objects.get().bill.number, balances.balance(account)) == ("B0000001", 0)


def test_a_return_reverses_its_payment(account):
    load(bai2(f"115,10000,Z,REF1,,{account.ban}/"))
    assert load(bai2("555,10000,Z,REF1,,NSF/"))["returned"] == 1
    assert balances.balance(account) == 10_000


def test_funds_count_from_the_day_they_are_available(world, account):
    load(bai2("115,10000,2,REF1,,B0000001/"))
    assert not Payment.objects.exists()
    world.go("01-09")
    assert Payment.objects.get().received_date == day("01-08")


def test_what_is_unsure_waits_with_a_suggestion_and_can_be_split(world, account):
    other = world.account()
    load(nacha(10_000))
    receipt = Receipt.objects.get(status="waiting")
    assert receipt.suggested_bill.number == "B0000001"
    receipts.apply_receipt(receipt=receipt, target="B0000001", cents=7000, by=None)
    with pytest.raises(Refusal, match=r"\$30.00"):
        receipts.apply_receipt(receipt=receipt, target=other.ban, cents=3001, by=None)
    receipts.apply_receipt(receipt=receipt, target=other.ban, cents=3000, by=None)
    assert (balances.balance(account), balances.balance(other), receipt.status) == (
        3000,
        -3000,
        "done",
    )
    load(nacha(10_000, "799R01123456780000001", code="21"))
    assert (balances.balance(account), balances.balance(other)) == (10_000, 0)


def test_remittance_split_across_addenda_pays_each_bill(world, account):
    world.go("02-06")
    text = "X" * 50 + "\\RMR*OI*B0000001**60.00\\RMR*OI*B0000002**15.5\\"
    load(nacha(7550, f"705{text[:80]}", f"705{text[80:]}"))
    assert list(Payment.objects.order_by("pk").values_list("bill__number", "cents")) == [
        ("B0000001", 6000),
        ("B0000002", 1550),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (bai2("142,100,Z,,,/", off=1), r"control total is \$1.01"),
        (bai2("142,100,Z,,,/", currency="GBP"), "GBP"),
        (bai2("142,100,Z,,,/").rpartition("\n")[0], "cut short"),
        (nacha(100, off=1), "credit total is 101"),
        ("date,amount\n", "neither BAI2"),
    ],
)
def test_a_bad_file_posts_nothing(account, text, message):
    with pytest.raises(Refusal, match=message):
        load(text)
    assert not Receipt.objects.exists()


def test_two_like_payments_both_post_and_neither_posts_again_in_another_column_order(account):
    first = "date,amount,ban\n" + f"2026-01-06,10.00,{account.ban}\n" * 2
    again = "BAN;Amount;Date\n" + f"{account.ban.lower()};$10;1/6/26\n" * 2
    assert [Payments(None).run(io.BytesIO(text.encode())).added for text in (first, again)] == [
        2,
        0,
    ]
    assert balances.balance(account) == 8000


@pytest.mark.parametrize(
    ("cents", "text", "waits"), [(9000, "", True), (5000, "deposit", True), (5000, "", False)]
)
def test_what_may_be_a_deposit_pays_no_bill(world, client, cents, text, waits):
    account = world.account("att-mo", monthly=100)
    world.go("01-06")
    deposit = deposits.request_deposit(account=account, cents=9000, by=None)
    load(bai2(f"165,{cents},Z,R1,,{text} {account}"))
    assert balances.balance(account) == 10_000 - cents * (not waits)
    client.force_login(world.user("Service rep"))
    url = f"/admin/billing/receipt/{Receipt.objects.get().pk}/do/deposit/"
    act(client, url, deposit=deposit.pk, amount=cents // 100)
    deposit.refresh_from_db()
    assert (deposit.held_cents, Receipt.objects.get().status) == (cents * waits, "done")
    assert world.books_agree()


@pytest.fixture
def held(world):
    """A bill and a deposit, each of $100 and each paid through the bank."""
    account = world.account("att-mo", monthly=100)
    world.go("01-06")
    load(bai2(f"165,10000,Z,ACH950,,{account}"))
    deposit = deposits.request_deposit(account=account, cents=10_000, by=None)
    load(bai2(f"175,10000,Z,CHK512,,DEPOSIT {account}"))
    receipts.apply_to_deposit(
        receipt=Receipt.objects.last(), deposit=deposit, cents=10_000, by=None
    )
    return deposit


@pytest.mark.parametrize(
    ("reference", "outcome"),
    [
        ("CHK512", (0, 0, "done")),
        ("ACH950", (10_000, 10_000, "done")),
        ("OTHER", (0, 10_000, "waiting")),
    ],
)
def test_a_return_tells_a_deposit_from_a_payment_or_waits(world, held, reference, outcome):
    load(bai2(f"555,10000,Z,{reference},,RETURNED {held.account}"))
    account = held.account
    assert (
        balances.balance(account),
        balances.deposits_held(account),
        Receipt.objects.last().status,
    ) == outcome
    assert not Receipt.objects.filter(left_cents__gt=0)
    assert world.books_agree()


def test_money_held_by_mistake_goes_back_to_the_queue(held):
    deposits.reverse_receipt(receipt=held.receipts.get(), reason="It pays a bill.", by=None)
    assert Receipt.objects.get(status="waiting").left_cents == 10_000


def test_a_return_of_money_still_in_the_queue_reverses_no_other_payment(world):
    account = world.account("att-mo", monthly=100)
    world.go("01-06")
    load(bai2(f"165,10000,Z,ACH950,,{account}"))
    deposits.request_deposit(account=account, cents=10_000, by=None)
    load(bai2(f"175,10000,Z,CHK512,,DEPOSIT {account}"))
    assert load(bai2(f"555,10000,Z,CHK512,,RETURNED {account}"))["unapplied"] == 1
    assert balances.balance(account) == 0


def test_a_check_split_between_a_bill_and_a_deposit_bounces_whole(world):
    account = world.account("att-mo", monthly=100)
    world.go("01-06")
    deposit = deposits.request_deposit(account=account, cents=9000, by=None)
    load(bai2(f"175,19000,Z,CHK512,,DEPOSIT {account}"))
    check = Receipt.objects.get()
    receipts.apply_to_deposit(receipt=check, deposit=deposit, cents=9000, by=None)
    receipts.apply_receipt(receipt=check, target=account.ban, cents=10_000, by=None)
    load(bai2("555,19000,Z,CHK512,,RETURNED"))
    receipts.apply_return(receipt=Receipt.objects.last(), payment=Payment.objects.get(), by=None)
    assert (balances.balance(account), balances.deposits_held(account)) == (10_000, 0)


def test_a_deposit_recorded_by_hand_is_not_posted_again_as_a_payment(world):
    account = world.account("att-mo", monthly=100)
    world.go("01-06")
    deposit = deposits.request_deposit(account=account, cents=9000, by=None)
    deposits.receive_deposit(deposit=deposit, cents=9000, by=None)
    assert load(bai2(f"195,9000,Z,W1,,{account}"))["unapplied"] == 1
