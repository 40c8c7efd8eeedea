"""Whose money a bank transaction is."""

import re

from django.db.models import Q, QuerySet

from demarc.accounts.models import Account, Carrier
from demarc.billing.models import Bill, Deposit, DepositReceipt, Payment, Receipt
from demarc.core.money import to_cents
from demarc.core.reading import cells
from demarc.core.reading.tables import heading_key

Part = tuple[Account, Bill | None, int]
# A bare short number, such as a year, is too likely to be there by chance.
_SHORTEST_NUMBER = 6
# How far a day typed from a check may lie from the bank's own.
_LAG_DAYS = 10


def _words(receipt: Receipt) -> set[str]:
    found = re.findall(r"[A-Za-z0-9][A-Za-z0-9-]*", receipt.text)[:2000]
    named = re.findall(r"\b(?:bill|BAN) (\S+)", receipt.text)
    likely = (
        word.rstrip("-") for word in found if len(word) >= _SHORTEST_NUMBER or not word.isdigit()
    )
    return {form for word in (*likely, *named) for form in (word, word.upper())}


def certain(receipt: Receipt) -> list[Part]:
    """The payments that the text itself calls for, or none if it leaves any doubt."""
    words = _words(receipt)
    bills = list(
        Bill.objects.filter(number__in=words).select_related("account", "item").order_by("date")
    )
    accounts = set(Account.objects.filter(ban__in=words))
    if accounts and not {bill.account for bill in bills} <= accounts:
        return []
    if len(bills) == 1:
        return [(bills[0].account, bills[0], receipt.cents)]
    if not bills:
        return [(accounts.pop(), None, receipt.cents)] if len(accounts) == 1 else []
    remitted = re.findall(
        r"RMR\*\w*\*([^*]+)\*[^*]*\*(\d{1,9}(?:\.\d\d?)?)\b", receipt.text.upper()
    )
    stated = {number: to_cents(cells.number(amount)) for number, amount in remitted}
    amounts = [
        stated.get(str(bill.number).upper(), 0) if stated else bill.item.open_cents
        for bill in bills
    ]
    if sum(amounts) != receipt.cents or min(amounts) <= 0:
        return []
    return [(bill.account, bill, cents) for bill, cents in zip(bills, amounts, strict=True)]


def awaited_deposits() -> QuerySet[Deposit]:
    return Deposit.objects.filter(status=Deposit.Status.REQUESTED).order_by("pk")


def likely_deposit(receipt: Receipt, parts: list[Part]) -> Deposit | None:
    """A deposit of the named account that this may pay, or that was already recorded by hand."""
    (account, bill, _), *_ = parts
    if bill:
        return None
    says_so = "DEPOSIT" in _words(receipt)
    for deposit in account.deposits.filter(returned_date=None).prefetch_related("receipts"):
        if deposit.unpaid_cents and (says_so or deposit.unpaid_cents == receipt.cents):
            return deposit
        for part in deposit.receipts.all():
            same = part.cents == receipt.cents and abs((part.date - receipt.date).days) <= _LAG_DAYS
            if same and not part.bank_id:
                return deposit
    return None


def suggestion(receipt: Receipt) -> tuple[Account | None, Bill | None, str]:
    """A guess by payer and amount, for a person to accept."""
    payer, text = heading_key(receipt.payer), heading_key(receipt.text)
    carriers = [
        pk
        for pk, name in Carrier.objects.values_list("pk", "name")
        if (key := heading_key(name)[:14])
        and (key in payer + text or (len(payer) > 4 and key.startswith(payer)))
    ]
    bills = Bill.objects.filter(item__open_cents=receipt.cents).select_related("account")
    fitting = list(
        (bills.filter(account__carrier__in=carriers) if carriers else bills).order_by("date")[:20]
    )
    if len({bill.account_id for bill in fitting}) == 1:
        why = "The payer and the amount fit" if carriers else "Only the amount fits"
        return fitting[0].account, fitting[0], f"{why} bill {fitting[0]}."
    accounts = list(Account.objects.filter(carrier__in=carriers, closed_date=None)[:2])
    if len(accounts) == 1:
        return accounts[0], None, "The payer's name fits, and the amount fits no open bill."
    return None, None, "Its text names no one bill or account."


def returnable(receipt: Receipt) -> QuerySet[Payment]:
    same = Q(cents=-receipt.cents) | Q(receipt__cents=-receipt.cents)
    return Payment.objects.filter(
        same, returned_date=None, received_date__lte=receipt.date
    ).select_related("account")


def whole_payment(payment: Payment) -> list[Payment]:
    """A payment, with the others that its receipt was split into."""
    return (
        list(payment.receipt.payments.filter(returned_date=None)) if payment.receipt else [payment]
    )


def returnable_deposits(receipt: Receipt) -> QuerySet[DepositReceipt]:
    return DepositReceipt.objects.filter(
        Q(cents=-receipt.cents) | Q(bank__cents=-receipt.cents),
        reversed_date=None,
        deposit__returned_date=None,
        date__lte=receipt.date,
    ).select_related("deposit__account")


def _references(receipt: Receipt) -> set[str]:
    return (_words(receipt) | {receipt.reference}) - {""}


def _names_other_money(references: set[str]) -> bool:
    """A return that quotes a known reference is for that money, wherever it has got to."""
    known = (Receipt.objects.filter(cents__gt=0), Payment.objects, DepositReceipt.objects)
    return any(rows.filter(reference__in=references).exists() for rows in known)


def returned_deposit(receipt: Receipt) -> DepositReceipt | None:
    """The one deposit receipt of a return's amount and reference, where no payment has both."""
    same = Q(reference__in=_references(receipt))
    found = list(returnable_deposits(receipt).filter(same, cents=-receipt.cents))
    return found[0] if len(found) == 1 and not returnable(receipt).filter(same) else None


def returned_payments(receipt: Receipt) -> list[Payment]:
    """What a return reverses: the one payment of its amount that it names, if no deposit fits too."""
    words, rows, deposits = _references(receipt), returnable(receipt), returnable_deposits(receipt)
    named = rows.filter(reference__in=words)
    doubt = Q(reference__in=words) | (Q() if named else Q(deposit__account__ban__in=words))
    if deposits.filter(doubt):
        return []
    if not named and not _names_other_money(words):
        named = rows.filter(Q(bill__number__in=words) | Q(account__ban__in=words))
    if len({payment.receipt_id or -payment.pk for payment in named}) != 1:
        return []
    whole = whole_payment(named[0])
    return whole if sum(payment.cents for payment in whole) == -receipt.cents else []
