"""The home page: today's work, for whatever the person may do."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest, HttpResponse

from demarc.accounts.models import Account, Activity, Company
from demarc.billing.models import Adjustment, Bill, Candidate, Deposit, Item, Outage, Receipt
from demarc.core import clock, words
from demarc.core.blocks import Block, Callout, Link, Money, Noted, Row, Table, Tile, Tiles, Tone
from demarc.core.db import total
from demarc.core.models import Mail
from demarc.core.ui.admin import admin_page, admin_url, may_view
from demarc.disputes.models import Claim
from demarc.notices.models import Notice
from demarc.operations import cycle
from demarc.operations.models import Cycle
from demarc.operations.moving_in import checklist
from demarc.orders.models import Order, Transfer
from demarc.orders.services import deadlines
from demarc.usage.models import CallFile, Factor, Usage
from demarc.usage.services import reports, suspense


@dataclass(frozen=True)
class Queue:
    label: str
    model: type[Model]
    name: str
    tone: Tone = "warn"

    def tile(self) -> Tile:
        """The count comes from the list's own filter, so the two cannot disagree."""
        rows = self.model._default_manager.all()
        if self.name:
            queues: Any = admin.site.get_model_admin(self.model).list_filter[0]
            rows = queues.narrow(self.name, rows)
        count = rows.count()
        url = admin_url(self.model, **({"queue": self.name} if self.name else {}))
        return Tile(self.label, count, url=url, tone=self.tone if count else "plain")


# Each heading, the permission that makes it one's own work, and its queues.
WORK: list[tuple[str, str, list[Queue]]] = [
    (
        "Orders",
        "orders.take_order",
        [
            Queue("To confirm", Order, "received"),
            Queue("In jeopardy", Order, "jeopardy", "bad"),
            Queue("In progress", Order, "confirmed", "plain"),
            Queue("With the carrier", Order, "incomplete", "plain"),
            Queue("Outages to confirm", Outage, "open"),
            Queue("Writing awaited", Order, "writing"),
            Queue("Transfers to answer", Transfer, "requested"),
        ],
    ),
    (
        "Billing",
        "billing.run_bills",
        [
            Queue("Parked accounts", Account, "parked", "bad"),
            Queue("Bills to post", Bill, "unsent"),
            Queue("Claims to decide", Claim, "open"),
            Queue("Adjustments to approve", Adjustment, "waiting"),
            Queue("Deposits due back", Deposit, "due"),
            Queue("Unapplied cash", Receipt, "waiting"),
        ],
    ),
    (
        "Notices",
        "notices.send_notice",
        [
            Queue("To send", Notice, "drafted"),
            Queue("Running", Notice, "running", "plain"),
            Queue("Expired", Notice, "expired", "bad"),
            Queue("Enforced", Notice, "enforced", "plain"),
            Queue("Qualify for a deposit", Candidate, "", "plain"),
            Queue("Deposits awaited", Deposit, "requested", "plain"),
        ],
    ),
]


def home(request: HttpRequest) -> HttpResponse:
    lead = f"{Company.get().name} · {words.day(clock.today())}".strip(" ·")
    return admin_page(request, title="Today", lead=lead, blocks=_blocks(request.user))


def _blocks(user: Any) -> Iterator[Block]:
    if not may_view(user, Account):
        yield Callout("You have no role yet. Ask an administrator to give you one.")
        return
    yield from _cycle_state()
    if checklist.is_under_way():
        yield checklist.checklist()
        if not Account.objects.exists():
            return
    own = [section for section in WORK if user.has_perm(section[1])]
    for title, _, queues in own or WORK:
        yield Tiles([queue.tile() for queue in queues], title)
    if not own or user.has_perm("usage.import_calls"):
        yield Tiles(_usage_tiles(), "Files and mail")
    today = clock.today()
    debts = Item.objects.exclude(open_cents=0)
    late = debts.filter(open_cents__gt=0, due_date__lt=today)
    disputed = Claim.objects.filter(status=Claim.Status.OPEN)
    held = Deposit.objects.filter(status__in=["requested", "held"])
    yield Tiles(
        [
            Tile(
                "Owed to us", Money(total(debts, "open_cents")), url=admin_url(Bill, queue="open")
            ),
            Tile("Past due", Money(total(late, "open_cents")), url=admin_url(Bill, queue="late")),
            Tile("In dispute", Money(total(disputed)), url=admin_url(Claim, queue="open")),
            Tile("Deposits held", Money(total(held, "received_cents")), url=admin_url(Deposit)),
        ],
        "Receivables",
    )
    if user.has_perm("orders.take_order"):
        ending = deadlines.expiring(today).select_related("circuit").order_by("expiry_date")[:10]
        plans: list[Row] = [[term.circuit, str(term), term.expiry_date] for term in ending]
        yield Table("Term plans that end soon", ["Circuit", "Plan", "Ends"], plans)
    latest = Activity.objects.select_related("account__carrier", "by").order_by("-pk")[:8]
    rows: list[Row] = [[a.at, Noted(a.account, a.account.carrier.name), a.text] for a in latest]
    yield Table("Latest", ["When", "Account", "What"], rows, more=Link("All", admin_url(Activity)))


def _usage_tiles() -> list[Tile]:
    held = total(suspense.held(), "calls")
    missing = sum(1 for _ in reports.reports_due(Account.objects.all()))
    return [
        Tile("Calls in suspense", held, url=admin_url(Usage), tone="warn" if held else "plain"),
        Queue("Files that failed", CallFile, "failed").tile(),
        Queue("Unsent mail", Mail, "unsent").tile(),
        Tile("PIU reports missing", missing, url=admin_url(Factor, "missing")),
    ]


def _cycle_state() -> Iterator[Block]:
    last = Cycle.objects.exclude(finished_at=None).order_by("-date").first()
    if last and (count := last.problems.count()):
        text = f"The cycle of {words.day(last.date)} had {words.count(count, 'exception')}."
        yield Callout(text, "warn", Link("See them", admin_url(last)))
    if late := cycle.lateness():
        yield Callout(late, "bad", Link("Nightly cycle", admin_url(Cycle)))
