"""Blocks that the admin and the portal both show."""

from collections.abc import Iterable, Iterator

from django.db.models import Q
from django.http import HttpRequest

from demarc.accounts.models import Account, Circuit
from demarc.billing.models import Kind
from demarc.core import words
from demarc.core.blocks import (
    Block,
    Callout,
    Facts,
    Money,
    Noted,
    Row,
    Table,
    status_badge,
)
from demarc.core.ui.actions import effect_blocks
from demarc.core.ui.fields import as_of
from demarc.core.ui.offers import Subpage
from demarc.core.ui.paging import query_form
from demarc.orders import documents
from demarc.orders.models import Commitment, Order
from demarc.orders.services import leaving


def orders_table(orders: Iterable[Order]) -> Table:
    rows: list[Row] = [[Noted(o, o.kind.name), o.service_date, status_badge(o)] for o in orders]
    return Table("Orders", ["Order", "Service date", "Status"], rows, empty="None yet.", half=True)


def order_blocks(order: Order) -> Iterator[Block]:
    if order.question and order.is_pending:
        yield Callout(f"Clarification is needed. {order.question}", "warn")
    if order.writing_due_date:
        due = words.day(order.writing_due_date)
        yield Callout(f"The cancellation was spoken. Writing is due by {due}.", "warn")
    if order.not_ready and order.is_pending:
        then = (
            f" On {words.day(order.day_31_date)}: {order.get_day_31_display().lower()}."
            if order.day_31_date
            else ""
        )
        yield Callout(f"The carrier is not ready.{then}", "warn")
    yield Facts(
        "Status",
        [
            ("Status", status_badge(order)),
            ("Account", Noted(order.account, order.account.carrier.name)),
            ("Received", order.received_at),
            ("Start by", order.start_by_date if order.status == Order.Status.RECEIVED else None),
            ("Service date", order.service_date),
            ("Original date", order.original_date),
            ("Closed", order.closed_date),
            ("Reissue of", order.reissue_of),
            ("Reissued as", getattr(order, "reissue", None)),
            ("Quotation", order.quote),
        ],
    )
    yield Facts("The ASR", documents.order_facts(order))
    circuits = [
        [row.circuit or row.ecckt, "New" if row.new else "Existing"]
        for row in order.circuits.select_related("circuit")
    ]
    yield Table("Circuits", ["Circuit id", ""], circuits)
    own = Q(key__startswith=f"order:{order.pk}:")
    if order.status == Order.Status.COMPLETED and (order.installs or order.activity == "D"):
        own |= Q(circuit__in=order.existing(), kind__in=[Kind.MINIMUM_PERIOD, Kind.TERMINATION])
    charges = [
        [Noted(c.description, c.working), c.clause, c.bill or "Next bill", Money(c.cents)]
        for c in order.account.charges.filter(own).select_related("bill")
    ]
    yield Table("Charged", ["Item", "Clause", "Bill", ">Amount"], charges)
    steps: list[Row] = [
        [s.at, s.version, s.get_sup_display(), f"{order} {s.text}", str(s.by or "Demarc")]
        for s in order.steps.select_related("by")
    ]
    yield Table("Versions and steps", ["When", "Version", "SUP", "What", "By"], steps)
    if order.status in (Order.Status.RECEIVED, Order.Status.CONFIRMED):
        yield documents.price_table(order)


def leaving_blocks(request: HttpRequest, circuit: Circuit) -> Iterator[Block]:
    form, day = as_of(request, circuit.account.today)
    form.fields["on"].label = "If service ends on"
    yield query_form(form)
    yield Callout("A quotation only, with notice given today. Nothing is changed.")
    yield from effect_blocks(leaving.cost_of_leaving(circuit, day))


def service_record_blocks(request: HttpRequest, account: Account, files: str) -> Iterator[Block]:
    """`files` is the address of the record as a file."""
    form, day = as_of(request, account.today)
    yield query_form(form, files, ("pdf", "csv"))
    yield documents.service_record(account, day)


def service_record_file(account: Account, request: HttpRequest) -> tuple[str, bytes]:
    kind = "csv" if request.GET.get("as") == "csv" else "pdf"
    return documents.service_record_file(account, as_of(request, account.today)[1], kind)


def reviews_table(commitment: Commitment) -> Table:
    rows: list[Row] = [
        [r.date, r.level, r.in_service, r.variance, r.get_outcome_display()]
        for r in commitment.reviews.all()
    ]
    columns = ["Day", ">Level", ">In service", ">Over or short", "Outcome"]
    return Table("Monthly reviews", columns, rows, empty="None yet.")


LEAVING = Subpage("leaving", "Cost of leaving", leaving_blocks, lambda c: not c.end_date)
