from collections.abc import Iterable
from typing import Any, ClassVar

from django.db.models import F, Sum

from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Account
from demarc.billing import pages
from demarc.billing.actions.payments import offer_bills
from demarc.billing.models import Adjustment, Kind, Line
from demarc.billing.services import adjustments, balances
from demarc.core.blocks import Block, Callout, Text
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, ProseField, RecordField


class _Adjust(AccountAction):
    calls = adjustments.adjust, "account"
    previews = True
    kind: ClassVar[str]
    amount = CentsField()
    bill = RecordField(required=False, empty_label="The oldest open bill")
    reason = ProseField(help_text="The carrier reads this on its bill.")

    def prepare(self) -> None:
        if self.kind in (Adjustment.Kind.CREDIT, Adjustment.Kind.WRITE_OFF):
            offer_bills(self, self.subject)
        else:
            self.drop("bill")

    def arguments(self) -> dict[str, Any]:
        return {**super().arguments(), "kind": self.kind}

    def background(self) -> Iterable[Block]:
        yield pages.open_bills_table(self.subject)


class ManualCharge(_Adjust):
    slug, label, permission = "charge", "Add a charge", "billing.adjust_account"
    kind = Adjustment.Kind.CHARGE


class ManualCredit(_Adjust):
    slug, label, permission = "credit", "Give a credit", "billing.adjust_account"
    kind = Adjustment.Kind.CREDIT


class WriteOff(_Adjust):
    slug, label, permission = "write-off", "Write off", "billing.write_off"
    kind = Adjustment.Kind.WRITE_OFF
    grave = True


class Refund(_Adjust):
    slug, label, permission = "refund", "Refund a credit", "billing.refund_account"
    intro = "This records the refund. Pay it out through the bank as usual."
    kind = Adjustment.Kind.REFUND

    def prepare(self) -> None:
        super().prepare()
        self.start_with(amount=balances.credit(self.subject))


class Waive(_Adjust):
    slug, label, permission = "waive", "Waive a late charge", "billing.waive_late_charge"
    kind = Adjustment.Kind.WAIVER
    line = RecordField(label="Late charge")
    field_order = ["line"]

    def prepare(self) -> None:
        super().prepare()
        self.offer(
            "line", _late_lines(self.subject), lambda n: f"{dollars(n.left)} on {n.bill}: {n}"
        )


def _late_lines(account: Account) -> Any:
    lines = Line.objects.filter(bill__account=account, kind=Kind.LATE_CHARGE, cents__gt=0)
    left = lines.annotate(left=F("cents") - Sum("credits__cents", default=0)).filter(left__gt=0)
    return left.select_related("bill").order_by("-pk")


class Approve(Action[Adjustment]):
    slug, label, permission = "approve", "Approve", "billing.approve_adjustment"
    calls = adjustments.approve_adjustment, "adjustment"
    statuses = [Adjustment.Status.WAITING]
    previews = prominent = True

    def background(self) -> Iterable[Block]:
        asked = self.subject
        if asked.by == self.user:
            yield Callout("You asked for this, so someone else must approve it.", "warn")
        yield Text(f"{asked.by or 'Someone'} asked for it", asked.reason)
        yield pages.open_bills_table(asked.account)


class Reject(Action[Adjustment]):
    slug, label, permission = "reject", "Reject", "billing.approve_adjustment"
    calls = adjustments.reject_adjustment, "adjustment"
    statuses = [Adjustment.Status.WAITING]
    reason = ProseField()
