from django.conf import settings
from django.db import models

from demarc.accounts.models import Account
from demarc.billing.models.bills import Bill
from demarc.core import clock
from demarc.core.money import dollars


class Receipt(models.Model):
    """One transaction from a bank or payments file. It reaches the ledger as payments."""

    class Status(models.TextChoices):
        WAITING = "waiting", "Unapplied"
        DONE = "done", "Applied"
        SET_ASIDE = "set_aside", "Set aside"

    # What makes it the same transaction in any file.
    fingerprint = models.CharField(max_length=64, unique=True)
    file_name = models.CharField("file", max_length=200)
    date = models.DateField("funds available")
    # Negative for a return.
    cents = models.BigIntegerField()
    left_cents = models.BigIntegerField()
    method = models.CharField(max_length=5)
    payer = models.CharField(max_length=200, blank=True)
    reference = models.CharField(max_length=100, blank=True, db_index=True)
    text = models.TextField(blank=True)
    status = models.CharField(max_length=9, choices=Status, default=Status.WAITING, db_index=True)
    note = models.TextField(blank=True)
    suggested_account = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    suggested_bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="+")
    # Its funds were not yet available when it came, so the nightly cycle matches it.
    early = models.BooleanField(default=False)
    imported_at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "bank transaction"
        default_permissions = ("view",)
        permissions = [("import_bank", "Can import bank and payment files")]

    def __str__(self) -> str:
        return f"{'Return' if self.cents < 0 else 'Receipt'} of {dollars(abs(self.cents))}"
