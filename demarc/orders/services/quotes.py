"""Quotations, whose preparation is charged and then credited if an order on one completes."""

from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.billing.models import Kind
from demarc.billing.services.charges import add_charge
from demarc.core import words
from demarc.core.dates import add_days
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.orders.models import Order, Quote
from demarc.tariffs.rules.base import Priced


def request_quote(*, account: Account, description: str, cents: int, by: User | None) -> Quote:
    with locked(account):
        if cents and not account.terms().ordering.quotation:
            raise Refusal(f"Tariff {account.tariff} has no charge for a quotation.", field="cents")
        quote = Quote.objects.create(
            account=account, description=description, cents=cents, requested_date=account.today
        )
        record(account, f"{quote} is requested, at an agreed {dollars(cents)}.", by)
        return quote


def give_quote(*, quote: Quote, answer: str, by: User | None) -> None:
    account = quote.account
    with locked(account, quote):
        _check_preparing(quote)
        rule = account.terms().ordering.quotation
        quote.status, quote.answer = Quote.Status.GIVEN, answer
        quote.last_date = add_days(account.today, rule.days) if rule else None
        quote.save()
        holds = f" It holds through {words.day(quote.last_date)}." if quote.last_date else ""
        record(account, f"{quote} is given.{holds}", by)
        _charge(quote, "prepared", quote.cents, "the agreed preparation charge")
        body = f"{quote.description}\n\n{answer}\n\n{holds.strip()}\n"
        mail_contacts(account, Contact.Role.ORDERING, subject=str(quote), body=body)


def withdraw_quote(*, quote: Quote, costs: int, by: User | None) -> None:
    with locked(quote.account, quote):
        _check_preparing(quote)
        quote.status = Quote.Status.WITHDRAWN
        quote.save()
        record(quote.account, f"{quote} is withdrawn.", by)
        working = f"the lesser of the agreed {dollars(quote.cents)} and costs of {dollars(costs)}"
        _charge(quote, "withdrawn", min(quote.cents, costs), working)


def credit_quote(quote: Quote, order: Order) -> None:
    quote.refresh_from_db()
    if quote.status == Quote.Status.GIVEN:
        quote.status = Quote.Status.USED
        quote.save()
        _charge(quote, "credited", -quote.cents, f"the preparation charge, as {order} is complete")


def _check_preparing(quote: Quote) -> None:
    if quote.status != Quote.Status.PREPARING:
        raise Refusal(f"{quote} is already {quote.status}.")


def _charge(quote: Quote, event: str, cents: int, working: str) -> None:
    rule = quote.account.terms().ordering.quotation
    add_charge(
        quote.account,
        kind=Kind.QUOTATION,
        key=f"quote:{quote.pk}:{event}",
        description=f"{quote}, {event}",
        priced=Priced(cents, rule.clause if rule else "", working),
    )
