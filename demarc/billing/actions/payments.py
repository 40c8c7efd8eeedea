from collections.abc import Iterable
from typing import Any

from django import forms

from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Account
from demarc.billing import pages
from demarc.billing.models import Bill, Payment
from demarc.billing.services import payments
from demarc.core import words
from demarc.core.blocks import Block
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, DayField, ProseField, RecordField


def offer_bills(form: Action[Any], account: Account) -> None:
    def label(bill: Bill) -> str:
        return f"{bill} · {words.day(bill.date)} · {dollars(bill.item.open_cents)} open"

    form.offer("bill", account.bills.select_related("item").order_by("-date"), label)


class RecordPayment(AccountAction):
    slug, label, permission = "pay", "Record a payment", "billing.record_payment"
    calls = payments.record_payment, "account"
    previews = prominent = True
    amount = CentsField()
    received_date = DayField(label="Funds available on", help_text="It may be an earlier day.")
    bill = RecordField(required=False, empty_label="The oldest open bill")
    method = forms.ChoiceField(choices=Payment.Method.choices, initial="ach")
    reference = forms.CharField(max_length=100, required=False, help_text="Check or trace number.")
    advance = forms.BooleanField(required=False, label="An advance payment for unusual investment")

    def prepare(self) -> None:
        offer_bills(self, self.subject)
        self.start_with(received_date=self.subject.today)
        payment = self.subject.terms().payment
        if not (payment and payment.advance_payment):
            self.drop("advance")

    def background(self) -> Iterable[Block]:
        yield pages.open_bills_table(self.subject)


class _OnPayment(Action[Payment]):
    previews = True

    @classmethod
    def applies(cls, subject: Payment) -> bool:
        return subject.returned_date is None


class ReturnPayment(_OnPayment):
    slug, label, permission = "return", "Mark as returned", "billing.return_payment"
    calls = payments.return_payment, "payment"
    intro = (
        "For a payment that bounced, or was entered by mistake. It counts as if it had never come."
    )
    grave = True
    reason = ProseField()


class RedirectPayment(_OnPayment):
    slug, label, permission = "apply", "Apply to another bill", "billing.record_payment"
    bill = RecordField(required=False, empty_label="The oldest open bill")

    def prepare(self) -> None:
        offer_bills(self, self.subject.account)

    def perform(self) -> None:
        payments.redirect_payment(payment=self.subject, by=self.user, **self.cleaned_data)
