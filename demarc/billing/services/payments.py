from datetime import date

from demarc.accounts.models import Account, User
from demarc.accounts.services.accounts import locked, record, reopen_account
from demarc.billing.models import Bill, Book, Item, Payment
from demarc.billing.services import ledger
from demarc.billing.services.settlement import add_item, settle
from demarc.billing.signals import payment_returned
from demarc.core import words
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars


def record_payment(
    *,
    account: Account,
    cents: int,
    by: User | None,
    received_date: date | None = None,
    bill: Bill | None = None,
    method: str = Payment.Method.ACH,
    reference: str = "",
    advance: bool = False,
) -> Payment:
    """Record money received. It counts from the day its funds were available."""
    with locked(account):
        day = received_date or account.today
        if cents <= 0:
            raise Refusal("A payment must be more than zero.", field="cents")
        if day > account.today:
            raise Refusal("A payment cannot be received in the future.", field="received_date")
        check_own_bill(account, bill)
        if (age := (account.today - day).days) > 60:
            warn(
                f"{words.day(day)} was {age:,} days ago. Late charges since then will be worked out again."
            )
        if reference and account.payments.filter(reference=reference, cents=cents).exists():
            warn(f"This account already has a payment of {dollars(cents)} marked {reference}.")
        label = f"{'Advance payment' if advance else 'Payment'} {reference}".strip()
        names = bill.item if bill else None
        item = add_item(
            account, kind=Item.Kind.PAYMENT, label=label, date=day, cents=-cents, names=names
        )
        payment = Payment.objects.create(
            account=account,
            item=item,
            bill=bill,
            cents=cents,
            received_date=day,
            method=method,
            reference=reference,
            advance=advance,
            by=by,
        )
        ledger.post(
            account,
            debit=Book.CASH,
            credit=Book.RECEIVABLE,
            cents=cents,
            day=day,
            key=f"payment:{payment.pk}",
            memo=label,
            by=by,
        )
        record(account, f"A payment of {dollars(cents)} is received on {words.day(day)}.", by)
        settle(account, day, by)
        announce_applications(item)
        return payment


def check_own_bill(account: Account, bill: Bill | None) -> None:
    if bill and bill.account_id != account.pk:
        raise Refusal(f"That bill is not on account {account}.", field="bill")


def announce_applications(credit: Item) -> None:
    credit.refresh_from_db()
    for application in credit.settles.select_related("debt"):
        left = application.debt.open_cents
        rest = f"{dollars(left)} of it stays open" if left else "it is settled"
        announce(Effect(f"{dollars(application.cents)} goes to {application.debt}; {rest}."))
    if credit.open_cents:
        announce(Effect(f"{dollars(-credit.open_cents)} stays on the account as a credit."))


def return_payment(*, payment: Payment, reason: str, by: User | None) -> None:
    """Reopen what a payment paid, as if it had never come."""
    account = payment.account
    with locked(account, payment):
        if payment.returned_date:
            raise Refusal(f"This payment was returned on {words.day(payment.returned_date)}.")
        reopen_account(account=account, by=by)
        payment.returned_date, payment.return_reason = account.today, reason
        payment.save()
        Item.objects.filter(pk=payment.item_id).update(void=True)
        ledger.post(
            account,
            debit=Book.RECEIVABLE,
            credit=Book.CASH,
            cents=payment.cents,
            day=account.today,
            key=f"payment:{payment.pk}:returned",
            memo=f"{payment.item.label}, returned",
            by=by,
        )
        paid = list(payment.item.settles.values_list("debt", flat=True))
        received = words.day(payment.received_date)
        record(account, f"The {dollars(payment.cents)} of {received} is returned: {reason}", by)
        settle(account, payment.received_date, by)
        payment_returned.send(Payment, payment=payment, by=by)
        for debt in Item.objects.filter(pk__in=paid, open_cents__gt=0).order_by("date"):
            announce(Effect(f"{debt} reopens, with {dollars(debt.open_cents)} owed."))


def redirect_payment(*, payment: Payment, bill: Bill | None, by: User | None) -> None:
    """Name another bill for a payment, or none, from the day that it came."""
    account = payment.account
    with locked(account, payment):
        if payment.returned_date:
            raise Refusal("A returned payment pays nothing.")
        check_own_bill(account, bill)
        payment.bill = bill
        payment.save()
        Item.objects.filter(pk=payment.item_id).update(names=bill.item if bill else None)
        target = f"bill {bill}" if bill else "the oldest open bill"
        record(account, f"{payment} of {dollars(payment.cents)} now goes to {target}.", by)
        settle(account, payment.received_date, by)
        announce_applications(payment.item)
