from django.conf import settings
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from demarc.accounts.models import Account
from demarc.core import clock, guards
from demarc.tariffs.models import Jurisdiction


class Book(models.TextChoices):
    """The ledger's accounts, besides one `revenue:<kind>` for each kind of bill line."""

    RECEIVABLE = "receivable"
    CASH = "cash"
    DEPOSITS = "deposits"
    INTEREST = "interest"
    WRITE_OFFS = "write_offs", "Write-offs"

    OPENING = "opening", "Opening balances"


class Entry(models.Model):
    """One debit and its credit. Holding both in one row is what keeps the ledger in balance."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="entries")
    date = models.DateField("counts from")
    # The same day, unless its month was closed by then.
    book_date = models.DateField("booked on", db_index=True)
    recorded_at = models.DateTimeField(default=clock.now)
    debit = models.CharField(max_length=40)
    credit = models.CharField(max_length=40)
    jurisdiction = models.CharField(max_length=10, blank=True)
    cents = models.BigIntegerField()
    key = models.CharField(max_length=100, unique=True)
    memo = models.CharField(max_length=200)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "ledger entry"
        verbose_name_plural = "ledger"
        default_permissions = ("view",)
        constraints = [
            models.CheckConstraint(condition=Q(cents__gt=0), name="entry_is_positive"),
            models.CheckConstraint(condition=~Q(debit=F("credit")), name="entry_has_two_sides"),
        ]

    def __str__(self) -> str:
        return self.memo

    @property
    def owed(self) -> int:
        """What the entry adds to the carrier's balance."""
        return self.cents * ((self.debit == Book.RECEIVABLE) - (self.credit == Book.RECEIVABLE))


guards.append_only("billing_entry", "A ledger entry never changes; post a new one")


class Close(models.Model):
    """A closed month, with its figures as they stood. Later facts are booked in the open one."""

    last_date = models.DateField("through", unique=True)
    journal = models.JSONField()
    aging = models.JSONField()
    closed_at = models.DateTimeField("closed", default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "closed month"
        default_permissions = ("view",)
        permissions = [("close_month", "Can close a month")]

    def __str__(self) -> str:
        return f"{self.last_date:%B %Y}"


class LedgerCode(models.Model):
    """The company's own general ledger account for one of Demarc's."""

    book = models.CharField("Demarc's account", max_length=40)
    jurisdiction = models.CharField(
        max_length=10, choices=Jurisdiction, blank=True, help_text="Blank: both."
    )
    number = models.CharField("general ledger account", max_length=40)
    history = HistoricalRecords()

    class Meta:
        verbose_name = "general ledger account"
        ordering = ["number"]
        default_permissions = ("add", "change", "view")
        constraints = [
            models.UniqueConstraint(
                fields=["book", "jurisdiction"],
                name="one_code_a_book",
                violation_error_message="That already has a number. Edit it instead.",
            )
        ]

    def __str__(self) -> str:
        return self.number


guards.append_only("billing_close", "A closed month never changes")
