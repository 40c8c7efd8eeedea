import secrets
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from demarc.accounts.models import Account, Office
from demarc.core import clock
from demarc.core.errors import BadFile
from demarc.usage.calls import layouts


class Source(models.Model):
    """A switch, and how to read its files."""

    class Format(models.TextChoices):
        CSV = "csv", "CSV with a header: our own, or any switch's with a mapping"
        ASTERISK = "asterisk", "Asterisk Master.csv"
        FREESWITCH = "freeswitch", "FreeSWITCH Master.csv"
        FIXED = "fixed", "Fixed width, starting from EMI category 11"

    name = models.SlugField(max_length=40, unique=True)
    format = models.CharField(max_length=10, choices=Format, default=Format.CSV)
    time_zone = models.CharField(
        max_length=60, default="America/Chicago", help_text="Of times that carry no offset."
    )
    layout = models.TextField(
        blank=True,
        max_length=50_000,
        help_text="YAML: columns, defaults and rules. Leave it blank to start from the format's own.",
    )
    watched = models.BooleanField(
        default=False, help_text="Import whatever appears in its own folder under inbox."
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = "call source"
        ordering = ["name"]
        default_permissions = ("add", "change", "view")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.time_zone not in clock.zones():
            raise ValidationError({"time_zone": "Give a time zone such as America/Chicago or UTC."})
        self.layout = self.layout or layouts.starter(self.format)
        try:
            layouts.read(self.layout, self.format)
        except BadFile as bad:
            raise ValidationError({"layout": [str(fault) for fault in bad.faults]}) from bad

    @property
    def inbox(self) -> Path:
        return Path(settings.DEMARC_HOME) / "inbox" / self.name


def upload_path(instance: models.Model, filename: str) -> str:
    return f"uploads/{secrets.token_hex(16)}"


class CallFile(models.Model):
    class Status(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        BACKED_OUT = "backed_out", "Backed out"

    name = models.CharField(max_length=200)
    source = models.ForeignKey(Source, models.PROTECT, null=True, related_name="files")
    upload = models.FileField(upload_to=upload_path, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING, db_index=True)
    progress = models.PositiveSmallIntegerField(default=0)
    # When a worker was last asked, or last reported progress.
    heard_at = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    message = models.TextField(blank=True)
    read = models.BigIntegerField(default=0)
    billable = models.BigIntegerField(default=0)
    unanswered = models.BigIntegerField(default=0)
    repeats = models.BigIntegerField(default=0)
    suspense = models.BigIntegerField(default=0)
    rejected = models.BigIntegerField(default=0)
    bad_rows = models.CharField(max_length=200, blank=True)
    received_at = models.DateTimeField("received", default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = ("view",)
        permissions = [("import_calls", "Can import, release and back out calls")]

    def __str__(self) -> str:
        return self.name

    @property
    def counts(self) -> dict[str, int]:
        names = ("read", "billable", "unanswered", "repeats", "suspense", "rejected")
        return {name: getattr(self, name) for name in names}


class Part(models.Model):
    """One file's answered calls of some hours of one UTC day, as Parquet in storage."""

    file = models.ForeignKey(CallFile, models.PROTECT, related_name="parts")
    start_at = models.DateTimeField(db_index=True)
    end_at = models.DateTimeField()
    path = models.CharField(max_length=200)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.path


class Routing(models.Model):
    """How an end office was reached when its calls were billed. A correction uses the same."""

    office_ours = models.BooleanField()
    tandem_ours = models.BooleanField()
    miles = models.PositiveIntegerField()
    billing_percent = models.DecimalField(max_digits=5, decimal_places=2, null=True)
    single_bill = models.BooleanField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.miles} miles"


class Usage(models.Model):
    """The sum of one file's like calls on one day of the account's tariff."""

    class Held(models.TextChoices):
        CIC = "cic", "No carrier has this CIC"
        ACCOUNT = "account", "No one account takes this carrier's calls"
        OFFICE = "office", "The end office is not known"
        TANDEM = "tandem", "The end office has no tandem"
        FACTOR = "factor", "No PIU is on file"
        RATE = "rate", "The tariff has no rate for that day"

    file = models.ForeignKey(CallFile, models.PROTECT, related_name="usage", db_index=False)
    account = models.ForeignKey(
        Account, models.PROTECT, null=True, related_name="usage", db_index=False
    )
    office = models.ForeignKey(Office, models.PROTECT, null=True, related_name="+", db_index=False)
    cic = models.CharField("CIC", max_length=4)
    clli = models.CharField("end office", max_length=11)
    day = models.DateField()
    direction = models.CharField(max_length=11)
    route = models.CharField(max_length=6)
    traffic = models.CharField(max_length=9)
    # Whether the company's own end user was on an IP line.
    ip = models.BooleanField(db_default=False)
    # intrastate, interstate, unknown, or no_number where the far number is missing.
    jurisdiction = models.CharField(max_length=10)
    calls = models.BigIntegerField()
    millis = models.BigIntegerField()
    held = models.CharField(max_length=7, choices=Held, blank=True, db_default="")
    # The bill that took it, and the factors that it used: a correction uses the same.
    billed_date = models.DateField(null=True)
    piu = models.PositiveSmallIntegerField(null=True)
    pvu = models.DecimalField(max_digits=7, decimal_places=4, null=True)
    routing = models.ForeignKey(
        Routing, models.PROTECT, null=True, related_name="+", db_index=False
    )

    class Meta:
        verbose_name_plural = "calls in suspense"
        default_permissions = ("view",)
        indexes = [
            models.Index(fields=["account", "billed_date", "day"], name="usage_of_account"),
            models.Index(fields=["file", "account"], name="usage_of_file"),
            models.Index(fields=["held"], condition=~Q(held=""), name="usage_in_suspense"),
        ]

    def __str__(self) -> str:
        return f"{self.calls} calls at {self.clli} on {self.day}"


class AreaCode(models.Model):
    """What a NANPA report said of an area code, which overrides the shipped table."""

    code = models.PositiveSmallIntegerField(primary_key=True)
    place = models.CharField(max_length=2, blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.code)
