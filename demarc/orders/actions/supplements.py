from django import forms

from demarc.accounts import codes
from demarc.accounts.actions import offer_offices, product_choices
from demarc.core.ui.fields import (
    CentsField,
    CodeField,
    CountField,
    DayField,
    ProseField,
    RecordField,
)
from demarc.orders.actions.intake import OrderAction
from demarc.orders.models import Order
from demarc.orders.services import supplements


class ChangeDate(OrderAction):
    slug, label = "date", "Change the date"
    for_carriers = True
    calls = supplements.change_service_date, "order"
    prominent = True
    to = DayField(label="New service date", help_text="An earlier date is an expedite.")
    bill_from_day_31 = forms.BooleanField(
        required=False,
        label="If it is over 30 days past the original date, start billing on day 31",
    )

    def prepare(self) -> None:
        order = self.subject
        if order.kind.access != "special" or not order.account.terms().ordering.date_change:
            self.drop("bill_from_day_31")


class ChangeDesign(OrderAction):
    slug, label = "design", "Change the design"
    for_carriers = True
    calls = supplements.change_design, "order"
    intro = "Another product, premises or office cancels the order and reissues it."
    description = ProseField(label="What changes")
    actl = CodeField(label="ACTL", required=False, validators=[codes.CLLI])
    nc = CodeField(label="NC", required=False, validators=[codes.NC])
    nci = CodeField(label="NCI", required=False, validators=[codes.NCI])
    product = forms.ChoiceField(required=False)
    premises = forms.CharField(max_length=200, required=False)
    a_office = RecordField(label="From office", required=False)
    z_office = RecordField(label="To office", required=False)

    @classmethod
    def applies(cls, subject: Order) -> bool:
        return subject.is_pending and subject.activity not in "DR"

    def prepare(self) -> None:
        self.offer("product", product_choices(self.subject.account))
        offer_offices(self)
        names = (*supplements.DESIGN, *supplements.REISSUED_FOR)
        self.start_with(**{name: getattr(self.subject, name) for name in names})

    def arguments(self) -> dict[str, object]:
        return {name: value for name, value in super().arguments().items() if value != ""}


class ChangeQuantity(OrderAction):
    slug, label = "quantity", "Lower the quantity"
    for_carriers = True
    calls = supplements.change_quantity, "order"
    quantity = CountField(least=1)

    @classmethod
    def applies(cls, subject: Order) -> bool:
        return subject.is_pending and subject.quantity > 1 and subject.activity == "N"


class ChangeRecords(OrderAction):
    slug, label = "records", "Change the reference or remarks"
    for_carriers = True
    calls = supplements.change_records, "order"
    reference = forms.CharField(label="Carrier's circuit reference", max_length=53, required=False)
    remarks = ProseField(required=False)

    def prepare(self) -> None:
        self.start_with(reference=self.subject.reference, remarks=self.subject.remarks)


class Cancel(OrderAction):
    slug, label = "cancel", "Cancel the order"
    for_carriers = True
    calls = supplements.cancel_order, "order"
    staff_only = ("notice_date", "spent", "spoken", "company_missed_date")
    grave = True
    notice_date = DayField(label="Notice came on", required=False)
    spent = CentsField(label="Spent on the quoted work", zero=True, required=False)
    spoken = forms.BooleanField(required=False, label="The notice was spoken; writing must follow")
    company_missed_date = forms.BooleanField(
        required=False, label="We missed the service date, so nothing is charged"
    )

    def prepare(self) -> None:
        order = self.subject
        self.start_with(notice_date=order.account.today)
        if not order.quote_id:
            self.drop("spent")
        if order.service_date > order.account.today or order.not_ready:
            self.drop("company_missed_date")


class RecordWriting(OrderAction):
    slug, label = "writing", "The cancellation is confirmed in writing"
    for_carriers = True
    calls = supplements.record_writing, "order"
    previews, prominent = False, True

    @classmethod
    def applies(cls, subject: Order) -> bool:
        return subject.writing_due_date is not None


class NotReady(OrderAction):
    slug, label = "not-ready", "The carrier is not ready"
    calls = supplements.record_not_ready, "order"
    intro = "This records that the carrier cannot take service, and what it wants if that lasts."
    statuses = [Order.Status.CONFIRMED]
    choice = forms.ChoiceField(label="On day 31", choices=Order.Day31.choices)

    def prepare(self) -> None:
        self.start_with(choice=self.subject.day_31)


class ChooseForDay31(NotReady):
    slug, label = "day-31", "Choose for day 31"
    calls = supplements.choose_for_day_31, "order"
    intro = "What happens if you are still not ready 30 days after the original service date."
    for_carriers = True

    @classmethod
    def applies(cls, subject: Order) -> bool:
        return super().applies(subject) and subject.account.terms().ordering.not_ready is not None


class Ready(OrderAction):
    slug, label = "ready", "The carrier is ready"
    calls = supplements.record_ready, "order"

    @classmethod
    def applies(cls, subject: Order) -> bool:
        return subject.is_pending and subject.not_ready
