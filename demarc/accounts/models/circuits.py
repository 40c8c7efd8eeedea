from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from demarc.accounts import codes
from demarc.accounts.models.accounts import Account
from demarc.core.dates import add_months
from demarc.tariffs.rules.pricing import Plan
from demarc.tariffs.rules.products import Product
from demarc.tariffs.rules.tariff import element_name

PERCENT = [MinValueValidator(0), MaxValueValidator(100)]
_GRID = [MaxValueValidator(20_000)]


class Office(models.Model):
    class Kind(models.TextChoices):
        END_OFFICE = "end_office", "End office"
        TANDEM = "tandem", "Tandem"
        WIRE_CENTER = "wire_center", "Serving wire center"

    clli = models.CharField(
        "CLLI", max_length=11, unique=True, validators=[codes.CLLI], help_text="The location code."
    )
    name = models.CharField(max_length=100)
    kind = models.CharField(max_length=11, choices=Kind, default=Kind.END_OFFICE)
    ours = models.BooleanField("our own", default=True)
    state = models.CharField(max_length=2, validators=[codes.STATE])
    lata = models.CharField("LATA", max_length=5, blank=True, validators=[codes.LATA])
    v = models.PositiveIntegerField("V coordinate", validators=_GRID)
    h = models.PositiveIntegerField("H coordinate", validators=_GRID)
    tandem = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"kind": Kind.TANDEM},
        help_text="The tandem that an end office's tandem-routed calls pass through.",
    )
    billing_percent = models.DecimalField(
        "billing percentage",
        max_digits=5,
        decimal_places=2,
        null=True,
        blank=True,
        validators=PERCENT,
        help_text="Our share of the route to the tandem, where another company carries part of it.",
    )
    single_bill = models.BooleanField(
        default=False, help_text="We bill the whole of that route, where the tariff allows it."
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["clli"]
        default_permissions = ("add", "change", "view")

    def __str__(self) -> str:
        return self.clli

    def clean(self) -> None:
        if self.tandem_id and self.tandem_id == self.pk:
            raise ValidationError({"tandem": "An office cannot be its own tandem."})


class CircuitQuerySet(models.QuerySet["Circuit"]):
    def in_service(self, day: date) -> "CircuitQuerySet":
        return self.filter(Q(end_date=None) | Q(end_date__gt=day), start_date__lte=day)


class Circuit(models.Model):
    """A circuit, line or trunk. The day that service starts is charged; the day it ends is not."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="circuits")
    ecckt = models.CharField("circuit id", max_length=53, db_index=True)
    product = models.CharField(max_length=60)
    reference = models.CharField("carrier's reference", max_length=53, blank=True)
    a_office = models.ForeignKey(
        Office, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="from office"
    )
    z_office = models.ForeignKey(
        Office, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="to office"
    )
    premises = models.CharField(max_length=200, blank=True)
    miles = models.PositiveIntegerField(default=0)
    piu = models.PositiveSmallIntegerField("PIU on the order", null=True, blank=True)
    option = models.CharField("protection option", max_length=40, blank=True)
    rides = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="riders",
        help_text="The multiplexed facility that carries this circuit.",
    )
    # The minimum period runs from here, and the tariff's legacy rules go by it.
    installed_date = models.DateField("installed")
    start_date = models.DateField("in service from")
    end_date = models.DateField("ended", null=True, blank=True)
    history = HistoricalRecords()

    objects = CircuitQuerySet.as_manager()

    class Meta:
        ordering = ["ecckt", "pk"]
        default_permissions = ("add", "change", "view")
        permissions = [("price_circuit", "Can change what a circuit costs")]
        constraints = [
            models.UniqueConstraint(
                fields=["ecckt"], condition=Q(end_date=None), name="live_ecckt"
            ),
            models.CheckConstraint(
                condition=Q(end_date=None) | Q(end_date__gte=F("start_date")),
                name="ends_after_start",
            ),
        ]

    def __str__(self) -> str:
        return self.ecckt

    def clean(self) -> None:
        if self.account_id:
            self.check_option()
        facility = self.rides
        while facility:
            if facility.pk == self.pk:
                raise ValidationError({"rides": "A circuit cannot ride on itself."})
            facility = facility.rides

    def check_option(self) -> None:
        offered = self.account.terms().options
        if self.option and self.option not in offered:
            raise ValidationError(
                {"option": f"The tariff's options are: {', '.join(offered) or 'none'}."}
            )

    @property
    def kind(self) -> Product:
        return self.account.tariff.rules.product(self.product)

    def term_on(self, day: date) -> "Term | None":
        return next((t for t in self.terms.all() if t.start_date <= day < t.plan.end), None)


class RateElement(models.Model):
    """One monthly charge of a circuit over a stretch of days. A new price is a new row."""

    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="elements")
    element = models.CharField(max_length=60)
    variant = models.CharField(max_length=60, blank=True)
    quantity = models.DecimalField(max_digits=9, decimal_places=2, default=Decimal(1))
    contract_price = models.DecimalField(max_digits=17, decimal_places=8, null=True, blank=True)
    switched = models.BooleanField(default=False, help_text="Switched access is split by the PIU.")
    channels = models.PositiveSmallIntegerField(
        null=True, help_text="Its part of a shared facility."
    )
    billing_percent = models.DecimalField(max_digits=5, decimal_places=2, null=True)
    leg = models.CharField(max_length=40, blank=True, help_text="The leg of a multipoint circuit.")
    start_date = models.DateField()
    end_date = models.DateField(null=True)
    billed_through = models.DateField(null=True, help_text="The last day billed before Demarc.")

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return element_name(self.element, self.variant) + (f", leg {self.leg}" if self.leg else "")

    def runs_on(self, day: date) -> bool:
        return self.start_date <= day < (self.end_date or date.max)


class Term(models.Model):
    """A circuit's term plan."""

    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="terms")
    years = models.PositiveSmallIntegerField()
    start_date = models.DateField()
    expiry_date = models.DateField(db_index=True)
    replaced_date = models.DateField(null=True, help_text="When another plan took its place.")
    warned = models.BooleanField(default=False)

    class Meta:
        ordering = ["start_date", "pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.years}-year plan"

    @property
    def plan(self) -> Plan:
        return Plan(
            self.years, self.start_date, min(self.replaced_date or date.max, self.expiry_date)
        )

    @classmethod
    def begin(cls, circuit: Circuit, years: int, start: date) -> "Term":
        expiry = add_months(start, 12 * years)
        return cls.objects.create(
            circuit=circuit, years=years, start_date=start, expiry_date=expiry
        )
