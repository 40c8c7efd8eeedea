from collections.abc import Iterable
from functools import partial
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from demarc.billing.models import Bill
from demarc.core import clock, words
from demarc.core.blocks import Block, Facts
from demarc.core.ui.admin import RecordAdmin, admin_url, extend_admin
from demarc.core.ui.lists import column, money_column, queue_filter, status_column, status_queue
from demarc.disputes import pages
from demarc.disputes.actions import claims as actions
from demarc.disputes.downloads import ATTACHMENT, DECISION
from demarc.disputes.models import Attachment, Claim


def _age(claim: Claim) -> str:
    return words.count(((claim.decided_date or clock.today()) - claim.received_date).days, "day")


@admin.register(Claim)
class ClaimAdmin(RecordAdmin):
    list_display = [
        column("Claim", str),
        column("Carrier", lambda claim: claim.account.carrier.name),
        "bill",
        money_column("Amount", "cents"),
        status_column,
        column("Age", _age, order="-received_date"),
        "owner",
    ]
    list_select_related = ["account__carrier", "bill", "owner"]
    list_filter = [
        queue_filter(
            "queue",
            {
                "open": status_queue("To decide", "open"),
                "unowned": ("Unassigned", lambda q: q.filter(owner=None, status__in=Claim.PENDING)),
                "incomplete": (
                    "Incomplete",
                    lambda q: q.filter(documents_date=None, status__in=Claim.PENDING),
                ),
                "closed": ("Closed", lambda q: q.exclude(status__in=Claim.PENDING)),
            },
        ),
        ("owner", admin.RelatedOnlyFieldListFilter),
    ]
    search_fields = ["number", "=bill__number", "=account__ban", "account__carrier__name"]
    record_actions = actions.ON_A_CLAIM
    list_actions = [actions.ImportClaims]
    downloads = [DECISION]

    def get_ordering(self, request: HttpRequest) -> list[str]:
        return ["-pk"] if request.GET.get("queue", "closed") == "closed" else ["received_date"]

    def blocks(self, request: HttpRequest, record: Claim) -> Iterable[Block]:
        yield from pages.claim_blocks(record)
        yield pages.rework_table(record)
        messages = record.messages.select_related("by").prefetch_related("attachments")
        url = partial(admin_url, view="file")
        yield pages.thread_table("Thread with the carrier", messages.filter(internal=False), url)
        yield pages.thread_table("Internal notes", messages.filter(internal=True), url)
        yield Facts(
            "Staff", [("Owner", record.owner or "Nobody"), ("Decided by", record.decided_by)]
        )


@admin.register(Attachment)
class AttachmentAdmin(RecordAdmin):
    downloads = [ATTACHMENT]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("disputes.view_claim")

    def blocks(self, request: HttpRequest, record: Attachment) -> Iterable[Block]:
        yield Facts("Attachment", [("Claim", record.message.claim), ("Added", record.message.at)])


extend_admin(
    Bill,
    actions=[actions.LogClaim],
    panels=lambda request, bill: [pages.claims_table(bill.claims.all())],
)
