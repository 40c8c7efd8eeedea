"""Sending bills, and the evidence of the day on which each went."""

from datetime import date

from django.db.models import QuerySet

from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, record
from demarc.billing import documents
from demarc.billing.models import Bill, Delivery
from demarc.core import outbox, words
from demarc.core.errors import Refusal
from demarc.core.money import dollars


def sent_date(bill: Bill, zone: str) -> date | None:
    """The first day on which the bill went, by any means."""
    rows = bill.deliveries.select_related("mail").defer("mail__attachment", "mail__body")
    return min(filter(None, (row.sent_date(zone) for row in rows)), default=None)


def unsent(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    """The bills that nobody has posted and that are not in the outbox either."""
    return bills.filter(deliveries=None, moved_in=False)


def mail_bill(*, bill: Bill, by: User | None) -> None:
    account = bill.account
    addresses = [contact.email for contact in account.contacts_for(Contact.Role.BILLING)]
    if not any(addresses):
        raise Refusal(f"{account.carrier} has no billing contact with an email address.")
    pdf = documents.bill_pdf(bill)
    with locked(account):
        if by is None and bill.deliveries.exists():
            return
        mail = outbox.queue_mail(
            to=addresses,
            subject=f"Bill {bill} for account {account} from {bill.facts['company']}",
            body=(
                f"{account.carrier},\n\nYour bill of {words.day(bill.date)} is attached.\n\n"
                f"New charges: {dollars(bill.charges_cents)}, due {words.day(bill.due_date)}\n"
                f"Amount due: {dollars(bill.due_cents)}\n\n{bill.facts['remittance']}\n"
            ),
            attachment=pdf,
        )
        delivery = Delivery.objects.create(bill=bill, mail=mail, by=by)
        if by:
            record(account, f"Bill {bill} is in the outbox. {delivery}.", by)


def mail_new_bills(account: Account) -> None:
    """Mail what the run issued. A bill with nobody to mail it to waits in the queue to be posted."""
    by_mail = account.delivery == Account.Delivery.MAIL
    if by_mail and any(contact.email for contact in account.contacts_for(Contact.Role.BILLING)):
        for bill in unsent(account.bills.all()):
            mail_bill(bill=bill, by=None)


def mark_posted(*, bill: Bill, posted_date: date, by: User | None) -> None:
    with locked(bill.account):
        if not bill.date <= posted_date <= bill.account.today:
            raise Refusal("The day must be from the bill date through today.", field="posted_date")
        Delivery.objects.create(bill=bill, posted_date=posted_date, by=by)
        record(bill.account, f"Bill {bill} is posted on {words.day(posted_date)}.", by)
