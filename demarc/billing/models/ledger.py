from django.conf import settings
from django.db import models
from django.db.models import F, Q

from demarc.accounts.models import Account
from demarc.core import clock, guards


class Book(models.TextChoices):
    """The ledger's accounts, besides one `revenue:<kind>` for each kind of bill line."""

    RECEIVABLE = "receivable"
    CASH = "cash"
    DEPOSITS = "deposits"
    INTEREST = "interest"
    WRITE_OFFS = "write_offs", "Write-offs"
    TRANSFERS = "transfers", "Transfers between accounts"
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
