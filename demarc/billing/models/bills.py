from datetime import date

from django.conf import settings
from django.db import models
from django.db.models import Q

from demarc.accounts.models import Account, Circuit
from demarc.core import clock, guards, words
from demarc.core.models import Mail
from demarc.tariffs.models import Jurisdiction, Revision


class Kind(models.TextChoices):
    RECURRING = "recurring", "Monthly charges"
    USAGE = "usage", "Usage"
    DAILY = "daily", "Daily-rated service"
    ONE_TIME = "one_time", "One-time charges"
    ORDER_CHANGE = "order_change", "Order changes"
    CANCELLATION = "cancellation", "Cancellations"
    MINIMUM_PERIOD = "minimum_period", "Minimum periods"
    TERMINATION = "termination", "Termination liability"
    COMMITMENT = "commitment", "Commitment charges"
    QUOTATION = "quotation", "Quotations"
    ASSESSMENT = "assessment", "Cost assessment"
    LATE_CHARGE = "late_charge", "Late charges"
    DISPUTE_CREDIT = "dispute_credit", "Dispute credits"
    DISPUTE_INTEREST = "dispute_interest", "Interest on disputes"
    OUTAGE_CREDIT = "outage_credit", "Outage credits"
    INSTALLATION_CREDIT = "installation_credit", "Missed installation credits"
    FACTOR_AUDIT = "factor_audit", "Factor audits"
    MANUAL_CHARGE = "manual_charge", "Other charges"
    MANUAL_CREDIT = "manual_credit", "Other credits"
    WAIVER = "waiver", "Late charges waived"
    WRITE_OFF = "write_off", "Write-offs"

    OPENING = "opening", "Balance brought forward"


class Bill(models.Model):
    """An issued bill. It keeps its own copy of names and addresses, and never changes."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="bills")
    # Null only inside the transaction that writes the bill. Setting it seals bill and lines.
    number = models.CharField(max_length=30, unique=True, null=True)  # noqa: DJ001
    date = models.DateField("bill date", db_index=True)
    due_date = models.DateField("due")
    next_date = models.DateField()
    book_date = models.DateField(db_index=True)
    issued_at = models.DateTimeField(default=clock.now)
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    companion_revision = models.ForeignKey(Revision, models.PROTECT, null=True, related_name="+")
    moved_in = models.BooleanField(default=False, help_text="Issued by the system before Demarc.")
    previous_cents = models.BigIntegerField(default=0)
    payments_cents = models.BigIntegerField(default=0)
    adjustments_cents = models.BigIntegerField(default=0)
    charges_cents = models.BigIntegerField()
    due_cents = models.BigIntegerField()
    # The face reports the account's ledger entries after the first id, through the second.
    after_entry = models.BigIntegerField(default=0)
    through_entry = models.BigIntegerField(default=0)
    facts = models.JSONField(default=dict)

    class Meta:
        default_permissions = ("view",)
        permissions = [("run_bills", "Can bill an account"), ("send_bill", "Can send a bill")]
        constraints = [
            models.UniqueConstraint(
                fields=["account", "date"], condition=Q(moved_in=False), name="one_bill_a_day"
            )
        ]
        indexes = [models.Index(fields=["account", "date"], name="bills_of_account")]

    def __str__(self) -> str:
        return self.number or "Preview"

    def tariffs_have_changed(self, account: Account) -> bool:
        now = (
            account.tariff.revision_id,
            account.companion.revision_id if account.companion else None,
        )
        return now != (self.revision_id, self.companion_revision_id)


class LineFields(models.Model):
    kind = models.CharField(max_length=20, choices=Kind)
    element = models.CharField(max_length=60, blank=True)
    description = models.TextField()
    first_date = models.DateField(null=True)
    last_date = models.DateField(null=True)
    cents = models.BigIntegerField()
    clause = models.CharField(max_length=60, blank=True)
    working = models.TextField()
    jurisdiction = models.CharField(max_length=10, choices=Jurisdiction)
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+", db_index=False)
    # Reached the balance when it was made; the bill reports it and does not post it again.
    posted_earlier = models.BooleanField(default=False)

    class Meta:
        abstract = True


class Line(LineFields):
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="lines")
    circuit = models.ForeignKey(
        Circuit, models.PROTECT, null=True, related_name="+", db_index=False
    )
    # What the line bills. Lines with one key add up to all that was billed for that thing.
    key = models.CharField(max_length=200)

    class Meta:
        ordering = ["pk"]
        default_permissions = ("view",)
        indexes = [
            models.Index(
                fields=["key"],
                condition=Q(kind__in=["late_charge", "dispute_interest"]),
                name="interest_lines",
            ),
            models.Index(fields=["bill"], condition=Q(kind="outage_credit"), name="outage_lines"),
        ]

    def __str__(self) -> str:
        return self.description


class Charge(LineFields):
    """A charge or credit that waits for the account's next bill."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="charges")
    circuit = models.ForeignKey(Circuit, models.PROTECT, null=True, related_name="+")
    key = models.CharField(max_length=200, unique=True)
    date = models.DateField()
    # Where a tariff rate priced it: the rate's variant, and the fraction that multiplies the rate.
    variant = models.CharField(max_length=60, blank=True)
    factor = models.CharField(max_length=60, blank=True)
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        default_permissions = ("view",)
        indexes = [models.Index(fields=["account"], condition=Q(bill=None), name="waiting_charges")]

    def __str__(self) -> str:
        return self.description


class Delivery(models.Model):
    """Evidence that a bill was sent: a message in the outbox, or a person's word that it was posted."""

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="deliveries")
    mail = models.ForeignKey(Mail, models.PROTECT, null=True, related_name="+")
    posted_date = models.DateField(null=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"By email to {', '.join(self.mail.recipients)}" if self.mail else "Posted"

    def sent_date(self, zone: str) -> date | None:
        if self.mail and self.mail.sent_at:
            return clock.local(self.mail.sent_at, zone).date()
        return self.posted_date


class Booking(models.Model):
    """One use of a daily-rated audio or video circuit."""

    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="bookings")
    start_at = models.DateTimeField()
    end_at = models.DateTimeField()
    price = models.DecimalField(max_digits=11, decimal_places=2)
    per = models.CharField(max_length=4, choices=[("day", "day"), ("hour", "hour")], default="day")
    cents = models.BigIntegerField()

    class Meta:
        default_permissions = ()
        permissions = [("book_service", "Can bill daily-rated service")]

    def __str__(self) -> str:
        return f"Use of {self.circuit}"

    @property
    def span(self) -> str:
        zone = self.circuit.account.tariff.time_zone
        return " to ".join(
            words.moment(clock.local(at, zone)) for at in (self.start_at, self.end_at)
        )


_SEALED = "An issued bill never changes"
guards.append_only("billing_line", _SEALED)
guards.append_only("billing_delivery", "The record of sending a bill never changes")
guards.register(
    guards.Guard("billing_bill", "UPDATE", _SEALED, "OLD.number IS NOT NULL"),
    guards.Guard("billing_bill", "DELETE", _SEALED),
    guards.Guard(
        "billing_line",
        "INSERT",
        _SEALED,
        "(SELECT number FROM billing_bill WHERE id = NEW.bill_id) IS NOT NULL",
    ),
)
