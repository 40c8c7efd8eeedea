"""Money in from files: posted where it is certain, and queued for a person where it is not."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import IO

from django.db import transaction

from demarc.accounts.models import Account, User
from demarc.billing.bank import Transaction, bai2, nacha
from demarc.billing.models import Bill, Deposit, DepositReceipt, Payment, Receipt
from demarc.billing.services import deposits, matching, payments
from demarc.core import clock, effects, words
from demarc.core.db import next_number
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import MOST_DOLLARS, dollars, to_cents
from demarc.core.reading import streams, tables
from demarc.tariffs.rules.calendar import Calendar

_Status = Receipt.Status


@dataclass
class Intake:
    """One file's transactions, taken one at a time in the caller's transaction."""

    name: str
    by: User | None
    counts: Counter[str] = field(
        default_factory=lambda: Counter(posted=0, returned=0, unapplied=0, seen_before=0)
    )
    _twins: Counter[str] = field(default_factory=Counter)

    def take(self, found: Transaction) -> bool:
        """Two like transactions in one file are two; in a later file they are those same two."""
        if not self._twins:
            next_number("bank-import")  # Its row lock makes imports go one at a time.
        if abs(found.cents) > to_cents(MOST_DOLLARS):
            raise Refusal(f"{dollars(found.cents)} is over the limit of a payment.", field="cents")
        parts = (
            found.into,
            found.date,
            found.cents,
            found.reference.lstrip("0"),
            found.payer,
            found.text,
        )
        identity = " ".join("|".join(map(str, parts)).upper().split())
        self._twins[identity] += 1
        fingerprint = hashlib.sha256(f"{identity}|{self._twins[identity]}".encode()).hexdigest()
        if Receipt.objects.filter(fingerprint=fingerprint).exists():
            self.counts["seen_before"] += 1
            return False
        receipt = Receipt.objects.create(
            fingerprint=fingerprint,
            file_name=self.name[-200:],
            date=Calendar().add_business_days(found.date, found.float_days),
            cents=found.cents,
            left_cents=found.cents,
            method=found.method,
            payer=found.payer[:200],
            reference=found.reference[:100],
            text=found.text[:10_000],
            by=self.by,
        )
        with effects.listening():
            _match(receipt, self.by)
        done = "returned" if receipt.cents < 0 else "posted"
        self.counts[done if receipt.status == _Status.DONE else "unapplied"] += 1
        return True

    def __str__(self) -> str:
        return (
            "; ".join(f"{count:,} {name.replace('_', ' ')}" for name, count in self.counts.items())
            + "."
        )


def import_bank_file(
    *, file: IO[bytes], name: str, by: User | None, dry_run: bool = False
) -> Intake:
    """Read BAI2 or NACHA, whichever the file is."""
    if tables.is_workbook(file):
        raise Refusal("This is a spreadsheet. Use “Import payments” for it.", field="file")
    text = streams.read_text(file, most=tables.MOST_BYTES).replace("\0", "").lstrip()
    if not (
        reader := bai2
        if text.startswith("01,")
        else nacha
        if re.match(r"1\d\d[ \d]\d{9}", text)
        else None
    ):
        raise Refusal(
            "This is neither BAI2, which starts with `01,`, nor NACHA, which starts with `101`.",
            field="file",
        )
    statement, intake = reader.read(text), Intake(name, by)
    with effects.rolled_back() if dry_run else transaction.atomic():
        for found in statement.transactions:
            intake.take(found)
    intake.counts["not_money_in"] = statement.others
    return intake


def _match(receipt: Receipt, by: User | None) -> None:
    receipt.early = receipt.date > clock.today()
    if receipt.early:
        receipt.note = f"Its funds are not available until {words.day(receipt.date)}."
    elif receipt.cents < 0:
        if held := matching.returned_deposit(receipt):
            deposits.reverse_receipt(receipt=held, reason=_why(receipt), bounced=True, by=by)
            receipt.status, receipt.left_cents = _Status.DONE, 0
            receipt.note = f"It reversed {held} of a deposit on {held.deposit.account}."
        elif original := matching.returned_payments(receipt):
            _reverse(receipt, original, by)
        else:
            receipt.note = "No one payment has this amount and reference."
    elif parts := matching.certain(receipt):
        if deposit := matching.likely_deposit(receipt, parts):
            receipt.suggested_account = deposit.account
            receipt.note = f"It may be the deposit that was asked of account {deposit.account}."
        else:
            for account, bill, cents in parts:
                _pay(receipt, account, bill, cents, by)
    else:
        receipt.suggested_account, receipt.suggested_bill, receipt.note = matching.suggestion(
            receipt
        )
    receipt.save()


def match_matured(day: date) -> None:
    for pk in Receipt.objects.filter(status=_Status.WAITING, early=True, date__lte=day).values_list(
        "pk", flat=True
    ):
        with transaction.atomic():
            if (
                receipt := Receipt.objects.select_for_update()
                .filter(pk=pk, status=_Status.WAITING, early=True)
                .first()
            ):
                _match(receipt, None)


def _pay(
    receipt: Receipt, account: Account, bill: Bill | None, cents: int, by: User | None
) -> None:
    payment = payments.record_payment(
        account=account,
        cents=cents,
        bill=bill,
        received_date=min(receipt.date, account.today),
        method=receipt.method,
        reference=receipt.reference,
        by=by,
    )
    Payment.objects.filter(pk=payment.pk).update(receipt=receipt)
    _use(receipt, cents)


def _use(receipt: Receipt, cents: int) -> None:
    receipt.left_cents -= cents
    receipt.status = _Status.WAITING if receipt.left_cents else _Status.DONE


def _why(receipt: Receipt) -> str:
    return f"The bank says “{receipt.text[:480]}”." if receipt.text else "The bank gave no reason."


def _reverse(receipt: Receipt, original: list[Payment], by: User | None) -> None:
    for payment in original:
        payments.return_payment(payment=payment, reason=_why(receipt), by=by)
    receipt.status, receipt.left_cents = _Status.DONE, 0
    receipt.note = f"It reversed {words.listed(f'{p} on {p.account}' for p in original)}."


def _lock_waiting(receipt: Receipt) -> None:
    receipt.refresh_from_db(from_queryset=Receipt.objects.select_for_update())
    if receipt.status != _Status.WAITING:
        raise Refusal(f"This is already {receipt.get_status_display().lower()}.")


@transaction.atomic
def apply_receipt(*, receipt: Receipt, target: str, cents: int, by: User | None) -> None:
    """Pay all or part of a receipt to a bill number or a BAN. The rest stays in the queue."""
    _lock_waiting(receipt)
    bill = Bill.objects.filter(number__in=[target, target.upper()]).first()
    account = bill.account if bill else Account.objects.filter(ban=target.upper()).first()
    if account is None:
        raise Refusal("No bill has that number, and no account that BAN.", field="target")
    with _applying(receipt, cents):
        _pay(receipt, account, bill, cents, by)


@transaction.atomic
def apply_to_deposit(*, receipt: Receipt, deposit: Deposit, cents: int, by: User | None) -> None:
    """Hold all or part of a receipt as a deposit, from the day that its funds were available."""
    _lock_waiting(receipt)
    with _applying(receipt, cents):
        deposits.receive_deposit(
            deposit=deposit,
            cents=cents,
            received_date=min(receipt.date, deposit.account.today),
            reference=receipt.reference,
            bank=receipt,
            by=by,
        )
        _use(receipt, cents)
        receipt.note = f"{dollars(cents)} is held as a deposit on account {deposit.account}."


@contextmanager
def _applying(receipt: Receipt, cents: int) -> Iterator[None]:
    if not 0 < cents <= receipt.left_cents:
        raise Refusal(f"{dollars(max(receipt.left_cents, 0))} of it is unapplied.", field="cents")
    if receipt.date > clock.today():
        raise Refusal(receipt.note)
    receipt.early = False
    yield
    receipt.save()
    if receipt.left_cents:
        announce(Effect(f"{dollars(receipt.left_cents)} stays unapplied."))


@transaction.atomic
def apply_return(*, receipt: Receipt, payment: Payment, by: User | None) -> None:
    _lock_waiting(receipt)
    whole = matching.whole_payment(payment)
    held = DepositReceipt.objects.filter(bank=payment.receipt_id or 0)
    split = payment.receipt if held and payment.receipt and not payment.receipt.left_cents else None
    if (split.cents if split else sum(part.cents for part in whole)) != -receipt.cents:
        raise Refusal("That payment is for another amount.", field="payment")
    for part in held.filter(reversed_date=None) if split else ():
        deposits.reverse_receipt(receipt=part, reason=_why(receipt), bounced=True, by=by)
    _reverse(receipt, whole, by)
    receipt.save()


@transaction.atomic
def set_aside(*, receipt: Receipt, reason: str, by: User | None) -> None:
    """For money that is neither a payment nor a deposit, such as the bank's interest."""
    _lock_waiting(receipt)
    receipt.status, receipt.note = _Status.SET_ASIDE, f"Set aside by {by}: {reason}"
    receipt.save()
    announce(Effect(f"{dollars(receipt.left_cents)} is set aside."))


@transaction.atomic
def reopen_receipt(*, receipt: Receipt, by: User | None) -> None:
    Receipt.objects.filter(pk=receipt.pk, status=_Status.SET_ASIDE).update(
        status=_Status.WAITING, note=""
    )
    announce(Effect("It is back in the queue."))
