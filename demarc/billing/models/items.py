"""Open items: what is owed, what has come in, and which settles which."""

from datetime import date

from django.conf import settings
from django.db import models
from django.db.models import Q

from demarc.accounts.models import Account
from demarc.billing.models.bills import Bill
from demarc.core import clock
from demarc.core.money import dollars


class Item(models.Model):
    """A debt (positive) or a credit (negative) on an account, and how much of it is open."""

    class Kind(models.TextChoices):
        BILL = "bill"
        PAYMENT = "payment"
        CREDIT = "credit"
        WRITE_OFF = "write_off", "Write-off"
        REFUND = "refund"

    account = models.ForeignKey(Account, models.PROTECT, related_name="items")
    kind = models.CharField(max_length=9, choices=Kind)
    label = models.CharField(max_length=200)
    date = models.DateField()
    due_date = models.DateField(null=True)
    cents = models.BigIntegerField()
    # Of a bill, the part that is late charges; of a credit, the part that gives them back.
    late_cents = models.BigIntegerField(default=0)
    open_cents = models.BigIntegerField()
    open_late_cents = models.BigIntegerField(default=0)
    bill = models.OneToOneField(Bill, models.PROTECT, null=True, related_name="item")
    names = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # For a bill that was moved in: its late charges through this day were billed before Demarc.
    accrued_through = models.DateField(null=True)
    void = models.BooleanField(default=False, help_text="A returned payment.")
    late_review = models.BooleanField(default=False, help_text="Its late charge may have changed.")

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["account", "date"], name="items_of_account"),
            models.Index(fields=["account"], condition=~Q(open_cents=0), name="open_items"),
            models.Index(fields=["account"], condition=Q(late_review=True), name="items_to_review"),
        ]

    def __str__(self) -> str:
        return self.label


class Application(models.Model):
    """Part of a credit settling part of a debt. Derived: `settle` can work all of them out again."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="+", db_index=False)
    credit = models.ForeignKey(Item, models.PROTECT, related_name="settles")
    debt = models.ForeignKey(Item, models.PROTECT, related_name="settled_by")
    date = models.DateField()
    cents = models.BigIntegerField()
    late_cents = models.BigIntegerField(default=0)

    class Meta:
        ordering = ["date", "pk"]
        default_permissions = ()
        indexes = [models.Index(fields=["account", "date"], name="applications_of_account")]
        constraints = [models.CheckConstraint(condition=Q(cents__gt=0), name="applies_something")]

    def __str__(self) -> str:
        return f"{dollars(self.cents)} to {self.debt}"


class Hold(models.Model):
    """An amount of a bill that is in dispute, and, once it is closed, how much was upheld."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="holds")
    cents = models.BigIntegerField()
    late_cents = models.BigIntegerField(default=0)
    opened_date = models.DateField()
    # The account's newest item when it opened: on that day, it holds only against later ones.
    after_item = models.BigIntegerField(default=0)
    closed_date = models.DateField(null=True)
    upheld_cents = models.BigIntegerField(default=0)
    credit = models.OneToOneField(Item, models.PROTECT, null=True, related_name="for_hold")
    withdrawn = models.BooleanField(default=False, help_text="The carrier dropped the claim.")
    documented = models.BooleanField(default=True, help_text="Its documents came in time.")

    class Meta:
        ordering = ["opened_date", "pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return f"{dollars(self.cents)} of {self.item}"

    def is_open(self, day: date) -> bool:
        return self.opened_date <= day < (self.closed_date or date.max)


class Payment(models.Model):
    class Method(models.TextChoices):
        ACH = "ach", "ACH"
        WIRE = "wire"
        CHECK = "check"
        OTHER = "other"

    account = models.ForeignKey(Account, models.PROTECT, related_name="payments")
    item = models.OneToOneField(Item, models.PROTECT, related_name="payment")
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="+")
    cents = models.BigIntegerField()
    received_date = models.DateField("received", db_index=True)
    method = models.CharField(max_length=5, choices=Method, default=Method.ACH)
    reference = models.CharField(max_length=100, blank=True)
    receipt = models.ForeignKey("Receipt", models.PROTECT, null=True, related_name="payments")
    advance = models.BooleanField(default=False, help_text="Paid ahead for an unusual investment.")
    returned_date = models.DateField("returned", null=True)
    return_reason = models.TextField(blank=True)
    recorded_at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ("view",)
        permissions = [
            ("record_payment", "Can record a payment"),
            ("return_payment", "Can mark a payment as returned"),
        ]
        indexes = [
            models.Index(
                fields=["returned_date"],
                condition=Q(returned_date__isnull=False),
                name="returned_payments",
            )
        ]
        constraints = [models.CheckConstraint(condition=Q(cents__gt=0), name="payment_is_positive")]

    def __str__(self) -> str:
        return f"Payment {self.reference or self.pk}"
