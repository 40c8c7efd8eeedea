import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import demarc.core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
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
    ]
