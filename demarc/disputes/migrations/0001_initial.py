import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import demarc.core.clock
import demarc.disputes.models.claims


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0002_initial"),
        ("billing", "0001_initial"),
        ("usage", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Audit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_date", models.DateField(verbose_name="audited from")),
                ("last_date", models.DateField(verbose_name="audited through")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("decided", "Decided"),
                            ("contested", "Contested"),
                            ("arbitrated", "Arbitrated"),
                            ("failed", "Failed"),
                        ],
                        default="requested",
                        max_length=10,
                    ),
                ),
                ("clause", models.CharField(max_length=60)),
                ("requested_date", models.DateField(verbose_name="requested")),
                ("agreement_due_date", models.DateField(null=True)),
                ("agreement_date", models.DateField(null=True)),
                ("records_due_date", models.DateField(verbose_name="records due")),
                ("records_date", models.DateField(null=True)),
                ("reported", models.PositiveSmallIntegerField(verbose_name="reported PIU")),
                (
                    "audited",
                    models.PositiveSmallIntegerField(null=True, verbose_name="audited PIU"),
                ),
                ("arbitrated", models.PositiveSmallIntegerField(null=True)),
                ("decided_date", models.DateField(null=True)),
                ("contest_by_date", models.DateField(null=True)),
                ("notes", models.TextField(blank=True)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="audits",
                        to="accounts.account",
                    ),
                ),
                (
                    "factor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="usage.factor",
                    ),
                ),
            ],
            options={
                "verbose_name": "factor audit",
                "permissions": [("run_audit", "Can run a factor audit")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        db_index=True,
                        max_length=60,
                        verbose_name="carrier's claim number",
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("grounds", models.TextField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("incomplete", "Incomplete"),
                            ("open", "Open"),
                            ("upheld", "Upheld"),
                            ("partly_upheld", "Upheld in part"),
                            ("denied", "Denied"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        max_length=13,
                    ),
                ),
                ("received_date", models.DateField(verbose_name="received")),
                ("documents_due_date", models.DateField(null=True, verbose_name="documents due")),
                ("documents_date", models.DateField(null=True, verbose_name="documents came")),
                ("upheld_cents", models.BigIntegerField(default=0)),
                ("decision", models.TextField(blank=True)),
                ("decided_date", models.DateField(null=True, verbose_name="decided")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="accounts.account",
                    ),
                ),
                (
                    "bill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="billing.bill",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "hold",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.hold",
                    ),
                ),
                ("lines", models.ManyToManyField(related_name="+", to="billing.line")),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "permissions": [
                    ("log_claim", "Can log a claim"),
                    ("decide_claim", "Can decide a claim"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Message",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                ("internal", models.BooleanField(default=False)),
                ("at", models.DateTimeField(default=demarc.core.clock.now)),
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
                    "claim",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="messages",
                        to="disputes.claim",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("file", models.FileField(upload_to=demarc.disputes.models.claims.attachment_path)),
                (
                    "message",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attachments",
                        to="disputes.message",
                    ),
                ),
            ],
            options={
                "default_permissions": ("view",),
            },
        ),
        migrations.AddConstraint(
            model_name="claim",
            constraint=models.CheckConstraint(
                condition=models.Q(("cents__gt", 0)), name="claim_is_positive"
            ),
        ),
    ]
