"""Passing an account to another carrier. Its debt, minimum periods and terms go with it."""

from demarc.accounts.models import Account, Carrier, CarrierCode, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.billing.services import balances
from demarc.billing.signals import balance_changed
from demarc.core import words
from demarc.core.dates import add_days
from demarc.core.db import total
from demarc.core.effects import warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.orders import documents
from demarc.orders.models import Order, Transfer


def request_transfer(*, account: Account, to_carrier: Carrier, by: User | None) -> Transfer:
    with locked(account):
        if to_carrier.pk == account.carrier_id:
            raise Refusal("That carrier holds the account already.", field="to_carrier")
        if account.transfers.filter(status=Transfer.Status.REQUESTED).exists():
            raise Refusal("A transfer of this account is already waiting for an answer.")
        rule = account.terms().ordering.transfer
        transfer = Transfer.objects.create(
            account=account,
            from_carrier=account.carrier,
            to_carrier=to_carrier,
            requested_date=account.today,
            answer_by_date=add_days(account.today, rule.days) if rule else None,
            clause=rule.clause if rule else "",
        )
        due = f" Answer by {words.day(transfer.answer_by_date)}." if transfer.answer_by_date else ""
        record(account, f"A transfer to {to_carrier} is requested.{due}", by)
        return transfer


def acknowledge_transfer(*, transfer: Transfer, by: User | None) -> None:
    account = transfer.account
    with locked(account, transfer):
        transfer.balance_cents = balances.balance(account)
        _close(transfer, Transfer.Status.ACKNOWLEDGED)
        if balances.deposits_held(account):
            warn("The deposit goes with the account. Return it first if it is the old holder's.")
        _warn_of_loose_ends(account)
        _write(transfer)
        for contact in account.contacts.all():
            contact.delete()
        account.carrier = transfer.to_carrier
        account.save(update_fields=["carrier"])
        _write(transfer)
        taken = f"its balance of {dollars(transfer.balance_cents)}, minimum periods and terms"
        record(account, f"{account.carrier} takes the account, with {taken}.", by)
        balance_changed.send(Account, account=account, by=by)
        warn(
            f"{account.carrier} will see the account's bills in the portal, and {transfer.from_carrier} will not."
        )


def _warn_of_loose_ends(account: Account) -> None:
    carrier = account.carrier
    if orders := [str(order) for order in account.orders.filter(status__in=Order.PENDING)]:
        warn(f"Its pending orders go with it: {words.listed(orders)}.")
    if unbilled := total(account.charges.filter(bill=None, posted_earlier=False)):
        warn(f"So do {dollars(unbilled)} of charges that wait for its next bill.")
    cics = list(carrier.codes.filter(kind=CarrierCode.Kind.CIC).values_list("code", flat=True))
    if cics and account.usage.exists():
        warn(
            f"Calls follow the CIC, and {carrier} keeps {words.listed(cics)}. To have this account "
            "go on taking those calls, edit both carriers and move the CIC."
        )


def decline_transfer(*, transfer: Transfer, reason: str, by: User | None) -> None:
    account = transfer.account
    with locked(account, transfer):
        _close(transfer, Transfer.Status.DECLINED)
        text = f"The transfer to {transfer.to_carrier} is declined: {reason}"
        record(account, text, by)
        mail_contacts(account, Contact.Role.NOTICE, subject=str(transfer), body=text)


def _close(transfer: Transfer, status: str) -> None:
    if transfer.status != Transfer.Status.REQUESTED:
        raise Refusal(f"This transfer is already {transfer.status}.")
    transfer.status, transfer.closed_date = status, transfer.account.today
    transfer.save()


def _write(transfer: Transfer) -> None:
    mail_contacts(
        transfer.account,
        Contact.Role.NOTICE,
        subject=str(transfer),
        body="Our acknowledgment is attached.\n",
        attachment=documents.acknowledgment(transfer),
    )
