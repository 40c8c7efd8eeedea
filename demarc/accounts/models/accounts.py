from datetime import date

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from demarc.accounts import codes
from demarc.core import clock
from demarc.core.dates import add_months
from demarc.tariffs.models import Tariff
from demarc.tariffs.rules.tariff import Terms


class Carrier(models.Model):
    name = models.CharField(max_length=200)
    acna = models.CharField(
        "ACNA",
        max_length=3,
        unique=True,
        validators=[codes.ACNA],
        help_text="Access customer name abbreviation: three letters.",
    )
    address = models.TextField(max_length=500, blank=True)
    established_credit = models.BooleanField(
        default=True, help_text="A carrier without established credit may be asked for a deposit."
    )
    clean_successor = models.BooleanField(
        "successor to a company with a clean record", default=False
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        default_permissions = ("add", "change", "view")

    def __str__(self) -> str:
        return self.name


class CarrierCode(models.Model):
    class Kind(models.TextChoices):
        CIC = "CIC", "CIC"
        OCN = "OCN", "OCN"

    carrier = models.ForeignKey(Carrier, models.CASCADE, related_name="codes")
    kind = models.CharField(max_length=3, choices=Kind)
    code = models.CharField(max_length=4, help_text="As it stands on call records.")
    history = HistoricalRecords()

    class Meta:
        verbose_name = "CIC or OCN"
        verbose_name_plural = "CICs and OCNs"
        constraints = [
            models.UniqueConstraint(
                fields=["kind", "code"],
                name="code_has_one_carrier",
                violation_error_message="Another carrier has this code.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.code}"

    def clean(self) -> None:
        (codes.CIC if self.kind == self.Kind.CIC else codes.OCN)(self.code)


class Account(models.Model):
    class Standing(models.TextChoices):
        GOOD = "good", "In good standing"
        ORDERS_REFUSED = "orders_refused", "Orders refused"
        SUSPENDED = "suspended", "Suspended"
        DISCONTINUED = "discontinued", "Discontinued"

    class Delivery(models.TextChoices):
        MAIL = "mail", "By email"
        POST = "post", "By post"

    ban = models.CharField(
        "BAN",
        max_length=13,
        unique=True,
        validators=[codes.BAN],
        help_text="Billing account number.",
    )
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="accounts")
    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="accounts")
    companion = models.ForeignKey(
        Tariff,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="companion tariff",
        help_text="Prices the other jurisdiction's share of switched access.",
    )
    companion_date = models.DateField(
        "companion applies from", null=True, blank=True, help_text="Blank: from the start."
    )
    bill_day = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(31)],
        help_text="1 to 31. A short month bills on its last day.",
    )
    opened_date = models.DateField(
        "opened",
        default=clock.today,
        help_text="The first bill falls on the next bill day from here.",
    )
    government = models.BooleanField("federal government", default=False)
    fusf_exempt = models.BooleanField("exempt from FUSF", default=False)
    takes_calls = models.BooleanField(
        default=False,
        help_text="Where a carrier has several accounts, its calls are billed to this one.",
    )
    delivery = models.CharField("bills go", max_length=4, choices=Delivery, default=Delivery.MAIL)

    standing = models.CharField(
        max_length=14, choices=Standing, default=Standing.GOOD, editable=False
    )
    closed_date = models.DateField("closed", null=True, editable=False)
    next_bill_date = models.DateField("next bill", editable=False, db_index=True)
    parked_reason = models.TextField(blank=True, editable=False)
    # The earliest day whose facts changed since the last bill; the next one works from there.
    recheck_date = models.DateField(null=True, editable=False)
    history = HistoricalRecords(excluded_fields=["next_bill_date", "parked_reason", "recheck_date"])

    class Meta:
        ordering = ["ban"]
        default_permissions = ("add", "change", "view")
        permissions = [("close_account", "Can close an account")]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(bill_day__range=(1, 31)), name="bill_day_1_31"
            )
        ]

    def __str__(self) -> str:
        return self.ban

    def clean(self) -> None:
        if not self.tariff_id:
            return
        unbilled = self._state.adding or not self.bills.exists()
        if unbilled and self.opened_date and self.opened_date < add_months(self.today, -24):
            fault = "That is over two years ago, and every month since would be billed."
            raise ValidationError({"opened_date": fault})
        if "payment" not in self.tariff.rules.sections:
            fault = (
                "This tariff has no `payment` section. Load a file that extends it and borrows one."
            )
            raise ValidationError({"tariff": fault})
        if self.companion and self.companion.jurisdiction == self.tariff.jurisdiction:
            raise ValidationError({"companion": "A companion must be of the other jurisdiction."})

    @property
    def today(self) -> date:
        return clock.today(self.tariff.time_zone)

    def terms(self, day: date | None = None) -> Terms:
        return self.tariff.rules.on(day or self.today)

    def companion_on(self, day: date) -> Tariff | None:
        return self.companion if self.companion_id and day >= (self.companion_date or day) else None

    def contacts_for(self, role: str) -> list["Contact"]:
        """The contacts named for this account or, with none, for the whole carrier."""
        named = list(Contact.objects.filter(carrier=self.carrier_id, role=role).order_by("pk"))
        own = [contact for contact in named if contact.account_id == self.pk]
        return own or [contact for contact in named if contact.account_id is None]


class Contact(models.Model):
    class Role(models.TextChoices):
        BILLING = "billing", "Bills"
        NOTICE = "notice", "Notices"
        ORDERING = "ordering", "Orders"

    carrier = models.ForeignKey(Carrier, models.CASCADE, related_name="contacts")
    account = models.ForeignKey(
        Account,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="contacts",
        help_text="Blank: all of the carrier's accounts.",
    )
    role = models.CharField("receives", max_length=8, choices=Role)
    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    phone = models.CharField(max_length=40, blank=True)
    address = models.TextField(max_length=500, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["role", "name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.account and self.account.carrier_id != self.carrier_id:
            raise ValidationError({"account": "That account is another carrier's."})
        if self.role == self.Role.NOTICE and not self.address:
            raise ValidationError(
                {"address": "Notices go by post, so this contact needs an address."}
            )


class Activity(models.Model):
    """One line of an account's timeline."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="activities")
    at = models.DateTimeField(default=clock.now)
    text = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name_plural = "timeline"
        default_permissions = ("view",)
        permissions = [("add_note", "Can add a note to an account")]

    def __str__(self) -> str:
        return self.text
