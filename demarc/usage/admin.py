from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import Max, Min, QuerySet, Sum
from django.http import HttpRequest

from demarc.accounts.actions import on_an_account
from demarc.accounts.models import Account
from demarc.core import words
from demarc.core.blocks import (
    Badge,
    Block,
    Callout,
    Facts,
    Fragment,
    Link,
    Table,
    Text,
    Tile,
    Tiles,
    status_badge,
)
from demarc.core.ui.admin import EditableAdmin, PageAdmin, RecordAdmin, admin_url, extend_admin
from demarc.core.ui.importing import import_action
from demarc.core.ui.lists import column, queue_filter, status_column, status_queue
from demarc.core.ui.offers import Button, Subpage
from demarc.usage import actions, pages
from demarc.usage.downloads import BAD_ROWS
from demarc.usage.models import CallFile, Factor, Source, Usage
from demarc.usage.services import reports, suspense
from demarc.usage.services.areas import AreaCodes


def _suspense_table(rows: QuerySet[Usage], empty: str = "") -> Table:
    sums = rows.values_list("held", "cic", "clli", "account__ban").annotate(
        Min("day"), Max("day"), n=Sum("calls")
    )
    listed = [
        [Usage.Held(held).label, *rest[:-1], int(rest[-1])]
        for held, *rest in sums.order_by("-n")[:200]
    ]
    columns = ["Why", "CIC", "End office", "Account", "From", "Through", ">Calls"]
    return Table("In suspense", columns, listed, empty=empty)


@admin.register(CallFile)
class CallFileAdmin(RecordAdmin):
    list_display = [
        "name",
        status_column,
        "received_at",
        *(column(name.title(), lambda f, name=name: f.counts[name]) for name in CallFile().counts),  # type: ignore[misc]
    ]
    list_filter = [queue_filter("queue", {"failed": status_queue("Failed", "failed")})]
    search_fields = ["name"]
    ordering = ["-pk"]
    list_actions = [actions.Upload, import_action(AreaCodes, named="area-codes")]
    record_actions = [actions.BackOut]
    downloads = [BAD_ROWS]

    def list_links(self, request: HttpRequest) -> Iterable[Button]:
        yield Button("Sources", admin_url(Source))

    def blocks(self, request: HttpRequest, record: CallFile) -> Iterable[Block]:
        if record.status in (CallFile.Status.WAITING, CallFile.Status.RUNNING):
            label = "Importing" if record.status == "running" else "Waiting for a worker"
            yield Fragment("blocks/progress.html", {"label": label, "value": record.progress})
        elif record.status != CallFile.Status.FAILED:
            alarming = ("suspense", "rejected")
            yield Tiles(
                [
                    Tile(n.title(), v, tone="warn" if v and n in alarming else "plain")
                    for n, v in record.counts.items()
                ]
            )
        if record.message:
            yield Callout(record.message, "bad" if record.status == "failed" else "warn")
        facts: list[Any] = [
            ("Status", status_badge(record)),
            ("Source", record.source or "Our own CSV"),
        ]
        days = record.usage.aggregate(first=Min("day"), last=Max("day"))
        facts.append(("Calls of", days["first"] and words.span(**days)))
        yield Facts(
            "File", [*facts, ("Received", record.received_at), ("By", record.by)], half=False
        )
        yield _suspense_table(suspense.held().filter(file=record))


@admin.register(Source)
class SourceAdmin(EditableAdmin):
    list_display = ["name", "format", "time_zone", "watched"]

    def blocks(self, request: HttpRequest, record: Source) -> Iterable[Block]:
        yield Facts(
            "Source",
            [
                ("Format", record.get_format_display()),
                ("Time zone", record.time_zone),
                ("Watched folder", str(record.inbox) if record.watched else None),
            ],
            half=False,
        )
        yield Text("Layout", record.layout)


@admin.register(Usage)
class SuspenseAdmin(PageAdmin):
    list_actions = [actions.Release]

    def page_blocks(self, request: HttpRequest) -> Iterable[Block]:
        yield Callout("Add the CIC, office, factor or rate that is lacking, then release.")
        yield _suspense_table(suspense.held(), "No calls are in suspense.")


def _missing_reports(request: HttpRequest) -> Iterable[Block]:
    rows = [
        [
            account,
            account.carrier.name,
            due,
            Badge("Overdue", "bad") if due < account.today else Badge("Due", "warn"),
            last or "Never",
            Link("Record", admin_url(account, "factor"))
            if request.user.has_perm("usage.report_factor")
            else "",
        ]
        for account, due, last in reports.reports_due(Account.objects.all())
    ]
    columns = ["Account", "Carrier", "Due", "Status", "Last report", ""]
    yield Table(
        "", columns, rows, "Every report is in.", "With no new report, the last one stands."
    )


@admin.register(Factor)
class FactorAdmin(RecordAdmin):
    list_display = [
        column("Factor", str),
        "account",
        column("For", lambda f: f.level),
        "received_date",
        column("Monthly charges from", lambda f: pages.since(f.start_date), order="start_date"),
        "flag",
    ]
    list_select_related = ["account", "office", "circuit"]
    list_filter = [
        queue_filter("queue", {"flagged": ("Flagged", lambda q: q.exclude(flag=""))}),
        "kind",
    ]
    search_fields = ["=account__ban", "account__carrier__name"]
    ordering = ["-pk"]
    list_actions = [on_an_account(actions.ReportFactor)]
    list_pages = [
        Subpage("missing", "Missing reports", lambda request, _: _missing_reports(request))
    ]

    def blocks(self, request: HttpRequest, record: Factor) -> Iterable[Block]:
        yield Facts(
            "Factor",
            [
                ("Account", record.account),
                ("For", record.level),
                ("From", record.get_source_display()),
                ("Received", record.received_date),
                ("Monthly charges from", pages.since(record.start_date)),
                ("Calls from", pages.since(record.usage_date)),
                ("Until", record.end_date),
                ("Flag", record.flag),
                ("Recorded by", record.by),
            ],
        )


extend_admin(
    Account,
    actions=[actions.ReportFactor],
    subpages=[Subpage("usage", "Usage and factors", pages.usage_blocks)],
)
