from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from demarc.accounts import codes
from demarc.accounts.models import Account, Circuit, Office
from demarc.core import clock, words
from demarc.tariffs.rules.products import Product

MOST_CIRCUITS = 672


class Order(models.Model):
    """An access service request (ASR)."""

    class Activity(models.TextChoices):
        NEW = "N", "New, or more"
        CHANGE = "C", "Change"
        DISCONNECT = "D", "Disconnect, or fewer"
        INSIDE_MOVE = "M", "Inside move"
        OUTSIDE_MOVE = "T", "Outside move"
        RECORDS = "R", "Records only"

    class Status(models.TextChoices):
        INCOMPLETE = "incomplete", "Needs clarification"
        RECEIVED = "received"
        CONFIRMED = "confirmed"
        COMPLETED = "completed"
        CANCELLED = "cancelled"
        REFUSED = "refused"

    class Day31(models.TextChoices):
        CANCEL = "cancel", "Cancel, with cancellation charges"
        START_BILLING = "start_billing", "Start billing"

    PENDING = (Status.INCOMPLETE, Status.RECEIVED, Status.CONFIRMED)

    account = models.ForeignKey(Account, models.PROTECT, related_name="orders")
    pon = models.CharField("PON", max_length=16, validators=[codes.PON], db_index=True)
    version = models.PositiveSmallIntegerField(default=1)
    ccna = models.CharField("CCNA", max_length=3, validators=[codes.ACNA])
    activity = models.CharField(max_length=1, choices=Activity, default=Activity.NEW)
    product = models.CharField(max_length=60)
    quantity = models.PositiveSmallIntegerField(
        default=1, validators=[MinValueValidator(1), MaxValueValidator(MOST_CIRCUITS)]
    )
    service_date = models.DateField()
    expedite = models.BooleanField(default=False)
    short_interval_agreed = models.BooleanField(default=False)
    piu = models.PositiveSmallIntegerField(
        "PIU", null=True, blank=True, validators=[MaxValueValidator(100)]
    )
    interstate_percent = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(100)]
    )
    actl = models.CharField("ACTL", max_length=11, blank=True, validators=[codes.CLLI])
    nc = models.CharField("NC", max_length=4, blank=True, validators=[codes.NC])
    nci = models.CharField("NCI", max_length=12, blank=True, validators=[codes.NCI])
    a_office = models.ForeignKey(Office, models.PROTECT, null=True, blank=True, related_name="+")
    z_office = models.ForeignKey(Office, models.PROTECT, null=True, blank=True, related_name="+")
    premises = models.CharField(max_length=200, blank=True)
    miles = models.PositiveIntegerField(null=True, blank=True, validators=[MaxValueValidator(9999)])
    reference = models.CharField(max_length=53, blank=True)
    remarks = models.TextField(blank=True, max_length=2000)
    option = models.CharField(max_length=40, blank=True)
    billing_percent = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    own_terminations = models.PositiveSmallIntegerField(default=1)
    others_switch_first = models.BooleanField(default=False)
    term_years = models.PositiveSmallIntegerField(null=True, blank=True)
    monthly = models.DecimalField(max_digits=11, decimal_places=2, null=True, blank=True)
    installation = models.DecimalField(max_digits=11, decimal_places=2, null=True, blank=True)
    quote = models.ForeignKey("Quote", models.PROTECT, null=True, blank=True, related_name="orders")
    # For restoring service after fire or flood: the day the company's own service came back.
    restored_date = models.DateField(null=True, blank=True)
    # For a disconnect: the order whose circuits take the place of those that end.
    replacement = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")

    status = models.CharField(
        max_length=10, choices=Status, default=Status.INCOMPLETE, db_index=True
    )
    question = models.TextField(blank=True, help_text="What the carrier must clarify.")
    received_at = models.DateTimeField("received", null=True, blank=True)
    start_by_date = models.DateField("start by", null=True, blank=True)
    confirmed_date = models.DateField("confirmed", null=True, blank=True)
    original_date = models.DateField(null=True, blank=True)
    not_ready = models.BooleanField(default=False)
    ready_late = models.BooleanField(
        default=False, help_text="The carrier was not ready on the date."
    )
    day_31 = models.CharField(max_length=13, choices=Day31, blank=True)
    day_31_date = models.DateField(null=True, blank=True)
    day_31_warned = models.BooleanField(default=False)
    closed_date = models.DateField(null=True, blank=True)
    # Set while a spoken cancellation still lacks its writing.
    writing_due_date = models.DateField(null=True, blank=True)
    reissue_of = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="reissue"
    )

    class Meta:
        default_permissions = ("view",)
        permissions = [("take_order", "Can take, change and complete orders")]
        constraints = [models.UniqueConstraint(fields=["ccna", "pon"], name="pon_once")]

    def __str__(self) -> str:
        return f"PON {self.pon}"

    @property
    def kind(self) -> Product:
        return self.account.tariff.rules.product(self.product)

    @property
    def is_pending(self) -> bool:
        return self.status in self.PENDING

    @property
    def promise(self) -> str:
        verb = {"N": "service starts", "D": "service ends"}.get(self.activity, "the change is made")
        return f"{verb} on {words.day(self.service_date)}"

    def existing(self) -> list[Circuit]:
        """The circuits in service that the order changes, moves or ends."""
        rows = self.circuits.filter(new=False).select_related("circuit")
        circuits = [row.circuit for row in rows if row.circuit]
        for circuit in circuits:
            circuit.account = self.account
        return circuits

    @property
    def installs(self) -> bool:
        """Whether it makes new circuits. A change of service type is a disconnect and an installation."""
        if self.activity == self.Activity.CHANGE:
            return any(circuit.product != self.product for circuit in self.existing())
        return self.activity in (self.Activity.NEW, self.Activity.OUTSIDE_MOVE)


class OrderCircuit(models.Model):
    """A circuit that an order acts on, or the id that its confirmation gave to a new one."""

    order = models.ForeignKey(Order, models.CASCADE, related_name="circuits")
    ecckt = models.CharField(max_length=53, db_index=True)
    circuit = models.ForeignKey(Circuit, models.PROTECT, null=True, related_name="order_lines")
    new = models.BooleanField()

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.ecckt


class Step(models.Model):
    """One thing done to an order. A supplement has a SUP code and raises the version."""

    class Sup(models.TextChoices):
        CANCEL = "1", "1: cancel"
        NEW_DATE = "2", "2: new due date"
        OTHER = "3", "3: other change"

    order = models.ForeignKey(Order, models.PROTECT, related_name="steps")
    version = models.PositiveSmallIntegerField()
    sup = models.CharField("SUP", max_length=1, choices=Sup, blank=True)
    text = models.TextField()
    at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.text


class Waiver(models.Model):
    """A termination liability that is not charged so long as a replacing order stands."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="waivers")
    circuit = models.OneToOneField(Circuit, models.PROTECT, related_name="+")
    cents = models.BigIntegerField()
    clause = models.CharField(max_length=60)
    working = models.TextField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.working
