import json

from django.conf import settings
from django.db import models

from demarc.core import clock, guards
from demarc.tariffs import files
from demarc.tariffs.rules.tariff import Rules

_parsed: dict[str, Rules] = {}


class Jurisdiction(models.TextChoices):
    INTRASTATE = "intrastate"
    INTERSTATE = "interstate"


class Tariff(models.Model):
    id = models.SlugField(max_length=40, primary_key=True)
    name = models.CharField(max_length=200)
    jurisdiction = models.CharField(max_length=10, choices=Jurisdiction)
    time_zone = models.CharField(max_length=60)
    revision = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    # The current revision's, so that its parsed rules are found without reading it.
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["id"]
        default_permissions = ("view",)
        permissions = [("load_tariff", "Can load a tariff file")]

    def __str__(self) -> str:
        return self.id

    @property
    def current(self) -> "Revision":
        if self.revision is None:
            raise Revision.DoesNotExist(self.id)
        return self.revision

    @property
    def rules(self) -> Rules:
        return _parsed.get(self.digest) or self.current.rules


class Revision(models.Model):
    """A tariff file as it was loaded. Never edited: bill lines point to it."""

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    source = models.TextField()
    document = models.TextField(
        help_text="The source with all that it extends or borrows, as JSON."
    )
    digest = models.CharField(max_length=64)
    loaded_at = models.DateTimeField(default=clock.now)
    loaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    class Meta:
        default_permissions = ("view",)
        constraints = [models.UniqueConstraint(fields=["tariff", "number"], name="revision_once")]

    def __str__(self) -> str:
        return f"{self.tariff_id} revision {self.number}"

    @property
    def rules(self) -> Rules:
        if self.digest not in _parsed:
            _parsed[self.digest] = files.build(json.loads(self.document))
        return _parsed[self.digest]


class Proposal(models.Model):
    """A file that has been checked, and waits for someone to see its effect and load it."""

    tariff_id = models.SlugField("tariff", max_length=40)
    name = models.CharField("file", max_length=200)
    source = models.TextField()
    # The digest of the revision that it was made against.
    against = models.CharField(max_length=64, blank=True)
    made_at = models.DateTimeField("uploaded", default=clock.now)

    class Meta:
        verbose_name = "tariff file to review"
        verbose_name_plural = "tariff files to review"
        default_permissions = ("view",)

    def __str__(self) -> str:
        return f"{self.name} for {self.tariff_id}"


guards.append_only("tariffs_revision", "A tariff revision never changes; load a new one")
