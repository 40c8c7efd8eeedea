from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from unfold.widgets import UnfoldAdminSelectWidget

from demarc.accounts.models import Account
from demarc.billing.models import Close, LedgerCode
from demarc.core import clock
from demarc.core.blocks import Block, Facts, Link, Money, Row, Table, Total
from demarc.core.charts import Bar, bar_chart
from demarc.core.dates import add_months
from demarc.core.exports import table_file
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.admin import EditableAdmin, PageAdmin, RecordAdmin, admin_url
from demarc.core.ui.fields import DayField, as_of, date_range
from demarc.core.ui.lists import column
from demarc.core.ui.offers import Button, Download, Subpage
from demarc.core.ui.paging import query_form
from demarc.operations.models import Report
from demarc.operations.reports import closing, receivables, revenue

_FILES = ("csv", "xlsx")


def _as_of(report: Callable[[date], Table]) -> Callable[[HttpRequest, None], Iterable[Block]]:
    def blocks(request: HttpRequest, _: None) -> Iterable[Block]:
        form, day = as_of(request, clock.today())
        table: Any = report(day)
        yield query_form(form, request.path, _FILES)
        if report is receivables.aging:
            totals = zip(receivables.AGING[:-1], table.rows[-1].cells[2:], strict=False)
            yield bar_chart(
                "Owed, by age", [Bar(name, m.cents, dollars(m.cents)) for name, m in totals]
            )
        yield table

    return blocks


def _revenue(request: HttpRequest, _: None) -> Iterable[Block]:
    form, first, last = date_range(request, add_months(clock.today(), -5, on_day=1), clock.today())
    table = revenue.revenue(first, last)
    months: Counter[str] = Counter()
    for row in table.rows:
        if isinstance(row, list) and isinstance(row[-1], Money):
            months[row[0]] += row[-1].cents
    yield query_form(form, request.path, _FILES)
    yield bar_chart(
        "Revenue by month", [Bar(month, cents, dollars(cents)) for month, cents in months.items()]
    )
    yield table


@admin.register(Report)
class ReportAdmin(PageAdmin):
    list_pages = [
        Subpage("aging", "Aging", _as_of(receivables.aging)),
        Subpage("revenue", "Revenue", _revenue),
        Subpage("deposits", "Deposits held", _as_of(receivables.deposits_held)),
        Subpage("disputes", "Disputes", _as_of(receivables.disputes)),
    ]

    def page_blocks(self, request: HttpRequest) -> Iterable[Block]:
        about = (
            "What each account owed on any day, with disputed amounts apart.",
            "By month, jurisdiction and rate element.",
            "With the interest accrued to any day.",
            "By age and outcome.",
        )
        rows: list[Row] = [
            [Link(p.label, admin_url(Report, p.slug)), text]
            for p, text in zip(self.list_pages, about, strict=True)
        ]
        rows.append([Link("Statements", admin_url(Account)), "On each account's page, under More."])
        rows.append([Link("Journal", admin_url(Close)), "Each month's, for the general ledger."])
        yield Table(
            "",
            ["Report", "Shows"],
            rows,
            note="Each is checked against the ledger, and saves as CSV or xlsx.",
        )


class CloseMonth(Action[None]):
    slug, label, permission = "close", "Close the month", "billing.close_month"
    calls = closing.close_month, ""
    intro = (
        "A closed month cannot be opened again. Later facts about it are booked in the open month."
    )
    previews = prominent = True
    last_date = DayField(widget=forms.HiddenInput)

    def prepare(self) -> None:
        self.start_with(last_date=closing.open_month()[1])

    def background(self) -> Iterable[Block]:
        first, last = closing.open_month()
        yield closing.journal_table(last, closing.journal(first, last))


def _journal(close: Close) -> Table:
    return closing.journal_table(close.last_date, close.journal)


def _aging(close: Close) -> Table:
    return receivables.aging_table("Aging at the close", close.aging, "")


def _file(name: str, table: Callable[[Close], Table], kind: str) -> Download:
    def make(close: Close) -> tuple[str, bytes]:
        made = table(close)
        if name == "journal":  # A general ledger would take a total for one more line.
            made.rows = [row for row in made.rows if not isinstance(row, Total)]
        return table_file(f"{name}-{close.last_date:%Y-%m}", made, kind)

    return Download(f"{name}-{kind}", f"{name.title()}, {kind.upper()}", make)


@admin.register(Close)
class CloseAdmin(RecordAdmin):
    list_display = [column("Month", str), "closed_at", "by"]
    list_select_related = ["by"]
    ordering = ["-last_date"]
    list_actions = [CloseMonth]
    downloads = [
        _file(name, table, kind)
        for name, table in (("journal", _journal), ("aging", _aging))
        for kind in _FILES
    ]

    def list_links(self, request: HttpRequest) -> Iterable[Button]:
        yield Button("General ledger accounts", admin_url(LedgerCode))

    def blocks(self, request: HttpRequest, record: Close) -> Iterable[Block]:
        return [_journal(record), _aging(record)]


@admin.register(LedgerCode)
class LedgerCodeAdmin(EditableAdmin):
    list_display = [
        "number",
        column("For", lambda code: closing.books().get(code.book, code.book)),
        "jurisdiction",
    ]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "book":
            choices = sorted(closing.books().items(), key=lambda choice: choice[1])
            return forms.ChoiceField(label="For", choices=choices, widget=UnfoldAdminSelectWidget)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def blocks(self, request: HttpRequest, record: LedgerCode) -> Iterable[Block]:
        yield Facts(
            "",
            [
                ("For", closing.books().get(record.book)),
                ("Jurisdiction", record.jurisdiction or "Both"),
            ],
        )
