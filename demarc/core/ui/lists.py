"""Columns and queue tabs for the admin's lists."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from demarc.core.blocks import Cell, Money, status_badge
from demarc.core.ui.html import cell_html


def column(heading: str, read: Callable[[Any], Cell], *, order: str | None = None) -> Any:
    """A list column that shows a block cell."""

    @admin.display(description=heading, ordering=order)
    def show(record: Any) -> str:
        return cell_html(read(record))

    show.__name__ = heading.lower().replace(" ", "_")
    return show


def money_column(heading: str, field: str) -> Any:
    return column(heading, lambda record: Money(getattr(record, field)), order=field)


status_column = column("Status", status_badge, order="status")


def status_queue(label: str, *statuses: str) -> tuple[str, Callable[[Any], QuerySet[Any]]]:
    return label, lambda rows: rows.filter(status__in=statuses)


def queue_filter(
    heading: str, queues: dict[str, tuple[str, Callable[[Any], QuerySet[Any]]]]
) -> type[admin.SimpleListFilter]:
    """A `?queue=` filter from {value: (label, narrowing)}; the list shows its choices as tabs."""

    class Queues(admin.SimpleListFilter):
        title = heading
        parameter_name = "queue"
        tabs = {value: name for value, (name, _) in queues.items()}

        def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
            return list(self.tabs.items())

        def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
            return self.narrow(self.value() or "", queryset)

        @staticmethod
        def narrow(name: str, rows: QuerySet[Any]) -> QuerySet[Any]:
            return queues[name][1](rows) if name in queues else rows

    return Queues
