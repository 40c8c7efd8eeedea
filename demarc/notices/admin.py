from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest

from demarc.accounts.actions import on_an_account
from demarc.accounts.models import Account
from demarc.core import clock
from demarc.core.blocks import Block, Facts
from demarc.core.ui.admin import RecordAdmin, extend_admin
from demarc.core.ui.lists import column, money_column, queue_filter, status_queue
from demarc.notices import actions, documents, pages
from demarc.notices.downloads import EVIDENCE, LETTER
from demarc.notices.models import Notice


@admin.register(Notice)
class NoticeAdmin(RecordAdmin):
    list_display = [
        column("Notice", str),
        column("Carrier", lambda notice: notice.account.carrier.name),
        "account",
        "reason",
        money_column("Amount", "cents"),
        "days",
        "sent_date",
        "last_day",
        column("Status", pages.badge),
    ]
    list_select_related = ["account__carrier", "account__tariff"]
    list_filter = [
        queue_filter(
            "queue",
            {
                "drafted": status_queue("To send", "drafted"),
                "running": ("Running", lambda rows: rows.running(clock.today())),
                "expired": ("Expired", lambda rows: rows.expired(clock.today())),
                "enforced": status_queue("Enforced", "enforced"),
                "closed": status_queue("Closed", "cured", "withdrawn"),
            },
        )
    ]
    search_fields = ["=account__ban", "account__carrier__name", "tracking"]
    list_actions = [on_an_account(actions.Raise)]
    record_actions = actions.ON_A_NOTICE
    downloads = [LETTER, EVIDENCE]

    def get_ordering(self, request: HttpRequest) -> list[str]:
        return ["last_day"] if request.GET.get("queue") in ("running", "expired") else ["-pk"]

    def heading(self, record: Notice) -> str:
        return f"{record} · {record.carrier or record.account.carrier}"

    def blocks(self, request: HttpRequest, record: Notice) -> Iterable[Block]:
        yield from pages.notice_blocks(record)
        if record.reason in ("non_payment", "deposit"):
            yield from documents.evidence(record)
        yield Facts(
            "Record",
            [
                ("Drafted", record.drafted_date),
                ("Sent by", record.sent_by),
                ("Enforced by", record.enforced_by),
                ("Why closed", record.closing_note),
                ("No new draft through", record.quiet_until),
            ],
        )


extend_admin(Account, actions=[actions.Raise, actions.Suspend])
