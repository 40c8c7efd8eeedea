from django import forms

from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Account
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, DayField, PercentField, ProseField
from demarc.disputes.models import Audit
from demarc.disputes.services import audits


class RequestAudit(AccountAction):
    slug, label, permission = "audit", "Audit the PIU", "disputes.run_audit"
    calls = audits.request_audit, "account"
    needs = "a tariff with a rule for factor audits"
    previews = True
    first_date = DayField(label="Calls from")
    last_date = DayField(label="Calls through")

    @classmethod
    def applies(cls, subject: Account) -> bool:
        return not subject.closed_date and subject.terms().jurisdiction.audit is not None


class _OnAudit(Action[Audit]):
    permission = "disputes.run_audit"
    statuses = [Audit.Status.REQUESTED]
    previews = True


class RecordReceipt(_OnAudit):
    slug, label = "received", "Record what came"
    calls = audits.record_receipt, "audit"
    agreement = forms.BooleanField(required=False, label="The signed confidentiality agreement")
    records = forms.BooleanField(required=False, label="Enough call records")


class DecideAudit(_OnAudit):
    slug, label = "decide", "Record the result"
    calls = audits.decide_audit, "audit"
    prominent = True
    audited = PercentField(label="Audited PIU")
    cost = CentsField(label="Cost of the audit", zero=True, required=False)


class FailAudit(_OnAudit):
    slug, label = "fail", "The audit failed"
    calls = audits.fail_audit, "audit"
    reason = ProseField()


class Contest(_OnAudit):
    slug, label = "contest", "Record a contest"
    calls = audits.contest_audit, "audit"
    statuses = [Audit.Status.DECIDED]
    reason = ProseField(label="Who contests it, and why")


class Arbitrate(_OnAudit):
    slug, label = "arbitrate", "Record the arbitration"
    calls = audits.record_arbitration, "audit"
    statuses = [Audit.Status.CONTESTED]
    result = PercentField(label="The PIU adopted")
    cost = CentsField(label="Cost of arbitration", zero=True, required=False)
