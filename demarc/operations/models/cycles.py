from django.db import models

from demarc.accounts.models import Account
from demarc.core import clock, words


class Cycle(models.Model):
    """The nightly work for one business date."""

    date = models.DateField(unique=True)
    step = models.CharField(max_length=20, blank=True)
    started_at = models.DateTimeField("started", default=clock.now)
    finished_at = models.DateTimeField("finished", null=True)

    class Meta:
        verbose_name = "nightly cycle"
        default_permissions = ("view",)
        permissions = [("run_cycle", "Can run the nightly cycle by hand")]

    def __str__(self) -> str:
        return f"Cycle of {words.day(self.date)}"


class Batch(models.Model):
    """One step for a few accounts. Until it is done, the sweeper keeps sending it to a worker."""

    cycle = models.ForeignKey(Cycle, models.CASCADE, related_name="batches")
    step = models.CharField(max_length=20)
    accounts = models.JSONField()
    attempts = models.PositiveIntegerField(default=0)
    sent_at = models.DateTimeField(null=True)
    done_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.step} for {len(self.accounts)} accounts"


class Problem(models.Model):
    """An account for which a step could not be done. The other accounts went on."""

    cycle = models.ForeignKey(Cycle, models.CASCADE, related_name="problems")
    step = models.CharField(max_length=20)
    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    message = models.TextField()

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["cycle", "step", "account"], name="problem_once")
        ]

    def __str__(self) -> str:
        return self.message
