from decimal import Decimal
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from demarc.accounts import scope
from demarc.core import clock
from demarc.core.pdf import Letterhead

# Held by all staff and by a carrier's managers.
ANYONE = "accounts.keep_tokens"
_ORDERING = {"orders.take_order", "billing.log_outage"}
_BILLING = {"disputes.log_claim", "usage.report_factor", "accounts.change_contact"}
_PORTAL_ROLES = {
    "ordering": _ORDERING,
    "billing": _BILLING,
    "manager": {*_ORDERING, *_BILLING, "accounts.manage_colleagues", ANYONE},
}


class User(AbstractUser):
    """A member of staff, or one of a carrier's people."""

    class PortalRole(models.TextChoices):
        MANAGER = "manager", "Manager: everything, and colleagues"
        ORDERING = "ordering", "Ordering: orders, circuits and outages"
        BILLING = "billing", "Billing: disputes, factors and contacts"
        READ_ONLY = "read_only", "Read-only"

    carrier = models.ForeignKey(
        "Carrier", models.PROTECT, null=True, blank=True, related_name="users"
    )
    portal_role = models.CharField(max_length=10, choices=PortalRole, blank=True)

    class Meta:
        ordering = ["username"]
        verbose_name, verbose_name_plural = "user", "staff"
        permissions = [("manage_colleagues", "Can invite and remove a carrier's users")]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(carrier=None) | models.Q(is_staff=False, is_superuser=False),
                name="carrier_user_is_not_staff",
                violation_error_message="A carrier's user cannot be staff.",
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        if self.carrier_id:
            return self.is_active and perm in _PORTAL_ROLES.get(self.portal_role, ())
        return perm == ANYONE or super().has_perm(perm, obj)

    def visible(self, model: type[scope.M]) -> "models.QuerySet[scope.M]":
        return scope.visible(self, model)

    def may_list(self, model: type[models.Model]) -> bool:
        return scope.may_list(self, model)


class Token(models.Model):
    """The name of an API token. Knox keeps only a digest of its secret."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=128, unique=True)
    created_at = models.DateTimeField("made", default=clock.now)
    name = models.CharField(max_length=60)

    class Meta:
        verbose_name = "API token"
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class Company(models.Model):
    """The telephone company that this installation serves, and its house settings."""

    name = models.CharField(max_length=200)
    address = models.TextField(max_length=500)
    phone = models.CharField("billing inquiries phone", max_length=40, blank=True)
    email = models.EmailField("billing inquiries email", blank=True)
    remittance = models.TextField(
        "where to pay", max_length=1000, help_text="Lockbox and bank details, as bills print them."
    )
    notice_grace_days = models.PositiveSmallIntegerField(
        default=0,
        validators=[MaxValueValidator(365)],
        help_text="Days that an amount may be past due before a notice is drafted.",
    )
    notice_least_amount = models.DecimalField(
        max_digits=11,
        decimal_places=2,
        default=Decimal(0),
        validators=[MinValueValidator(0)],
        help_text="No notice is drafted for less than this many dollars.",
    )
    approval_above = models.DecimalField(
        "second approval above",
        max_digits=11,
        decimal_places=2,
        default=Decimal(1000),
        validators=[MinValueValidator(0)],
        help_text="Manual charges and credits, waivers, refunds and write-offs above this need a second person.",
    )
    require_mfa = models.BooleanField(
        "require an authenticator app", default=False, help_text="Of staff and carriers alike."
    )
    alert_email = models.EmailField(blank=True, help_text="Told when the nightly cycle is late.")
    is_demo = models.BooleanField(default=False, editable=False)
    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "company"
        default_permissions = ("add", "change", "view")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_company")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Company":
        """The company, or a nameless one with the default settings until it is entered."""
        return cls.objects.first() or cls(pk=1)

    @property
    def letterhead(self) -> Letterhead:
        reach = " · ".join(filter(None, [self.phone, self.email]))
        return Letterhead(self.name, [*self.address.splitlines(), reach])
