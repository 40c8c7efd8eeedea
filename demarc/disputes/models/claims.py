import secrets

from django.conf import settings
from django.db import models

from demarc.accounts.models import Account
from demarc.billing.models import Bill, Hold, Line
from demarc.core import clock


class Claim(models.Model):
    """A carrier's written claim that part of a bill is wrong."""

    class Status(models.TextChoices):
        INCOMPLETE = "incomplete"
        OPEN = "open"
        UPHELD = "upheld"
        PARTLY_UPHELD = "partly_upheld", "Upheld in part"
        DENIED = "denied"
        WITHDRAWN = "withdrawn"

    PENDING = (Status.INCOMPLETE, Status.OPEN)

    account = models.ForeignKey(Account, models.PROTECT, related_name="claims")
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="claims")
    lines = models.ManyToManyField(Line, related_name="+")
    number = models.CharField("carrier's claim number", max_length=60, blank=True, db_index=True)
    cents = models.BigIntegerField()
    grounds = models.TextField()
    status = models.CharField(max_length=13, choices=Status, db_index=True)
    received_date = models.DateField("received")
    documents_due_date = models.DateField("documents due", null=True)
    documents_date = models.DateField("documents came", null=True)
    hold = models.OneToOneField(Hold, models.PROTECT, null=True, related_name="+")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    upheld_cents = models.BigIntegerField(default=0)
    decision = models.TextField(blank=True)
    decided_date = models.DateField("decided", null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    class Meta:
        default_permissions = ("view",)
        permissions = [("log_claim", "Can log a claim"), ("decide_claim", "Can decide a claim")]
        constraints = [
            models.CheckConstraint(condition=models.Q(cents__gt=0), name="claim_is_positive")
        ]

    def __str__(self) -> str:
        return f"Claim {self.number or self.pk}"

    @property
    def is_pending(self) -> bool:
        return self.status in self.PENDING


class Message(models.Model):
    claim = models.ForeignKey(Claim, models.PROTECT, related_name="messages")
    text = models.TextField()
    internal = models.BooleanField(default=False)
    at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.text


def attachment_path(instance: models.Model, filename: str) -> str:
    """The name that a person gave a file never becomes a path."""
    return f"attachments/{secrets.token_hex(16)}"


class Attachment(models.Model):
    message = models.ForeignKey(Message, models.PROTECT, related_name="attachments")
    name = models.CharField(max_length=200)
    file = models.FileField(upload_to=attachment_path)

    class Meta:
        default_permissions = ("view",)

    def __str__(self) -> str:
        return self.name

    def content(self) -> tuple[str, bytes]:
        with self.file.open("rb") as file:
            return self.name, file.read()
