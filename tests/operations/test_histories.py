"""Random histories, through the real services and the real cycle."""

import random
from contextlib import suppress
from decimal import Decimal

import pytest
from django.db import transaction

from demarc.accounts.models import Company
from demarc.accounts.services import circuits
from demarc.billing.models import Charge, Entry, Item, Line
from demarc.billing.services import balances, deposits, interest, payments, recurring
from demarc.billing.services.books import check_books
from demarc.core import clock
from demarc.core.dates import DAY, add_days
from demarc.core.db import total
from demarc.core.errors import Refusal
from demarc.notices.models import Notice
from demarc.notices.services import enforcement
from demarc.operations import cycle
from demarc.orders.services.leaving import disconnect_circuit


class History:
    def __init__(self, world, seed):
        self.world, self.dice = world, random.Random(seed)
        tariff = ("snet-fcc", "att-mo", "spectra-mo")[seed % 3]
        carrier = world.carrier(established_credit=False)
        self.account = world.account(
            tariff, 700, carrier, self.dice.choice([5, 17, 31]), government=seed % 4 == 3
        )

    def any(self, rows):
        if found := list(rows.order_by("pk")):
            return self.dice.choice(found)
        raise Refusal("There is none.")

    def amount(self):
        return Decimal(self.dice.choice([100, 70_000, self.dice.randint(1, 99_999)])) / 100

    def earlier(self):
        return add_days(clock.today(), -self.dice.choice([0, 0, 3, 40]))

    def do_pay(self):
        self.world.pay(
            self.account,
            self.amount(),
            self.dice.choice([None, self.any(self.account.bills)]),
            self.earlier(),
        )

    def do_bounce(self):
        payments.return_payment(payment=self.any(self.account.payments), reason="-", by=None)

    def do_claim(self):
        self.world.claim(self.any(self.account.bills), self.amount())

    def do_decide(self):
        claim = self.any(self.account.claims.filter(status="open"))
        self.world.decide(
            claim, Decimal(self.dice.choice([0, claim.cents // 3, claim.cents])) / 100
        )

    def do_adjust(self):
        kind = self.dice.choice(["manual_charge", "manual_credit", "write_off", "refund"])
        self.world.adjust(self.account, kind, self.amount() / 4 // 1 + 1)

    def do_deposit(self):
        if held := self.account.deposits.filter(status="held").first():
            deposits.return_deposit(deposit=held, by=None)
        else:
            asked = deposits.request_deposit(account=self.account, cents=5000, by=None)
            deposits.receive_deposit(deposit=asked, cents=5000, by=None)

    def do_circuit(self):
        circuit = self.any(self.account.circuits)
        match self.dice.randrange(3):
            case 0:
                self.world.circuit(
                    self.account, self.amount(), since=max(self.earlier(), self.world.START)
                )
            case 1:
                disconnect_circuit(circuit=circuit, end_date=self.earlier(), by=None)
            case 2:
                circuits.set_element(
                    circuit=circuit,
                    element=circuits.CONTRACT,
                    contract_price=self.amount(),
                    start_date=self.earlier(),
                    by=None,
                )

    def do_notice(self):
        notice = self.any(self.account.notices.live())
        if notice.status == "drafted":
            notice = self.world.send(
                self.account, "overnight" if notice.account.tariff_id == "snet-fcc" else "certified"
            )
            assert notice.cents == self.unpaid_and_undisputed(notice) > 0
        else:
            enforcement.enforce_notice(
                notice=notice,
                action=self.dice.choice(["refuse_orders"] * 3 + ["discontinue"]),
                by=None,
            )
            assert self.unpaid_and_undisputed(notice) > 0 and notice.last_day < clock.today()

    def unpaid_and_undisputed(self, notice):
        """From the bills, what settled them and the open claims; not from what notices use."""
        owed = 0
        for row in notice.bills.all():
            bill = row.item.bill
            assert bill.due_date < clock.today()
            owed += max(
                0,
                bill.charges_cents
                - total(row.item.settled_by)
                - total(bill.claims.filter(status="open")),
            )
        return owed

    def play(self):
        moves = [getattr(self, name) for name in sorted(dir(self)) if name.startswith("do_")]
        for _ in range(70):
            with suppress(Refusal), transaction.atomic():
                self.dice.choice([*moves, self.do_notice, self.do_pay])()
            self.world.go(add_days(clock.today(), self.dice.choice([0, 0, 1, 2, 7])))


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 12))]
)
def test_the_books_balance_and_a_second_cycle_changes_nothing(world, seed):
    history = History(world, seed)
    history.play()
    account = history.account
    account.refresh_from_db()
    world.go(today := account.next_bill_date)
    world.night()
    assert check_books() == []

    def counts():
        return [model.objects.count() for model in (Entry, Line, Charge, Notice, Item)]

    before = counts()
    for step in cycle.STEPS.values():
        if account.pk in step.accounts(today):
            step.do(account=account, day=today)
    assert counts() == before

    # The bill run's shortcuts billed what working everything out again would.
    account.refresh_from_db()
    account.recheck_date = world.START - 60 * DAY
    assert [
        n
        for n in recurring.recurring_lines(account, today, account.bills.latest("date"))
        if n.cents
    ] == []
    assert (
        interest.interest_lines(account, account.items.filter(kind="bill", cents__gt=0), today)
        == []
    )

    # Writing off all that is owed brings no new monthly charge.
    Company.objects.update(approval_above=10**6)
    for deposit in account.deposits.filter(status="held"):
        deposits.return_deposit(deposit=deposit, by=None)
    if owed := sum(debt.undisputed for debt in balances.debts(account)):
        world.adjust(account, "write_off", Decimal(owed) / 100)
    account.recheck_date = world.START - 60 * DAY
    lines = recurring.recurring_lines(account, today, account.bills.latest("date"))
    assert [line for line in lines if line.cents] == []
