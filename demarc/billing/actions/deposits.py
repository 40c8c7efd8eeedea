from collections.abc import Iterable

from django import forms

from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Account
from demarc.billing import pages
from demarc.billing.models import Deposit
from demarc.billing.services import deposits
from demarc.core import words
from demarc.core.blocks import Block, Facts, Money, Noted
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, DayField, ProseField, RecordField


class RequestDeposit(AccountAction):
    slug, label, permission = "deposit", "Request a deposit", "billing.request_deposit"
    calls = deposits.request_deposit, "account"
    previews = True
    amount = CentsField()
    estimate = CentsField(
        label="Estimate of a month's charges",
        required=False,
        help_text="Used where bills are too few.",
    )
    tracking = forms.CharField(label="Tracking number", max_length=60, required=False)

    @classmethod
    def applies(cls, subject: Account) -> bool:
        return not subject.closed_date and subject.terms().deposits is not None

    def background(self) -> Iterable[Block]:
        cap = deposits.deposit_cap(self.subject)
        yield Facts("Cap", [("At most", Noted(Money(cap.cents), cap.working))], half=False)
        yield from pages.history_blocks(self.subject)


class ReceiveDeposit(Action[Deposit]):
    slug, label, permission = "receive", "Record a receipt", "billing.record_payment"
    calls = deposits.receive_deposit, "deposit"
    statuses = [Deposit.Status.REQUESTED]
    previews = prominent = True
    amount = CentsField()
    received_date = DayField(label="Funds available on")
    reference = forms.CharField(max_length=100, required=False)

    def prepare(self) -> None:
        self.start_with(amount=self.subject.unpaid_cents, received_date=self.subject.account.today)


class ReverseReceipt(Action[Deposit]):
    slug, label, permission = "reverse", "Reverse a receipt", "billing.return_payment"
    calls = deposits.reverse_receipt, ""
    intro = "For a slip or a bounced check. The money earns no interest, and is asked for again."
    previews = True
    receipt = RecordField()
    bounced = forms.BooleanField(required=False, label="The bank took the money back")
    reason = ProseField()

    @classmethod
    def applies(cls, subject: Deposit) -> bool:
        return subject.held_cents > 0

    def prepare(self) -> None:
        standing = self.subject.receipts.filter(reversed_date=None)
        self.offer("receipt", standing, lambda r: f"{r} · {words.day(r.date)} {r.reference}")


class ReturnDeposit(Action[Deposit]):
    slug, label, permission = "return", "Return with interest", "billing.return_deposit"
    calls = deposits.return_deposit, "deposit"
    intro = "Where all service has ended, the deposit first settles what is owed."
    previews = prominent = True

    @classmethod
    def applies(cls, subject: Deposit) -> bool:
        return subject.held_cents > 0


class WithdrawRequest(Action[Deposit]):
    slug, label, permission = "withdraw", "Withdraw the request", "billing.request_deposit"
    calls = deposits.withdraw_request, "deposit"
    statuses = [Deposit.Status.REQUESTED]
    reason = ProseField()
