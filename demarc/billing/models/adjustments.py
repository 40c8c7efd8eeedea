from django.conf import settings
from django.db import models

from demarc.accounts.models import Account
from demarc.billing.models.bills import Bill, Line
from demarc.core import clock
from demarc.core.money import dollars


class Adjustment(models.Model):
    """A change to a balance that a person decides on. A large one waits for a second person."""

    class Kind(models.TextChoices):
        CHARGE = "manual_charge", "Charge"
        CREDIT = "manual_credit", "Credit"
        WAIVER = "waiver", "Late-charge waiver"
        REFUND = "refund", "Refund"
        WRITE_OFF = "write_off", "Write-off"

    class Status(models.TextChoices):
        WAITING = "waiting", "Awaiting approval"
        MADE = "made"
        REJECTED = "rejected"
        WITHDRAWN = "withdrawn"

    account = models.ForeignKey(Account, models.PROTECT, related_name="adjustments")
    kind = models.CharField(max_length=13, choices=Kind)
    cents = models.BigIntegerField()
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="+")
    line = models.ForeignKey(Line, models.PROTECT, null=True, related_name="+")
    reason = models.TextField()
    status = models.CharField(max_length=9, choices=Status, default=Status.WAITING)
    asked_at = models.DateTimeField("asked", default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    rejection = models.TextField(blank=True)

    class Meta:
        default_permissions = ("view",)
        permissions = [
            ("adjust_account", "Can make a manual charge or credit"),
            ("waive_late_charge", "Can waive a late charge"),
            ("refund_account", "Can refund a credit"),
            ("write_off", "Can write off a debt"),
            ("approve_adjustment", "Can approve another person's adjustment"),
        ]
        constraints = [
            models.CheckConstraint(condition=models.Q(cents__gt=0), name="adjustment_is_positive")
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {dollars(self.cents)}"


class LineCredit(models.Model):
    """The part of a credit that fell on one line, so that a later correction does not give it twice."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    line = models.ForeignKey(Line, models.PROTECT, related_name="credits")
    cents = models.BigIntegerField()
    named = models.BooleanField(help_text="The credit was for this line, not for its whole bill.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{dollars(self.cents)} on {self.line}"
