from collections.abc import Iterable
from typing import Any

from django import forms

from demarc.accounts import codes
from demarc.accounts.actions import AccountAction, CircuitAction, offer_offices, product_choices
from demarc.accounts.models import Account
from demarc.core.blocks import Block, Callout, Facts
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import (
    CentsField,
    CodeField,
    CountField,
    DayField,
    PercentField,
    PriceField,
    ProseField,
    RecordField,
    RecordsField,
    blank,
)
from demarc.orders import documents
from demarc.orders.models import Order, Quote
from demarc.orders.models.orders import MOST_CIRCUITS
from demarc.orders.services import completion, intake, missed, steps

_Status = Order.Status
_MEET_POINT = ("billing_percent", "own_terminations", "others_switch_first")
_STAFF_ONLY = (
    *("ccna", "miles", "monthly", "installation", "short_interval_agreed", "restored_date"),
    *_MEET_POINT,
)


class OrderAction(Action[Order]):
    """Refuses if someone else acted on the order while the form was open."""

    permission = "orders.take_order"
    statuses = list(Order.PENDING)
    previews = True
    steps_seen = forms.IntegerField(
        widget=forms.HiddenInput,
        required=False,
        help_text="How many steps the order had when you read it. If it has more, this is refused.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.start_with(steps_seen=self.subject.steps.count())

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        if "steps_seen" in given:
            steps.check_unchanged(self.subject, given.pop("steps_seen"))
        return given

    def background(self) -> Iterable[Block]:
        order = self.subject
        if order.question:
            yield Callout(order.question, "warn")
        dates = [("Service date", order.service_date), ("Original date", order.original_date)]
        yield Facts("The order", [*dates, *documents.order_facts(order)], half=False)


class _Service(forms.Form):
    """What an ASR says of the service, which a clarification may mend."""

    service_date = DayField(label="Desired due date (DDD)")
    expedite = forms.BooleanField(required=False, label="EXP: the carrier accepts expedite charges")
    short_interval_agreed = forms.BooleanField(
        required=False, label="We agreed to a date inside the standard interval, at no charge"
    )
    interstate_percent = PercentField(
        label="Certified percent interstate", required=False, help_text="Needed for special access."
    )
    piu = PercentField(
        label="PIU",
        required=False,
        help_text="Switched access: percent interstate. Blank: on file (LOF).",
    )
    premises = forms.CharField(max_length=200, required=False)
    a_office = RecordField(label="From office", required=False)
    z_office = RecordField(label="To office", required=False)
    miles = CountField(required=False, help_text="Blank: from the offices' coordinates.")
    remarks = ProseField(required=False)


class _Prices(forms.Form):
    monthly = PriceField(
        label="Contract price a month",
        required=False,
        help_text="For each circuit. Blank: tariff rates.",
    )
    installation = PriceField(
        label="Agreed one-time charge",
        required=False,
        help_text="For each circuit. Blank: tariff rates.",
    )


class _Ordering(AccountAction):
    permission = "orders.take_order"
    calls = intake.take_order, "account"
    staff_only = _STAFF_ONLY
    previews = True
    pon = CodeField(
        label="PON", validators=[codes.PON], help_text="The carrier's own order number."
    )
    ccna = CodeField(
        label="CCNA",
        required=False,
        validators=[codes.ACNA],
        help_text="Who orders, if not who is billed.",
    )
    reference = forms.CharField(label="Carrier's circuit reference", max_length=53, required=False)


class TakeOrder(_Ordering, _Service, _Prices):
    slug, label = "order", "Order new service"
    for_carriers = True
    prominent = True
    product = forms.ChoiceField()
    quantity = CountField(least=1, most=MOST_CIRCUITS, initial=1, required=False)

    actl = CodeField(
        label="ACTL",
        required=False,
        validators=[codes.CLLI],
        help_text="The CLLI of the carrier's terminal.",
    )
    nc = CodeField(label="NC", required=False, validators=[codes.NC], help_text="Channel code.")
    nci = CodeField(
        label="NCI", required=False, validators=[codes.NCI], help_text="Interface code."
    )
    term_years = forms.TypedChoiceField(
        label="Term plan", coerce=int, empty_value=None, required=False
    )
    quote = RecordField(label="Quotation", required=False, empty_label="None")
    restored_date = DayField(label="After fire or flood: our service came back on", required=False)
    option = forms.ChoiceField(label="Protection option", required=False)
    billing_percent = forms.DecimalField(
        label="Meet point: our billing percentage",
        min_value=0,
        max_value=100,
        decimal_places=2,
        required=False,
    )
    own_terminations = CountField(label="Meet point: our terminations", most=2, required=False)
    others_switch_first = forms.BooleanField(
        required=False, label="Another company has the trunks' first point of switching"
    )
    field_order = [
        *("pon", "ccna", "product", "quantity", "service_date", "term_years", "interstate_percent"),
        *("piu", "expedite", "short_interval_agreed", "a_office", "z_office", "premises", "miles"),
        *("actl", "nc", "nci", "reference", "remarks", "monthly", "installation"),
    ]

    def prepare(self) -> None:
        account, terms = self.subject, self.subject.terms()
        self.offer("product", product_choices(account))
        offer_offices(self)
        self.offer("quote", account.quotes.filter(status=Quote.Status.GIVEN))
        years = terms.term_plans.plans.years if terms.term_plans else ()
        self.offer("term_years", [("", "Month to month"), *((y, f"{y}-year") for y in years)])
        self.head("a_office", "Route and design")
        self.head("monthly", "Price")
        if not terms.ordering.restoration:
            self.drop("restored_date")
        if not years:
            self.drop("term_years")
        if not account.quotes.filter(status=Quote.Status.GIVEN).exists():
            self.drop("quote")
        self.offer("option", blank(((name, name) for name in terms.options), "None"))
        if not terms.options:
            self.drop("option")
        if not terms.meet_point:
            self.drop(*_MEET_POINT)


class OrderOnCircuits(_Ordering, _Service, _Prices):
    slug, label = "change-order", "Order a change, move or disconnect"
    for_carriers = True
    activity = forms.ChoiceField(choices=[(a, f"{a}: {t}") for a, t in Order.Activity.choices[1:]])
    circuits = RecordsField(required=False)
    product = forms.ChoiceField(
        required=False, help_text="For a change of service type, or for the trunks that end."
    )
    quantity = CountField(
        label="Trunks to end",
        least=1,
        most=MOST_CIRCUITS,
        required=False,
        help_text="With no circuits ticked, the newest end first.",
    )
    term_years = CountField(
        label="Term plan for new circuits, years", least=1, most=30, required=False
    )
    replacement = RecordField(
        label="Replaced by",
        required=False,
        empty_label="Nothing",
        help_text="An upgrade or like replacement may waive liability.",
    )
    field_order = ["pon", "ccna", "activity", "service_date", "circuits", "product", "quantity"]

    def prepare(self) -> None:
        account = self.subject
        self.offer(
            "circuits", account.circuits.filter(end_date=None), lambda c: f"{c} · {c.kind.name}"
        )
        offer_offices(self)
        self.offer("product", product_choices(account))
        self.offer("replacement", replacements(account))


class OrderDisconnect(CircuitAction):
    slug, label, permission = "order-disconnect", "Order a disconnect", "orders.take_order"
    for_carriers = prominent = True
    pon = CodeField(
        label="PON", validators=[codes.PON], help_text="The carrier's own order number."
    )
    service_date = DayField(label="Service ends on", help_text="That day is not charged.")

    def perform(self) -> Order:
        circuit, activity = self.subject, Order.Activity.DISCONNECT
        return intake.take_order(
            account=circuit.account,
            activity=activity,
            circuits=[circuit],
            by=self.user,
            **self.arguments(),
        )


def replacements(account: Account) -> Any:
    standing = account.orders.exclude(status__in=[_Status.CANCELLED, _Status.REFUSED])
    return standing.filter(activity=Order.Activity.NEW).order_by("-pk")


class Clarify(OrderAction, _Service):
    slug, label = "clarify", "Supply what is missing"
    for_carriers = True
    calls = intake.clarify_order, "order"
    staff_only = _STAFF_ONLY
    statuses = [_Status.INCOMPLETE]
    prominent = True

    def prepare(self) -> None:
        offer_offices(self)
        self.start_with(**{name: getattr(self.subject, name) for name in _Service.base_fields})


class Confirm(OrderAction, _Prices):
    slug, label = "confirm", "Confirm the order"
    calls = intake.confirm_order, "order"
    intro = "This fixes the original service date, and mails the firm order confirmation (FOC)."
    statuses = [_Status.RECEIVED]
    prominent = True
    service_date = DayField(label="Due date")
    ecckts = ProseField(
        label="Circuit ids",
        required=False,
        max_length=40_000,
        help_text="One on each line. Blank: the next in sequence.",
    )
    field_order = ["service_date"]

    def prepare(self) -> None:
        order = self.subject
        self.start_with(
            service_date=max(order.service_date, order.account.today),
            monthly=order.monthly,
            installation=order.installation,
        )
        if not order.installs:
            self.drop("ecckts")

    def clean_ecckts(self) -> list[str]:
        return [line.strip() for line in self.cleaned_data["ecckts"].splitlines() if line.strip()]


class Complete(OrderAction):
    slug, label = "complete", "Complete the order"
    calls = completion.complete_order, "order"
    statuses = [_Status.CONFIRMED]
    prominent = True
    completed_date = DayField(label="Completed on")
    unrecovered = CentsField(
        label="Unrecoverable cost less salvage",
        zero=True,
        required=False,
        help_text="For each circuit that ends inside its minimum period.",
    )

    exclusion = forms.ChoiceField(label="No credit for a missed date, because", required=False)

    def prepare(self) -> None:
        self.start_with(completed_date=self.subject.account.today)
        reasons = missed.exclusions(self.subject)
        self.offer("exclusion", blank(reasons.items(), "No exclusion applies"))
        if not reasons or self.subject.service_date >= self.subject.account.today:
            self.drop("exclusion")
        if self.subject.activity not in "DTC":
            self.drop("unrecovered")


class SendBack(OrderAction):
    slug, label = "send-back", "Send back for clarification"
    calls = intake.ask_for_clarification, "order"
    statuses = [_Status.RECEIVED]
    question = ProseField(help_text="The carrier reads this.")


class Refuse(OrderAction):
    slug, label = "refuse", "Refuse the order"
    calls = intake.refuse_order, "order"
    statuses = [_Status.INCOMPLETE, _Status.RECEIVED]
    grave = True
    reason = ProseField(help_text="The carrier reads this.")
