from django.conf import settings
from django.db import models
from django.db.models import F, Q

from demarc.accounts.models import Circuit
from demarc.core import clock


class Outage(models.Model):
    """One cause, which took one or more circuits down. Credits are worked out from it, not stored."""

    class Fault(models.TextChoices):
        COMPANY = "company", "The company's"
        SURRENDERED = "surrendered", "None: the carrier lent the service to the company"
        CARRIER = "carrier", "The carrier's own fault or equipment"
        NOT_RELEASED = "not_released", "The service was not released for repair"
        SUSPENDED = "suspended", "A suspension for interference"
        UNCONFIRMED = "unconfirmed", "Not yet confirmed"

    ticket = models.CharField(max_length=60, blank=True, db_index=True)
    start_at = models.DateTimeField("reported")
    end_at = models.DateTimeField("repaired", null=True)
    time_zone = models.CharField(max_length=60)
    fault = models.CharField(max_length=12, choices=Fault, default=Fault.COMPANY)
    leg = models.CharField(max_length=40, blank=True)
    diverted = models.BooleanField(default=False, help_text="Its traffic went by the tandem.")
    description = models.TextField(blank=True)
    withdrawn = models.BooleanField(default=False)
    circuits = models.ManyToManyField(Circuit, related_name="outages")
    # Each protected circuit's option by its id, as it stood when this was logged or corrected.
    options = models.JSONField(default=dict)
    recorded_at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ("view",)
        permissions = [("log_outage", "Can log and correct outages")]
        constraints = [
            models.CheckConstraint(
                condition=Q(end_at=None) | Q(end_at__gt=F("start_at")), name="repaired_after_report"
            )
        ]

    def __str__(self) -> str:
        return f"Outage {self.ticket or self.pk}"


class Pause(models.Model):
    """A stretch of an outage that does not count."""

    class Reason(models.TextChoices):
        NO_ACCESS = "no_access", "No access"
        MAINTENANCE = "maintenance", "Agreed maintenance"

    outage = models.ForeignKey(Outage, models.CASCADE, related_name="pauses")
    start_at = models.DateTimeField()
    end_at = models.DateTimeField()
    reason = models.CharField(max_length=11, choices=Reason)

    class Meta:
        ordering = ["start_at"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.get_reason_display()
