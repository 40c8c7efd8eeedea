from collections.abc import Iterable

from django import forms

from demarc.accounts.actions import AccountAction, CircuitAction
from demarc.accounts.models import Account, Circuit
from demarc.accounts.services import accounts
from demarc.billing.models import Bill
from demarc.billing.services import counted, delivery, run
from demarc.core import words
from demarc.core.blocks import Block, Callout
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import (
    CountField,
    DayField,
    MomentField,
    PriceField,
    ProseField,
    RecordField,
)
from demarc.tariffs.rules.periods import periods
from demarc.tariffs.rules.tariff import element_name


class BillNow(AccountAction):
    slug, label, permission = "bill-now", "Issue the bill now", "billing.run_bills"
    intro = "This issues the bill that is due, without waiting for the night. It cannot be undone."
    prominent = True

    @classmethod
    def applies(cls, subject: Account) -> bool:
        return not subject.closed_date and subject.next_bill_date <= subject.today

    def background(self) -> Iterable[Block]:
        account = self.subject
        due = len(list(periods(account.next_bill_date, account.today, account.bill_day)))
        if due > 1:
            first = words.day(account.next_bill_date)
            yield Callout(f"{due} bills are due, from {first} on. All will be issued.", "warn")

    def perform(self) -> Bill:
        bill = run.bill_now(account=self.subject, by=self.user)
        delivery.mail_new_bills(self.subject)
        return bill


class CloseAccount(AccountAction):
    slug, label, permission = "close", "Close the account", "accounts.close_account"
    calls = run.close_account, "account"
    intro = "A closed account gets no more bills. It must have no service and nothing open."
    grave = True


class ReopenAccount(Action[Account]):
    slug, label, permission = "reopen", "Reopen the account", "accounts.close_account"
    calls = accounts.reopen_account, "account"
    intro = "It is billed again from its next bill day."

    @classmethod
    def applies(cls, subject: Account) -> bool:
        return subject.closed_date is not None


class ChargeFiledRate(AccountAction):
    slug, label, permission = "filed-rate", "Charge a filed rate", "billing.adjust_account"
    intro = "For what no order or call file brings, such as ANI attempts or 500 translations."
    previews = True
    rate = forms.ChoiceField()
    count = CountField(least=1, most=10**9)
    service_date = DayField(label="Day of service", help_text="That day's rate is charged.")
    switched = forms.BooleanField(
        required=False, initial=True, label="It is switched access, which the PIU splits"
    )
    reason = forms.CharField(max_length=100, help_text="The carrier reads this on the bill.")

    @classmethod
    def applies(cls, subject: Account) -> bool:
        return not subject.closed_date and bool(counted.countable_rates(subject.terms()))

    def prepare(self) -> None:
        rows = counted.countable_rates(self.subject.terms())
        self.rates = {f"{row.element}:{row.variant}": row for row in rows}
        names = (
            f"{element_name(row.element, row.variant)} ({counted.unit_of(row)})" for row in rows
        )
        self.offer("rate", list(zip(self.rates, names, strict=True)))
        self.start_with(service_date=self.subject.today)

    def perform(self) -> None:
        given = self.arguments()
        row = self.rates[given.pop("rate")]
        counted.charge_filed_rate(
            account=self.subject, element=row.element, variant=row.variant, by=self.user, **given
        )


class WithdrawCharge(AccountAction):
    slug, label, permission = "withdraw-charge", "Withdraw a charge", "billing.adjust_account"
    calls = counted.withdraw_charge, "account"
    intro = "For a slip in a charge that was entered by hand. It never reaches a bill."
    needs = "a charge that was entered by hand and is not yet billed"
    previews = True
    charge = RecordField()
    reason = ProseField()

    @classmethod
    def applies(cls, subject: Account) -> bool:
        return counted.withdrawable(subject).exists()

    def prepare(self) -> None:
        self.offer(
            "charge",
            counted.withdrawable(self.subject),
            lambda charge: f"{dollars(charge.cents)} · {charge} · {charge.working[:60]}",
        )


class MailBill(Action[Bill]):
    slug, label, permission = "mail", "Send by email", "billing.send_bill"
    calls = delivery.mail_bill, "bill"
    intro = "The PDF goes to the account's billing contacts."


class MarkPosted(Action[Bill]):
    slug, label, permission = "posted", "Mark as posted", "billing.send_bill"
    calls = delivery.mark_posted, "bill"
    intro = (
        "The day on which a bill went is evidence: it can decide whether a notice is 15 days or 30."
    )
    posted_date = DayField(label="Posted on")

    def prepare(self) -> None:
        self.start_with(posted_date=self.subject.account.today)


class BillDailyUse(CircuitAction):
    slug, label, permission = "use", "Bill a use", "billing.book_service"
    prominent = True
    start_at = MomentField(label="From")
    end_at = MomentField(label="To")
    daily = PriceField(label="Daily price", required=False, help_text="Blank: the tariff's.")
    monthly = PriceField(label="Monthly price", required=False, help_text="The cap for 30 days.")
    hourly = PriceField(label="Or an hourly price", required=False)

    @classmethod
    def applies(cls, subject: Circuit) -> bool:
        return "daily-rated" in subject.kind.names

    def prepare(self) -> None:
        self.in_zone(self.subject.account.tariff.time_zone)

    def perform(self) -> None:
        counted.bill_daily_use(circuit=self.subject, by=self.user, **self.cleaned_data)
