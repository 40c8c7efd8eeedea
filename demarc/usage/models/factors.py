from datetime import date

from django.conf import settings
from django.db import models

from demarc.accounts.models import Account, Circuit, Office
from demarc.core import clock


class Factor(models.Model):
    """A percentage that splits an account's switched access. A new report is a new row."""

    class Kind(models.TextChoices):
        PIU = "piu", "PIU"
        PIU_700 = "piu_700", "PIU for 700 service"
        PVU_ORIGINATING = "pvu_originating", "PVU, originating"
        PVU_TERMINATING = "pvu_terminating", "PVU, terminating"

    class Source(models.TextChoices):
        REPORT = "report", "The carrier's report"
        MEASURED = "measured", "Measured from calls"
        AUDIT = "audit", "An audit"

    # The start of a factor that was on file before Demarc, and so governs any day.
    ALWAYS = date(1984, 1, 1)

    account = models.ForeignKey(Account, models.PROTECT, related_name="factors")
    kind = models.CharField(max_length=15, choices=Kind, default=Kind.PIU)
    circuit = models.ForeignKey(Circuit, models.PROTECT, null=True, related_name="+")
    office = models.ForeignKey(Office, models.PROTECT, null=True, related_name="+")
    lata = models.CharField("LATA", max_length=5, blank=True)
    percent = models.PositiveSmallIntegerField()
    source = models.CharField(max_length=8, choices=Source, default=Source.REPORT)
    received_date = models.DateField("received")
    # The first day of service or of calls that it splits.
    start_date = models.DateField("governs monthly charges from")
    usage_date = models.DateField("governs calls from")
    # Set on a figure that is imposed for a time, and overrides reports meanwhile.
    end_date = models.DateField("until", null=True)
    flag = models.CharField(max_length=200, blank=True)
    recorded_at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ("view",)
        permissions = [("report_factor", "Can record a PIU or PVU report")]
        constraints = [models.CheckConstraint(condition=models.Q(percent__lte=100), name="percent")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.percent}%"

    @property
    def level(self) -> str:
        if self.circuit_id or self.office_id:
            return f"circuit {self.circuit}" if self.circuit_id else f"end office {self.office}"
        return f"LATA {self.lata}" if self.lata else "account"
