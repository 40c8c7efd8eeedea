from datetime import date

from django.conf import settings
from django.db import models

from demarc.accounts.models import Account
from demarc.core.money import dollars


class Deposit(models.Model):
    """A deposit from its request to its return. It is a liability, never a payment."""

    class Status(models.TextChoices):
        REQUESTED = "requested"
        HELD = "held"
        RETURNED = "returned"
        WITHDRAWN = "withdrawn"

    account = models.ForeignKey(Account, models.PROTECT, related_name="deposits")
    status = models.CharField(max_length=9, choices=Status, default=Status.REQUESTED)
    cents = models.BigIntegerField()
    received_cents = models.BigIntegerField(default=0)
    # The part of the request that the company gave up.
    withdrawn_cents = models.BigIntegerField(default=0)
    requested_date = models.DateField("requested")
    due_date = models.DateField("due", null=True)
    grounds = models.TextField()
    cap_working = models.TextField(blank=True)
    clause = models.CharField(max_length=60, blank=True)
    tracking = models.CharField("tracking number", max_length=60, blank=True)
    return_by_date = models.DateField("to be returned by", null=True)
    return_reason = models.CharField(max_length=200, blank=True)
    returned_date = models.DateField("returned", null=True)
    interest_cents = models.BigIntegerField(default=0)
    interest_working = models.TextField(blank=True)
    applied_cents = models.BigIntegerField(default=0)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ("view",)
        permissions = [
            ("request_deposit", "Can request a deposit"),
            ("return_deposit", "Can return a deposit"),
        ]

    def __str__(self) -> str:
        return f"Deposit of {dollars(self.cents - self.withdrawn_cents or self.cents)}"

    def receipts_standing(self, day: date) -> list["DepositReceipt"]:
        """Those that had come by a day, and were not reversed by then."""
        return [r for r in self.receipts.all() if r.date <= day < (r.reversed_date or date.max)]

    @property
    def is_live(self) -> bool:
        return self.status in (self.Status.REQUESTED, self.Status.HELD)

    @property
    def unpaid_cents(self) -> int:
        asked = self.cents - self.withdrawn_cents
        return asked - self.received_cents if self.status == self.Status.REQUESTED else 0

    @property
    def held_cents(self) -> int:
        return self.received_cents if self.is_live else 0


class DepositReceipt(models.Model):
    deposit = models.ForeignKey(Deposit, models.PROTECT, related_name="receipts")
    date = models.DateField()
    cents = models.BigIntegerField()
    reference = models.CharField(max_length=100, blank=True)
    reversed_date = models.DateField(null=True)
    # The bank transaction that brought it, if one did.
    bank = models.ForeignKey("billing.Receipt", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["date", "pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return dollars(self.cents)


class Candidate(models.Model):
    """An account that may be asked for a deposit for cause, as the nightly cycle last found."""

    account = models.OneToOneField(Account, models.CASCADE, related_name="+")
    reason = models.TextField()
    since_date = models.DateField("since")

    class Meta:
        verbose_name = "carrier that qualifies for a deposit"
        verbose_name_plural = "carriers that qualify for a deposit"
        default_permissions = ("view",)

    def __str__(self) -> str:
        return f"{self.account.carrier} · {self.account}"
