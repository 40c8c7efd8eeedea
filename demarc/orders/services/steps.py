"""What every step in an order's life shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.core.errors import Refusal
from demarc.orders.models import Order, Review, Step


@contextmanager
def pending(order: Order, *statuses: str) -> Iterator[None]:
    """Lock an order that is not finished and, if any are given, is in one of these states."""
    with locked(order.account, order):
        if not order.is_pending:
            raise Refusal(f"{order} is {order.status}, and can no longer be changed.")
        if statuses and order.status not in statuses:
            state = order.get_status_display().lower()
            raise Refusal(f"That cannot be done while the state of {order} is “{state}”.")
        yield


def step(order: Order, text: str, by: User | None, *, sup: str = "") -> None:
    """Save the order and note what was done. A supplement makes a new version."""
    order.version += bool(sup)
    order.save()
    Step.objects.create(order=order, version=order.version, sup=sup, text=text, by=by)
    record(order.account, f"{order} {text}", by)


def check_unchanged(order: Order, steps_seen: int) -> None:
    """Refuse to act on a view of the order that someone else has since changed."""
    with locked(order.account):
        steps = list(order.steps.select_related("by"))
        if len(steps) != steps_seen:
            who = steps[-1].by or "the nightly cycle"
            raise Refusal(
                f"While you had this open, {who} acted on it: {order} {steps[-1].text} "
                "Nothing was done. Go back and look at the order again."
            )


def check_standing(order: Order, *, new: bool) -> None:
    account = order.account
    if account.closed_date:
        raise Refusal(f"Account {account} is closed.")
    if account.standing == Account.Standing.GOOD:
        return
    if order.activity in (Order.Activity.DISCONNECT, Order.Activity.RECORDS):
        return
    notices = account.terms().notices
    rule = notices.refuse_orders if notices else None
    spared = (
        account.standing == Account.Standing.ORDERS_REFUSED and rule and not rule.pending_orders
    )
    if new or not spared:
        raise Refusal(
            f"The standing of account {account} is “{account.get_standing_display().lower()}”, so "
            f"{'no new order is taken' if new else 'its orders are held'} until the notice is cured.",
            clause=rule.clause if rule else "",
        )


def tell_carrier(
    order: Order, subject: str, body: str, file: tuple[str, bytes] | None = None
) -> None:
    subject = f"{order}: {subject}"
    mail_contacts(order.account, Contact.Role.ORDERING, subject=subject, body=body, attachment=file)


def on_account_closing(*, account: Account, **_: Any) -> None:
    if order := account.orders.filter(status__in=Order.PENDING).first():
        raise Refusal(f"{order} is still pending. Complete or cancel it first.")
    for commitment in account.commitments.all():
        if account.today < commitment.end_date:
            raise Refusal(f"Its {commitment} is still running. End that first.")
        if commitment.reviews.filter(outcome=Review.Outcome.WAITING).exists():
            raise Refusal(f"An excess over its {commitment} is still to be charged.")
