from django.db import models

from demarc.accounts.models import Account
from demarc.core import words
from demarc.usage.models import Factor


class Audit(models.Model):
    """A check of a carrier's PIU against its call records."""

    class Status(models.TextChoices):
        REQUESTED = "requested"
        DECIDED = "decided"
        CONTESTED = "contested"
        ARBITRATED = "arbitrated"
        FAILED = "failed"

    account = models.ForeignKey(Account, models.PROTECT, related_name="audits")
    first_date = models.DateField("audited from")
    last_date = models.DateField("audited through")
    status = models.CharField(max_length=10, choices=Status, default=Status.REQUESTED)
    clause = models.CharField(max_length=60)
    requested_date = models.DateField("requested")
    agreement_due_date = models.DateField(null=True)
    agreement_date = models.DateField(null=True)
    records_due_date = models.DateField("records due")
    records_date = models.DateField(null=True)
    # The PIU that this audit has imposed, if any.
    factor = models.ForeignKey(Factor, models.PROTECT, null=True, related_name="+")
    reported = models.PositiveSmallIntegerField("reported PIU")
    audited = models.PositiveSmallIntegerField("audited PIU", null=True)
    arbitrated = models.PositiveSmallIntegerField(null=True)
    decided_date = models.DateField(null=True)
    contest_by_date = models.DateField(null=True)
    notes = models.TextField(blank=True)

    class Meta:
        verbose_name = "factor audit"
        default_permissions = ("view",)
        permissions = [("run_audit", "Can run a factor audit")]

    def __str__(self) -> str:
        return f"Audit of {words.span(self.first_date, self.last_date)}"
