"""Open bills and deposits."""

from demarc.accounts.services.accounts import locked
from demarc.billing.models import Bill, Book, Deposit
from demarc.billing.services import delivery, deposits, run
from demarc.core.errors import Refusal
from demarc.core.importing import Column, Values
from demarc.core.reading import cells
from demarc.operations.moving_in.records import BAN, MovingIn, account_of, is_there


class OpenBills(MovingIn):
    kind, title = "open-bills", "Import open bills"
    columns = [
        BAN,
        Column("number", cells.text_up_to(30), "2026-02-0117", "", True, ["bill", "bill number"]),
        Column("bill_date", cells.day, "2026-02-05", "", True),
        Column("due_date", cells.day, "2026-03-05", "", True, ["due"]),
        Column(
            "amount",
            cells.cents,
            "1234.50",
            "What is still open. Negative for a credit.",
            True,
            ["open"],
        ),
        Column(
            "late_charges",
            cells.cents,
            "",
            "The part of that which is late charges, and bears none.",
        ),
        Column(
            "sent",
            cells.day,
            "2026-02-06",
            "Without it, a notice on this bill runs the longer time.",
        ),
        Column(
            "late_billed_through", cells.day, "", "Blank: the last bill day before Demarc's first."
        ),
    ]
    fields = {"cents": "amount", "posted_date": "sent"}

    def load(self, row: Values) -> bool:
        account = account_of(row)
        same = {"account": account, "date": row["bill_date"], "charges_cents": row["amount"]}
        if is_there(Bill.objects.filter(number=row["number"], moved_in=True).first(), same):
            return False
        bill = run.bring_forward(
            account=account,
            number=row["number"],
            bill_date=row["bill_date"],
            due_date=row["due_date"],
            cents=row["amount"],
            late_cents=row.get("late_charges", 0),
            accrued_through=row.get("late_billed_through"),
            by=self.by,
        )
        if "sent" in row:
            delivery.mark_posted(bill=bill, posted_date=row["sent"], by=self.by)
        return True


class Deposits(MovingIn):
    kind, title = "deposits", "Import deposits held"
    columns = [
        BAN,
        Column("amount", cells.cents, "2500.00", "", True),
        Column("received", cells.day, "2025-06-02", "Interest runs from this day.", True),
    ]
    fields = {"cents": "amount", "received_date": "received"}

    def load(self, row: Values) -> bool:
        account, cents, day = account_of(row), row["amount"], row["received"]
        with locked(account):
            if account.deposits.filter(cents=cents, requested_date=day).exists():
                return False
            if cents <= 0:
                raise Refusal("A deposit must be more than zero.", field="cents")
            account.terms().require(account.terms().deposits, "deposits")
            deposit = Deposit.objects.create(
                account=account,
                cents=cents,
                requested_date=day,
                grounds="Held before Demarc.",
                by=self.by,
            )
            deposits.receive_deposit(
                deposit=deposit, cents=cents, received_date=day, source=Book.OPENING, by=self.by
            )
        return True
