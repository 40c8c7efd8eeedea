from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest

from demarc.accounts.actions import on_an_account
from demarc.accounts.models import Account
from demarc.core.blocks import Block, Facts, Money, Noted, Row, Table, Text, status_badge
from demarc.core.ui.admin import RecordAdmin, extend_admin
from demarc.core.ui.lists import column, status_column
from demarc.disputes.actions import audits
from demarc.disputes.models import Audit


@admin.register(Audit)
class AuditAdmin(RecordAdmin):
    list_display = [
        column("Audit", str),
        "account",
        status_column,
        "records_due_date",
        "reported",
        "audited",
    ]
    list_select_related = ["account"]
    ordering = ["-pk"]
    list_actions = [on_an_account(audits.RequestAudit)]
    record_actions = [
        audits.DecideAudit,
        audits.RecordReceipt,
        audits.FailAudit,
        audits.Contest,
        audits.Arbitrate,
    ]

    def blocks(self, request: HttpRequest, record: Audit) -> Iterable[Block]:
        yield Facts(
            "Audit",
            [
                ("Status", status_badge(record)),
                ("Account", record.account),
                ("Clause", record.clause),
                ("Agreement due", record.agreement_due_date),
                ("Agreement came", record.agreement_date),
                ("Records due", record.records_due_date),
                ("Records came", record.records_date),
                ("Reported PIU", record.reported),
                ("Audited PIU", record.audited),
                ("Contest by", record.contest_by_date),
                ("Arbitrated PIU", record.arbitrated),
                ("In force", record.factor),
            ],
        )
        yield Text("What happened", record.notes, half=True)
        charges = record.account.charges.filter(key__startswith=f"audit:{record.pk}:")
        rows: list[Row] = [[Noted(c.description, c.working), Money(c.cents)] for c in charges]
        yield Table("Adjustments and costs", ["Item", ">Amount"], rows)


extend_admin(Account, actions=[audits.RequestAudit])
