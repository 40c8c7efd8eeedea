from collections.abc import Iterable

from django import forms

from demarc.accounts.models import User
from demarc.billing.models import Bill, Line
from demarc.core.blocks import Block, Text
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import CentsField, DayField, ProseField, RecordField, RecordsField
from demarc.core.ui.importing import import_action
from demarc.disputes import documents, pages
from demarc.disputes.importers import Claims
from demarc.disputes.models import Claim
from demarc.disputes.services import claims

_FILE_HELP = f"Up to {claims.MOST_ATTACHMENT_BYTES >> 20} MB."


ImportClaims = import_action(Claims, carriers=True)


def _line_label(line: Line) -> str:
    return f"{documents.line_name(line)} · {dollars(line.cents)}"


class LogClaim(Action[Bill]):
    slug, label, permission = "dispute", "Dispute", "disputes.log_claim"
    for_carriers = True
    calls = claims.log_claim, "bill"
    staff_only = ("received_date",)
    prominent = True
    lines = RecordsField(required=False, help_text="Tick none to dispute the bill as a whole.")
    amount = CentsField(required=False, help_text="Blank: all of the ticked lines, or of the bill.")
    number = forms.CharField(label="Carrier's claim number", max_length=60, required=False)
    grounds = ProseField(max_length=10_000)
    file = forms.FileField(label="Supporting document", required=False, help_text=_FILE_HELP)
    received_date = DayField(label="Received on", required=False)
    incomplete = forms.BooleanField(required=False, label="Details or documents are still to come")

    @classmethod
    def applies(cls, subject: Bill) -> bool:
        return subject.charges_cents > 0

    def prepare(self) -> None:
        lines = self.subject.lines.filter(cents__gt=0, posted_earlier=False)
        self.offer("lines", lines.select_related("circuit"), _line_label)
        self.start_with(received_date=self.subject.account.today)

    def arguments(self) -> dict[str, object]:
        given = super().arguments()
        whole = sum(line.cents for line in given["lines"]) or self.subject.charges_cents
        given.setdefault("cents", whole)
        given["complete"] = not given.pop("incomplete")
        return given


class _OnClaim(Action[Claim]):
    permission = "disputes.log_claim"
    statuses = list(Claim.PENDING)


class Decide(_OnClaim):
    slug, label, permission = "decide", "Decide", "disputes.decide_claim"
    calls = claims.decide_claim, "claim"
    previews = prominent = True
    upheld = CentsField(label="Amount upheld", zero=True, help_text="0 denies the claim.")
    decision = ProseField(label="Reasons", max_length=10_000, help_text="The letter quotes this.")

    def background(self) -> Iterable[Block]:
        yield Text(f"Grounds for {dollars(self.subject.cents)}", self.subject.grounds)
        yield pages.rework_table(self.subject)
        others = self.subject.bill.claims.exclude(pk=self.subject.pk)
        yield pages.claims_table(others, title="Other claims on this bill")


class CompleteClaim(_OnClaim):
    slug, label = "complete", "Mark as complete"
    for_carriers = True
    calls = claims.complete_claim, "claim"
    staff_only = ("received_date",)
    prominent = True
    received_date = DayField(label="The last of it came on", required=False)

    @classmethod
    def applies(cls, subject: Claim) -> bool:
        return subject.is_pending and not subject.documents_date

    def prepare(self) -> None:
        self.start_with(received_date=self.subject.account.today)


class AddMessage(_OnClaim):
    slug, label = "message", "Add a message or file"
    for_carriers = True
    statuses = []
    staff_only = ("internal",)
    text = ProseField(label="Message", max_length=10_000)
    file = forms.FileField(required=False, help_text=_FILE_HELP)
    internal = forms.BooleanField(
        required=False, label="An internal note: the carrier never sees it"
    )

    def perform(self) -> None:
        claims.add_message(claim=self.subject, by=self.user, **self.arguments())


class Assign(_OnClaim):
    slug, label = "assign", "Assign"
    owner = RecordField(required=False, empty_label="Nobody")

    def prepare(self) -> None:
        self.offer("owner", User.objects.filter(is_staff=True, is_active=True))
        self.start_with(owner=self.subject.owner or self.user)

    def perform(self) -> None:
        claims.assign_claim(claim=self.subject, by=self.user, **self.cleaned_data)


class WithdrawClaim(_OnClaim):
    slug, label = "withdraw", "Withdraw the claim"
    for_carriers = True
    calls = claims.withdraw_claim, "claim"
    intro = "What was withheld is then due, with any late charge."
    previews = True
    reason = ProseField()


ON_A_CLAIM = [Decide, CompleteClaim, AddMessage, Assign, WithdrawClaim]
