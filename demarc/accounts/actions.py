from decimal import Decimal
from typing import Any

from django import forms

from demarc.accounts.models import Account, Circuit, Office
from demarc.accounts.services import accounts, circuits
from demarc.core.ui.actions import Action
from demarc.core.ui.admin import admin_url
from demarc.core.ui.fields import (
    CountField,
    DayField,
    PercentField,
    PriceField,
    ProseField,
    RecordField,
    blank,
)
from demarc.tariffs.rules.tariff import element_name


def product_choices(account: Account) -> list[Any]:
    products = account.tariff.rules.products.values()
    return blank(
        (f"{access.title()} access", [(p.code, p.name) for p in products if p.access == access])
        for access in ("special", "switched")
    )


def offer_offices(form: Action[Any]) -> None:
    for name in ("a_office", "z_office"):
        form.offer(name, Office.objects.all(), lambda office: f"{office.clli} · {office.name}")


class AccountAction(Action[Account]):
    @classmethod
    def applies(cls, subject: Account) -> bool:
        return subject.closed_date is None


class CircuitAction(Action[Circuit]):
    previews = True

    @classmethod
    def applies(cls, subject: Circuit) -> bool:
        return subject.end_date is None


def on_an_account(action: type[Action[Account]]) -> type[Action[None]]:
    """For a list page: ask which account, then go on to that account's action."""

    class Choose(Action[None]):
        slug, label, permission = action.slug, action.label, action.permission
        prominent = True
        account = RecordField()

        def prepare(self) -> None:
            rows = Account.objects.filter(closed_date=None).select_related("carrier")
            ordered = rows.order_by("carrier__name", "ban")
            self.offer("account", ordered, lambda a: f"{a.carrier} · {a.ban} · {a.tariff_id}")

        def perform(self) -> str:
            return admin_url(self.cleaned_data["account"], action.slug)

    return Choose


class AddNote(Action[Account]):
    slug, label, permission = "note", "Add a note", "accounts.add_note"
    calls = accounts.add_note, "account"
    intro = "Notes go on the timeline, which only staff see."
    text = ProseField(label="Note")


class AddCircuit(AccountAction):
    slug, label, permission = (
        "add-circuit",
        "Add a circuit without an order",
        "accounts.add_circuit",
    )
    calls = circuits.add_circuit, "account"
    intro = "For a circuit that is already in service. New service takes an order."
    previews = True
    ecckt = forms.CharField(label="Circuit id", max_length=53)
    product = forms.ChoiceField()
    start_date = DayField(label="In service from")
    billed_through = DayField(required=False, help_text="The last day billed elsewhere, if any.")
    a_office = RecordField(label="From office", required=False)
    z_office = RecordField(label="To office", required=False)
    miles = CountField(required=False, help_text="Blank: from the offices' coordinates.")
    monthly = PriceField(
        label="Contract price a month", required=False, help_text="Blank: tariff rates."
    )
    term_years = CountField(label="Term plan, years", least=1, most=30, required=False)
    piu = PercentField(label="PIU", required=False, help_text="Switched access only.")

    def prepare(self) -> None:
        self.offer("product", product_choices(self.subject))
        offer_offices(self)


class SetElement(CircuitAction):
    slug, label, permission = "element", "Change a rate element", "accounts.price_circuit"
    intro = (
        "Add a monthly element, or change one from a day. A past day is made up on the next bill."
    )
    element = forms.ChoiceField()
    quantity = forms.DecimalField(
        min_value=0, max_digits=9, decimal_places=2, initial=Decimal(1), help_text="0 ends it."
    )
    contract_price = PriceField(
        required=False, decimal_places=8, help_text="Each. Blank: the tariff's rate."
    )
    leg = forms.CharField(max_length=40, required=False, help_text="On a multipoint circuit.")
    start_date = DayField(label="From")

    def prepare(self) -> None:
        account = self.subject.account
        rates = account.tariff.rules.rates
        keys = [(row.element, row.variant) for row in self.subject.elements.filter(end_date=None)]
        keys += [
            (circuits.CONTRACT, ""),
            *sorted(k for k in rates if "month" in rates[k][-1][1].unit),
        ]
        self.offer("element", [("|".join(key), element_name(*key)) for key in dict.fromkeys(keys)])
        self.start_with(start_date=account.today)

    def perform(self) -> None:
        given = self.arguments()
        element, _, variant = given.pop("element").partition("|")
        circuits.set_element(
            circuit=self.subject, element=element, variant=variant, by=self.user, **given
        )


class ShareCircuit(CircuitAction):
    slug, label, permission = "share", "Share with switched access", "accounts.price_circuit"
    calls = circuits.share_circuit, "circuit"
    product = forms.ChoiceField(label="The switched channels are")
    channels = CountField(label="Switched channels", most=672, help_text="0 ends the sharing.")
    start_date = DayField(label="From")

    @classmethod
    def applies(cls, subject: Circuit) -> bool:
        payment = subject.account.terms().payment
        return bool(
            not subject.end_date and subject.kind.shared_with and payment and payment.shared_use
        )

    def prepare(self) -> None:
        rules = self.subject.account.tariff.rules
        self.offer("product", [(c, rules.product(c).name) for c in self.subject.kind.shared_with])
        self.start_with(start_date=self.subject.account.today)


class SetMeetPoint(CircuitAction):
    slug, label, permission = "meet-point", "Set a meet point", "accounts.price_circuit"
    calls = circuits.set_meet_point, "circuit"
    intro = "For a route that another company also carries."
    billing_percent = forms.DecimalField(
        label="Billing percentage", min_value=0, max_value=100, decimal_places=2
    )
    own_terminations = CountField(most=2, initial=1, help_text="0 as a middle carrier.")
    start_date = DayField(label="From")
    single_bill = forms.BooleanField(required=False, label="Single bill: we bill the whole route")

    @classmethod
    def applies(cls, subject: Circuit) -> bool:
        return bool(not subject.end_date and subject.miles and subject.account.terms().meet_point)

    def prepare(self) -> None:
        self.start_with(start_date=self.subject.account.today)
