from collections.abc import Iterable

from django import forms

from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Account
from demarc.core.blocks import Block, Callout, Facts, Row, Table
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, DayField, ProseField
from demarc.notices import documents, pages
from demarc.notices.models import Notice
from demarc.notices.services import drafting, enforcement, sending


class Send(Action[Notice]):
    slug, label, permission = "send", "Send the notice", "notices.send_notice"
    calls = sending.send_notice, "notice"
    intro = "The notice is dated today. Confirm, then print its letter and hand it to the courier."
    statuses = [Notice.Status.DRAFTED]
    previews = prominent = True
    delivery = forms.ChoiceField(choices=Notice.Delivery.choices)
    tracking = forms.CharField(
        label="Tracking number",
        max_length=60,
        required=False,
        help_text="Needed for overnight and certified mail.",
    )

    def prepare(self) -> None:
        if self.subject.days:
            length, _ = drafting.length_of(self.subject, self.subject.account.today)
            self.start_with(delivery=length.delivery[0])

    def background(self) -> Iterable[Block]:
        yield Facts("It goes to", [("Address", pages.to(self.subject))], half=False)
        yield documents.bills_table(self.subject)


class Enforce(Action[Notice]):
    slug, label, permission = "enforce", "Enforce", "notices.enforce_notice"
    calls = enforcement.enforce_notice, "notice"
    intro = "The balance is checked again at the moment you confirm."
    previews = prominent = grave = True
    action = forms.ChoiceField(choices=Notice.Enforcement.choices[:2])

    @classmethod
    def applies(cls, subject: Notice) -> bool:
        refusing = subject.status == "enforced" and subject.enforcement == "refuse_orders"
        return refusing or subject.state == "expired"

    def background(self) -> Iterable[Block]:
        account = self.subject.account
        if count := account.claims.filter(status="incomplete").count():
            yield Callout(
                f"{count} incomplete claim(s) on this account hold nothing back yet.", "warn"
            )
        yield documents.clock_facts(self.subject)
        rows: list[Row] = [[c, c.kind.name] for c in account.circuits.filter(end_date=None)]
        yield Table("Circuits that discontinuing ends", ["Circuit", "Product"], rows, empty="None.")


class Withdraw(Action[Notice]):
    slug, label, permission = "withdraw", "Withdraw", "notices.withdraw_notice"
    calls = sending.withdraw_notice, "notice"
    statuses = Notice.LIVE
    previews = True
    reason = ProseField()
    quiet_until = DayField(label="Draft no new notice through", required=False)


class Remedied(Action[Notice]):
    slug, label, permission = "remedied", "The failure is put right", "notices.withdraw_notice"
    calls = sending.record_remedy, "notice"
    previews = True
    note = ProseField(label="How")

    @classmethod
    def applies(cls, subject: Notice) -> bool:
        live = subject.status in ("sent", "enforced")
        return live and subject.reason not in drafting.FOR_MONEY


class Raise(AccountAction):
    slug, label, permission = "notice", "Raise a notice", "notices.raise_notice"
    calls = sending.raise_notice, "account"
    intro = "For abuse, damage, refused testing or an earlier debt. It is a draft until it is sent."
    reason = forms.ChoiceField(
        choices=[(r.value, r.label) for r in (Notice.Reason.OTHER, Notice.Reason.EARLIER_DEBT)]
    )
    amount = CentsField(label="Earlier debt", required=False)
    grounds = ProseField(help_text="The letter quotes this.")


class Suspend(AccountAction):
    slug, label, permission = "suspend", "Suspend for interference", "notices.enforce_notice"
    calls = enforcement.suspend_for_interference, "account"
    previews = grave = True
    grounds = ProseField(help_text="The letter quotes this.")

    @classmethod
    def applies(cls, subject: Account) -> bool:
        notices = subject.terms().notices
        return bool(not subject.closed_date and notices and notices.interference)


ON_A_NOTICE = [Send, Enforce, Remedied, Withdraw]
