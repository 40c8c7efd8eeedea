from datetime import date

from django.db import models

from demarc.accounts.models import Account, Carrier
from demarc.core.dates import add_months


class Quote(models.Model):
    class Status(models.TextChoices):
        PREPARING = "preparing"
        GIVEN = "given"
        USED = "used"
        WITHDRAWN = "withdrawn"

    account = models.ForeignKey(Account, models.PROTECT, related_name="quotes")
    description = models.TextField()
    cents = models.BigIntegerField(help_text="The agreed preparation charge.")
    status = models.CharField(max_length=9, choices=Status, default=Status.PREPARING)
    requested_date = models.DateField("requested")
    answer = models.TextField(blank=True)
    last_date = models.DateField("holds through", null=True)

    class Meta:
        verbose_name = "quotation"
        default_permissions = ("view",)

    def __str__(self) -> str:
        return f"Quotation {self.pk}"


class Commitment(models.Model):
    """A portability commitment: a level of terminations kept, in return for no liability."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="commitments")
    years = models.PositiveSmallIntegerField()
    level = models.PositiveIntegerField()
    start_date = models.DateField("from")
    next_review_date = models.DateField("next review", null=True, db_index=True)
    ended_date = models.DateField("ended early", null=True)

    class Meta:
        default_permissions = ("view",)

    def __str__(self) -> str:
        return f"{self.years}-year commitment of {self.level:,}"

    @property
    def end_date(self) -> date:
        return self.ended_date or add_months(self.start_date, 12 * self.years)


class Review(models.Model):
    class Outcome(models.TextChoices):
        WITHIN = "within", "Within the band"
        WAITING = "waiting", "Over: a month to raise the level"
        FORGIVEN = "forgiven"
        CHARGED = "charged"

    commitment = models.ForeignKey(Commitment, models.PROTECT, related_name="reviews")
    date = models.DateField()
    level = models.PositiveIntegerField()
    in_service = models.PositiveIntegerField()
    variance = models.IntegerField()
    outcome = models.CharField(max_length=8, choices=Outcome)

    class Meta:
        ordering = ["date"]
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["commitment", "date"], name="review_once")]

    def __str__(self) -> str:
        return f"Review of {self.date}"


class Transfer(models.Model):
    """An account passing to another carrier, with its debt, minimum periods and terms."""

    class Status(models.TextChoices):
        REQUESTED = "requested"
        ACKNOWLEDGED = "acknowledged"
        DECLINED = "declined"

    account = models.ForeignKey(Account, models.PROTECT, related_name="transfers")
    from_carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    to_carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    status = models.CharField(max_length=12, choices=Status, default=Status.REQUESTED)
    requested_date = models.DateField("requested")
    answer_by_date = models.DateField("answer by", null=True)
    closed_date = models.DateField("answered", null=True)
    clause = models.CharField(max_length=60, blank=True)
    balance_cents = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = ("view",)
        permissions = [("transfer_account", "Can transfer an account to another carrier")]

    def __str__(self) -> str:
        return f"Transfer of {self.account}"
