from datetime import date

from django.conf import settings
from django.db import models
from django.db.models import Q

from demarc.accounts.models import Account, Carrier
from demarc.billing.models import Deposit, Item


class NoticeQuerySet(models.QuerySet["Notice"]):
    def live(self) -> "NoticeQuerySet":
        return self.filter(status__in=Notice.LIVE)

    def running(self, day: date) -> "NoticeQuerySet":
        return self.filter(status=Notice.Status.SENT, last_day__gte=day)

    def expired(self, day: date) -> "NoticeQuerySet":
        return self.filter(status=Notice.Status.SENT, last_day__lt=day)


class Notice(models.Model):
    """Notice that service may be cut off. Its bills, amount and length are fixed when it is sent."""

    class Reason(models.TextChoices):
        NON_PAYMENT = "non_payment", "Non-payment"
        DEPOSIT = "deposit", "Unpaid deposit"
        EARLIER_DEBT = "earlier_debt", "Earlier debt"
        OTHER = "other", "Other failure"
        INTERFERENCE = "interference", "Interference"

    class Status(models.TextChoices):
        DRAFTED = "drafted"
        SENT = "sent"
        CURED = "cured"
        ENFORCED = "enforced"
        WITHDRAWN = "withdrawn"

    class Delivery(models.TextChoices):
        OVERNIGHT = "overnight", "Overnight delivery"
        CERTIFIED = "certified", "Certified mail"
        WRITTEN = "written", "Other written delivery"

    class Enforcement(models.TextChoices):
        REFUSE_ORDERS = "refuse_orders", "Refuse orders"
        DISCONTINUE = "discontinue", "Discontinue service"
        SUSPEND = "suspend", "Suspend service"

    LIVE = (Status.DRAFTED, Status.SENT, Status.ENFORCED)

    account = models.ForeignKey(Account, models.PROTECT, related_name="notices")
    # Who held the account when the notice went.
    carrier = models.ForeignKey(Carrier, models.PROTECT, null=True, related_name="+")
    reason = models.CharField(max_length=12, choices=Reason)
    status = models.CharField(max_length=9, choices=Status, default=Status.DRAFTED, db_index=True)
    grounds = models.TextField(blank=True)
    deposit = models.ForeignKey(Deposit, models.PROTECT, null=True, related_name="notices")
    cents = models.BigIntegerField(default=0)
    drafted_date = models.DateField("drafted")

    days = models.PositiveSmallIntegerField(null=True)
    why = models.TextField(blank=True, help_text="Why it runs as long as it does.")
    clause = models.CharField(max_length=60, blank=True)
    sent_date = models.DateField("sent", null=True)
    last_day = models.DateField(null=True)
    delivery = models.CharField(max_length=9, choices=Delivery, blank=True)
    tracking = models.CharField("tracking number", max_length=60, blank=True)
    addressee = models.TextField(blank=True)
    text = models.TextField(blank=True)
    sent_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    enforcement = models.CharField(max_length=13, choices=Enforcement, blank=True)
    enforced_date = models.DateField("enforced", null=True)
    # What was undisputed and unpaid at that moment.
    enforced_cents = models.BigIntegerField(default=0)
    enforced_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    closed_date = models.DateField("closed", null=True)
    closing_note = models.TextField(blank=True)
    quiet_until = models.DateField(null=True, help_text="No new draft is made through this day.")

    objects = NoticeQuerySet.as_manager()

    class Meta:
        default_permissions = ("view",)
        permissions = [
            ("raise_notice", "Can raise a notice by hand"),
            ("send_notice", "Can send a notice"),
            ("withdraw_notice", "Can withdraw a notice"),
            ("enforce_notice", "Can refuse orders, suspend or discontinue"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["account"],
                condition=Q(reason="non_payment", status__in=["drafted", "sent", "enforced"]),
                name="one_live_non_payment_notice",
            )
        ]

    def __str__(self) -> str:
        return f"Notice {self.pk}"

    @property
    def state(self) -> str:
        """The status, with `expired` for a sent notice whose last day has passed."""
        expired = self.status == self.Status.SENT and self.days_left < 0
        return "expired" if expired else self.status

    @property
    def days_left(self) -> int:
        today = self.account.today
        return ((self.last_day or today) - today).days


class NoticedBill(models.Model):
    notice = models.ForeignKey(Notice, models.CASCADE, related_name="bills")
    item = models.ForeignKey(Item, models.PROTECT, related_name="+")
    cents = models.BigIntegerField()
    sent_date = models.DateField(null=True)

    class Meta:
        ordering = ["item__date"]
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.item)
