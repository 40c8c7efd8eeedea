from collections.abc import Iterable

from django import forms

from demarc.accounts.actions import AccountAction, CircuitAction
from demarc.accounts.models import Account, Carrier, Circuit, Office
from demarc.billing.services import blocking
from demarc.core.blocks import Block
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, CountField, DayField, ProseField, RecordField
from demarc.orders import pages
from demarc.orders.actions.intake import replacements
from demarc.orders.models import Commitment, Quote, Transfer
from demarc.orders.services import leaving, plans, quotes, transfers, waivers
from demarc.orders.services.intake import trunks_ordered

_TAKE = "orders.take_order"


class Disconnect(CircuitAction):
    slug, label, permission = "disconnect", "Disconnect", _TAKE
    calls = leaving.disconnect_circuit, "circuit"
    intro = "For today or an earlier day. For a later one, take a disconnect order."
    grave = prominent = True
    end_date = DayField(label="Service ends on", help_text="That day is not charged.")
    notice_date = DayField(label="The carrier's notice came on")
    replacement = RecordField(
        label="Replaced by",
        required=False,
        empty_label="Nothing",
        help_text="An upgrade or like replacement may waive liability.",
    )
    unrecovered = CentsField(label="Unrecoverable cost less salvage", zero=True, required=False)

    def prepare(self) -> None:
        today = self.subject.account.today
        self.start_with(end_date=today, notice_date=today)
        self.offer("replacement", replacements(self.subject.account))


class NameReplacement(CircuitAction):
    slug, label, permission = "replacement", "Name its replacement", _TAKE
    calls = waivers.name_replacement, "circuit"
    intro = "An upgrade or like replacement that was ordered in time gives the liability back."
    replacement = RecordField(label="Replaced by")

    @classmethod
    def applies(cls, subject: Circuit) -> bool:
        return bool(subject.end_date and waivers.liability_charged(subject))

    def prepare(self) -> None:
        self.offer("replacement", replacements(self.subject.account))


class StartPlan(CircuitAction):
    slug, label, permission = "plan", "Start a term plan", _TAKE
    calls = plans.start_plan, "circuit"
    years = CountField(least=1, most=30)
    adding = RecordField(
        label="With circuits added by",
        required=False,
        empty_label="No order",
        help_text="Needed to renew for the same length.",
    )

    @classmethod
    def applies(cls, subject: Circuit) -> bool:
        return not subject.end_date and subject.account.terms().term_plans is not None

    def prepare(self) -> None:
        self.offer("adding", replacements(self.subject.account))


class StartCommitment(AccountAction):
    slug, label, permission = "commit", "Start a portability commitment", _TAKE
    calls = plans.start_commitment, "account"
    previews = True
    years = CountField(least=1, most=30)
    level = CountField(label="Level, in terminations", most=1_000_000)

    @classmethod
    def applies(cls, subject: Account) -> bool:
        section = subject.terms().term_plans
        return bool(not subject.closed_date and section and section.commitment)


class ChangeLevel(Action[Commitment]):
    slug, label, permission = "level", "Change the level", _TAKE
    calls = plans.change_level, "commitment"
    previews = prominent = True
    level = CountField(label="Level, in terminations", most=1_000_000)

    def background(self) -> Iterable[Block]:
        yield pages.reviews_table(self.subject)


class EndCommitment(Action[Commitment]):
    slug, label, permission = "end", "End it early", _TAKE
    calls = plans.end_commitment, "commitment"
    intro = "Its circuits' term plans then bear liability again."
    previews = grave = True

    @classmethod
    def applies(cls, subject: Commitment) -> bool:
        return subject.account.today < subject.end_date


class RequestQuote(AccountAction):
    slug, label, permission = "quote", "Log a request for a quotation", _TAKE
    calls = quotes.request_quote, "account"
    description = ProseField(label="What is to be quoted")
    amount = CentsField(label="Agreed preparation charge", zero=True, initial=0)


class GiveQuote(Action[Quote]):
    slug, label, permission = "give", "Give the quotation", _TAKE
    calls = quotes.give_quote, "quote"
    statuses = [Quote.Status.PREPARING]
    previews = prominent = True
    answer = ProseField(label="The quotation", help_text="This is mailed to the carrier.")


class WithdrawQuote(Action[Quote]):
    slug, label, permission = "withdraw", "The carrier withdraws", _TAKE
    calls = quotes.withdraw_quote, "quote"
    statuses = [Quote.Status.PREPARING]
    previews = True
    costs = CentsField(label="Costs so far", zero=True)


class RequestTransfer(AccountAction):
    slug, label, permission = "transfer", "Log a request to transfer", _TAKE
    calls = transfers.request_transfer, "account"
    to_carrier = RecordField(label="To")

    def prepare(self) -> None:
        self.offer("to_carrier", Carrier.objects.exclude(pk=self.subject.carrier_id))


class Acknowledge(Action[Transfer]):
    slug, label, permission = "acknowledge", "Acknowledge and transfer", "orders.transfer_account"
    calls = transfers.acknowledge_transfer, "transfer"
    statuses = [Transfer.Status.REQUESTED]
    previews = prominent = True


class Decline(Action[Transfer]):
    slug, label, permission = "decline", "Decline", "orders.transfer_account"
    calls = transfers.decline_transfer, "transfer"
    statuses = [Transfer.Status.REQUESTED]
    reason = ProseField(help_text="The carrier reads this.")


class ChargeBlocking(AccountAction):
    slug, label, permission = "blocking", "Charge for network blocking", "billing.adjust_account"
    intro = (
        "From four weeks of busiest-hour measurements in which usage exceeded the capacity bought."
    )
    previews = True
    office = RecordField(label="End office")
    trunks = CountField(least=1)
    offered = CountField(label="Calls offered", least=1, most=10**9)
    blocked = CountField(label="Calls blocked", least=1, most=10**9)
    notice_date = DayField(label="The carrier was told on")
    measured_date = DayField(label="Measured through")
    half_percent = forms.BooleanField(
        required=False, label="The group is built for ½% blocking, not 1%"
    )

    @classmethod
    def applies(cls, subject: Account) -> bool:
        payment = subject.terms().payment
        return bool(not subject.closed_date and payment and payment.blocking)

    def prepare(self) -> None:
        self.offer("office", Office.objects.all())

    def perform(self) -> None:
        given = self.arguments()
        ordered = trunks_ordered(self.subject, given["office"], given["notice_date"])
        blocking.charge_blocking(account=self.subject, ordered_date=ordered, by=self.user, **given)
