"""What the nightly cycle does for orders, term plans and commitments."""

from datetime import date

from django.db.models import Q, QuerySet

from demarc.accounts.models import Account, Term
from demarc.accounts.services.accounts import locked
from demarc.core import words
from demarc.core.dates import add_days
from demarc.orders.models import Commitment, Order
from demarc.orders.services import completion, plans, supplements
from demarc.orders.services.steps import step, tell_carrier

WARNING_DAYS = 7


def _not_ready(day: date) -> QuerySet[Order]:
    near = Q(day_31_warned=False, day_31_date__lte=add_days(day, WARNING_DAYS))
    return Order.objects.filter(near | Q(day_31_date__lte=day), status=Order.Status.CONFIRMED)


def expiring(day: date) -> QuerySet[Term]:
    soon = (day, add_days(day, plans.EXPIRY_WARNING_DAYS))
    return Term.objects.filter(expiry_date__range=soon, replaced_date=None, circuit__end_date=None)


def accounts_with_deadlines(day: date) -> set[int]:
    return {
        *_not_ready(day).values_list("account", flat=True),
        *expiring(day).filter(warned=False).values_list("circuit__account", flat=True),
        *Commitment.objects.filter(next_review_date__lte=day).values_list("account", flat=True),
    }


def meet_deadlines(*, account: Account, day: date) -> None:
    with locked(account):
        for order in _not_ready(day).filter(account=account):
            order.account = account
            _day_31(order, order.day_31_date or day, day)
        if ending := list(expiring(day).filter(warned=False, circuit__account=account)):
            plans.warn_of_expiry(account, ending)
        for commitment in account.commitments.filter(next_review_date__lte=day):
            while commitment.next_review_date and commitment.next_review_date <= day:
                plans.review_commitment(commitment, commitment.next_review_date)


def _day_31(order: Order, deadline: date, day: date) -> None:
    bills = order.day_31 == Order.Day31.START_BILLING
    if day < deadline:
        outcome = "billing starts" if bills else "it is cancelled, with charges"
        text = f"is still held. On {words.day(deadline)} {outcome}, unless the carrier is ready."
        order.day_31_warned = True
        step(order, text, None)
        tell_carrier(order, f"action needed by {words.day(deadline)}", f"{order} {text}\n")
    elif bills:
        step(order, "starts billing on day 31, as the carrier chose.", None)
        completion.complete_order(order=order, completed_date=deadline, by=None)
    else:
        supplements.cancel(order, "The carrier was not ready by day 31", None, day=deadline)


def in_jeopardy(orders: QuerySet[Order], day: date) -> QuerySet[Order]:
    """Not started within the business day, or confirmed and due within two days or overdue."""
    late_start = Q(status=Order.Status.RECEIVED, start_by_date__lt=day)
    near = Q(status=Order.Status.CONFIRMED, not_ready=False, service_date__lte=add_days(day, 2))
    return orders.filter(late_start | near)
