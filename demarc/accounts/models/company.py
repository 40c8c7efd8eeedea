from decimal import Decimal

from django.contrib.auth.models import AbstractUser
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from demarc.core.pdf import Letterhead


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
        constraints = [
            models.CheckConstraint(
                condition=models.Q(carrier=None) | models.Q(is_staff=False, is_superuser=False),
                name="carrier_user_is_not_staff",
                violation_error_message="A carrier's user cannot be staff.",
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username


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
        help_text="Charges, credits, waivers, refunds and write-offs above this need a second person.",
    )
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
