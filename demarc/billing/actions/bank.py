from collections.abc import Iterable

from django import forms

from demarc.billing.models import Receipt
from demarc.billing.services import matching, receipts
from demarc.core import words
from demarc.core.blocks import Block, Callout, Facts, Money, Noted, Row, Table, status_badge
from demarc.core.effects import Effect, announce
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, ProseField, RecordField


def receipt_facts(receipt: Receipt) -> Facts:
    return Facts(
        "From the bank",
        [
            ("Status", Noted(status_badge(receipt), receipt.note)),
            ("Amount", Money(receipt.cents)),
            ("Unapplied", Money(receipt.left_cents)),
            ("Funds available", receipt.date),
            ("Payer", receipt.payer),
            ("Reference", receipt.reference),
            ("Text", receipt.text),
            ("Suggested", receipt.suggested_bill or receipt.suggested_account),
            ("File", receipt.file_name),
        ],
    )


class ImportBankFile(Action[None]):
    slug, label, permission = "bank", "Import a bank file", "billing.import_bank"
    intro = "A credit that names a bill or a BAN is posted. The rest wait in the queue."
    prominent = True
    file = forms.FileField(help_text="BAI2 or NACHA, up to 50 MB.")
    dry_run = forms.BooleanField(required=False, label="Only check the file")

    def perform(self) -> None:
        given = self.arguments()
        intake = receipts.import_bank_file(name=given["file"].name, by=self.user, **given)
        announce(
            Effect(f"{'Nothing is stored. An import would give: ' * given['dry_run']}{intake}")
        )


class _OnReceipt(Action[Receipt]):
    permission = "billing.record_payment"
    statuses = [Receipt.Status.WAITING]

    def background(self) -> Iterable[Block]:
        yield receipt_facts(self.subject)


class Apply(_OnReceipt):
    slug, label = "apply", "Apply"
    calls = receipts.apply_receipt, "receipt"
    intro = "To split it over bills or accounts, apply a part at a time."
    previews = prominent = True
    target = forms.CharField(label="Bill number or BAN", max_length=30)
    amount = CentsField()

    @classmethod
    def applies(cls, subject: Receipt) -> bool:
        return super().applies(subject) and subject.cents > 0

    def prepare(self) -> None:
        suggested = self.subject.suggested_bill or self.subject.suggested_account
        self.start_with(target=str(suggested or ""), amount=self.subject.left_cents)


class ApplyToDeposit(_OnReceipt):
    slug, label = "deposit", "Hold as a deposit"
    calls = receipts.apply_to_deposit, "receipt"
    needs = "a deposit that has been asked for"
    previews = prominent = True
    deposit = RecordField()
    amount = CentsField()

    @classmethod
    def applies(cls, subject: Receipt) -> bool:
        return Apply.applies(subject) and matching.awaited_deposits().exists()

    def prepare(self) -> None:
        awaited = matching.awaited_deposits().select_related("account__carrier")
        self.offer(
            "deposit",
            awaited,
            lambda d: f"{d.account.carrier.name} · {d.account} · {dollars(d.unpaid_cents)} unpaid",
        )
        likely = awaited.filter(account=self.subject.suggested_account_id or 0).first()
        self.start_with(deposit=likely, amount=self.subject.left_cents)


class Reverse(_OnReceipt):
    slug, label, permission = "reverse", "Reverse a payment", "billing.return_payment"
    calls = receipts.apply_return, "receipt"
    previews = prominent = True
    payment = RecordField()

    @classmethod
    def applies(cls, subject: Receipt) -> bool:
        return super().applies(subject) and subject.cents < 0

    def prepare(self) -> None:
        self.offer(
            "payment",
            matching.returnable(self.subject),
            lambda p: f"{p} · {p.account} · {words.day(p.received_date)}",
        )

    def background(self) -> Iterable[Block]:
        held = matching.returnable_deposits(self.subject)
        rows: list[Row] = [[r.deposit, r.deposit.account, r.date, r.reference] for r in held]
        note = (
            "For a deposit alone, reverse its receipt there and set this aside. "
            "Reversing a payment also reverses a deposit that came with it."
        )
        yield Table(
            "Deposits of this amount", ["Deposit", "Account", "Day", "Reference"], rows, note=note
        )
        if not rows and not matching.returnable(self.subject).exists():
            text = "No payment of this amount stands. Record the payment first, or set this aside."
            yield Callout(text, "warn")
        yield from super().background()


class SetAside(_OnReceipt):
    slug, label = "set-aside", "Set aside"
    calls = receipts.set_aside, "receipt"
    intro = "For money that is neither a payment nor a deposit, such as the bank's interest."
    reason = ProseField()


class Reopen(_OnReceipt):
    slug, label = "reopen", "Put back in the queue"
    calls = receipts.reopen_receipt, "receipt"
    statuses = [Receipt.Status.SET_ASIDE]
