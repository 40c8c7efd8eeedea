import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import demarc.core.clock
import demarc.usage.models.calls


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AreaCode",
            fields=[
                ("code", models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ("place", models.CharField(blank=True, max_length=2)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Routing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("office_ours", models.BooleanField()),
                ("tandem_ours", models.BooleanField()),
                ("miles", models.PositiveIntegerField()),
                ("billing_percent", models.DecimalField(decimal_places=2, max_digits=5, null=True)),
                ("single_bill", models.BooleanField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Source",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.SlugField(max_length=40, unique=True)),
                (
                    "format",
                    models.CharField(
                        choices=[
                            ("csv", "CSV with a header: our own, or any switch's with a mapping"),
                            ("asterisk", "Asterisk Master.csv"),
                            ("freeswitch", "FreeSWITCH Master.csv"),
                            ("fixed", "Fixed width, starting from EMI category 11"),
                        ],
                        default="csv",
                        max_length=10,
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="America/Chicago",
                        help_text="Of times that carry no offset.",
                        max_length=60,
                    ),
                ),
                (
                    "layout",
                    models.TextField(
                        blank=True,
                        help_text="YAML: columns, defaults and rules. Leave it blank to start from the format's own.",
                        max_length=50000,
                    ),
                ),
                (
                    "watched",
                    models.BooleanField(
                        default=False,
                        help_text="Import whatever appears in its own folder under inbox.",
                    ),
                ),
            ],
            options={
                "verbose_name": "call source",
                "ordering": ["name"],
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="CallFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "upload",
                    models.FileField(blank=True, upload_to=demarc.usage.models.calls.upload_path),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("backed_out", "Backed out"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("progress", models.PositiveSmallIntegerField(default=0)),
                ("heard_at", models.DateTimeField(null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("message", models.TextField(blank=True)),
                ("read", models.BigIntegerField(default=0)),
                ("billable", models.BigIntegerField(default=0)),
                ("unanswered", models.BigIntegerField(default=0)),
                ("repeats", models.BigIntegerField(default=0)),
                ("suspense", models.BigIntegerField(default=0)),
                ("rejected", models.BigIntegerField(default=0)),
                ("bad_rows", models.CharField(blank=True, max_length=200)),
                (
                    "received_at",
                    models.DateTimeField(default=demarc.core.clock.now, verbose_name="received"),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="files",
                        to="usage.source",
                    ),
                ),
            ],
            options={
                "permissions": [("import_calls", "Can import, release and back out calls")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="HistoricalSource",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.SlugField(max_length=40)),
                (
                    "format",
                    models.CharField(
                        choices=[
                            ("csv", "CSV with a header: our own, or any switch's with a mapping"),
                            ("asterisk", "Asterisk Master.csv"),
                            ("freeswitch", "FreeSWITCH Master.csv"),
                            ("fixed", "Fixed width, starting from EMI category 11"),
                        ],
                        default="csv",
                        max_length=10,
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="America/Chicago",
                        help_text="Of times that carry no offset.",
                        max_length=60,
                    ),
                ),
                (
                    "layout",
                    models.TextField(
                        blank=True,
                        help_text="YAML: columns, defaults and rules. Leave it blank to start from the format's own.",
                        max_length=50000,
                    ),
                ),
                (
                    "watched",
                    models.BooleanField(
                        default=False,
                        help_text="Import whatever appears in its own folder under inbox.",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical call source",
                "verbose_name_plural": "historical call sources",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Part",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start_at", models.DateTimeField(db_index=True)),
                ("end_at", models.DateTimeField()),
                ("path", models.CharField(max_length=200)),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parts",
                        to="usage.callfile",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Factor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("piu", "PIU"),
                            ("piu_700", "PIU for 700 service"),
                            ("pvu_originating", "PVU, originating"),
                            ("pvu_terminating", "PVU, terminating"),
                        ],
                        default="piu",
                        max_length=15,
                    ),
                ),
                ("lata", models.CharField(blank=True, max_length=5, verbose_name="LATA")),
                ("percent", models.PositiveSmallIntegerField()),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("report", "The carrier's report"),
                            ("measured", "Measured from calls"),
                            ("audit", "An audit"),
                        ],
                        default="report",
                        max_length=8,
                    ),
                ),
                ("received_date", models.DateField(verbose_name="received")),
                ("start_date", models.DateField(verbose_name="governs monthly charges from")),
                ("usage_date", models.DateField(verbose_name="governs calls from")),
                ("end_date", models.DateField(null=True, verbose_name="until")),
                ("flag", models.CharField(blank=True, max_length=200)),
                ("recorded_at", models.DateTimeField(default=demarc.core.clock.now)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="factors",
                        to="accounts.account",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "circuit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.circuit",
                    ),
                ),
                (
                    "office",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.office",
                    ),
                ),
            ],
            options={
                "permissions": [("report_factor", "Can record a PIU or PVU report")],
                "default_permissions": ("view",),
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("percent__lte", 100)), name="percent"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Usage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cic", models.CharField(max_length=4, verbose_name="CIC")),
                ("clli", models.CharField(max_length=11, verbose_name="end office")),
                ("day", models.DateField()),
                ("direction", models.CharField(max_length=11)),
                ("route", models.CharField(max_length=6)),
                ("traffic", models.CharField(max_length=9)),
                ("ip", models.BooleanField(db_default=False)),
                ("jurisdiction", models.CharField(max_length=10)),
                ("calls", models.BigIntegerField()),
                ("millis", models.BigIntegerField()),
                (
                    "held",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("cic", "No carrier has this CIC"),
                            ("account", "No one account takes this carrier's calls"),
                            ("office", "The end office is not known"),
                            ("tandem", "The end office has no tandem"),
                            ("factor", "No PIU is on file"),
                            ("rate", "The tariff has no rate for that day"),
                        ],
                        db_default="",
                        max_length=7,
                    ),
                ),
                ("billed_date", models.DateField(null=True)),
                ("piu", models.PositiveSmallIntegerField(null=True)),
                ("pvu", models.DecimalField(decimal_places=4, max_digits=7, null=True)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="usage",
                        to="accounts.account",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="usage",
                        to="usage.callfile",
                    ),
                ),
                (
                    "office",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.office",
                    ),
                ),
                (
                    "routing",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="usage.routing",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "calls in suspense",
                "default_permissions": ("view",),
                "indexes": [
                    models.Index(fields=["account", "billed_date", "day"], name="usage_of_account"),
                    models.Index(fields=["file", "account"], name="usage_of_file"),
                    models.Index(
                        condition=models.Q(("held", ""), _negated=True),
                        fields=["held"],
                        name="usage_in_suspense",
                    ),
                ],
            },
        ),
    ]
