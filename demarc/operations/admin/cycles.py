from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import Count
from django.http import HttpRequest

from demarc.billing.models import Bill
from demarc.billing.services.books import check_books
from demarc.core import words
from demarc.core.blocks import Badge, Block, Facts, Link, Row, Table
from demarc.core.effects import Effect, announce, warn
from demarc.core.ui.actions import Action
from demarc.core.ui.admin import RecordAdmin, admin_url
from demarc.core.ui.lists import column
from demarc.operations import cycle
from demarc.operations.models import Cycle


class CatchUp(Action[None]):
    slug, label, permission = "run", "Run what is overdue", "operations.run_cycle"
    intro = "For when the worker is down. This page waits until each night that has ended is done."
    atomic = False

    def perform(self) -> None:
        done = cycle.run_cycles(through=cycle.last_ended_day())
        announce(Effect(f"{words.count(len(done), 'cycle')} ran."))


class CheckBooks(Action[None]):
    slug, label, permission = "check", "Check the books", "billing.view_entry"
    intro = "This proves that the ledger, bills, payments and deposits agree. It changes nothing."
    atomic = False

    def perform(self) -> None:
        faults = check_books()
        announce(
            Effect(f"{words.count(len(faults), 'fault')} found." if faults else "The books agree.")
        )
        for fault in faults[:20]:
            warn(fault)


def _state(run: Any) -> Badge:
    if not run.finished_at:
        return Badge(f"Running: {run.step}", "info")
    return (
        Badge(words.count(run.exceptions, "exception"), "warn")
        if run.exceptions
        else Badge("Done", "good")
    )


@admin.register(Cycle)
class CycleAdmin(RecordAdmin):
    list_display = ["date", column("Status", _state), "started_at", "finished_at"]
    ordering = ["-date"]
    list_actions = [CatchUp, CheckBooks]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).annotate(exceptions=Count("problems"))

    def blocks(self, request: HttpRequest, record: Cycle) -> Iterable[Block]:
        count = Bill.objects.filter(date=record.date).count()
        bills = Link(words.count(count, "bill"), admin_url(Bill, date=record.date))
        yield Facts(
            "Run",
            [
                ("Status", _state(record)),
                ("Started", record.started_at),
                ("Finished", record.finished_at),
                ("Bills of this date", bills),
            ],
        )
        batches = list(record.batches.all())
        steps: list[Row] = [
            [
                step.title,
                sum(len(b.accounts) for b in batches if b.step == name),
                sum(len(b.accounts) for b in batches if b.step == name and b.done_at),
            ]
            for name, step in cycle.STEPS.items()
        ]
        yield Table("Steps", ["Step", ">Accounts", ">Done"], steps, half=True)
        rows: list[Row] = [
            [p.account, cycle.STEPS[p.step].title, p.message]
            for p in record.problems.select_related("account")
        ]
        note = "Mend the cause, and the next cycle tries the account again." * bool(rows)
        yield Table("Exceptions", ["Account", "Step", "Why"], rows, empty="None.", note=note)
