import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0002_initial"),
        ("billing", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("non_payment", "Non-payment"),
                            ("deposit", "Unpaid deposit"),
                            ("earlier_debt", "Earlier debt"),
                            ("other", "Other failure"),
                            ("interference", "Interference"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("drafted", "Drafted"),
                            ("sent", "Sent"),
                            ("cured", "Cured"),
                            ("enforced", "Enforced"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="drafted",
                        max_length=9,
                    ),
                ),
                ("grounds", models.TextField(blank=True)),
                ("cents", models.BigIntegerField(default=0)),
                ("drafted_date", models.DateField(verbose_name="drafted")),
                ("days", models.PositiveSmallIntegerField(null=True)),
                ("why", models.TextField(blank=True, help_text="Why it runs as long as it does.")),
                ("clause", models.CharField(blank=True, max_length=60)),
                ("sent_date", models.DateField(null=True, verbose_name="sent")),
                ("last_day", models.DateField(null=True)),
                (
                    "delivery",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("overnight", "Overnight delivery"),
                            ("certified", "Certified mail"),
                            ("written", "Other written delivery"),
                        ],
                        max_length=9,
                    ),
                ),
                (
                    "tracking",
                    models.CharField(blank=True, max_length=60, verbose_name="tracking number"),
                ),
                ("addressee", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                (
                    "enforcement",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("refuse_orders", "Refuse orders"),
                            ("discontinue", "Discontinue service"),
                            ("suspend", "Suspend service"),
                        ],
                        max_length=13,
                    ),
                ),
                ("enforced_date", models.DateField(null=True, verbose_name="enforced")),
                ("enforced_cents", models.BigIntegerField(default=0)),
                ("closed_date", models.DateField(null=True, verbose_name="closed")),
                ("closing_note", models.TextField(blank=True)),
                (
                    "quiet_until",
                    models.DateField(help_text="No new draft is made through this day.", null=True),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="accounts.account",
                    ),
                ),
                (
                    "carrier",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.carrier",
                    ),
                ),
                (
                    "deposit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="billing.deposit",
                    ),
                ),
                (
                    "enforced_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sent_by",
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
                    ("raise_notice", "Can raise a notice by hand"),
                    ("send_notice", "Can send a notice"),
                    ("withdraw_notice", "Can withdraw a notice"),
                    ("enforce_notice", "Can refuse orders, suspend or discontinue"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="NoticedBill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("sent_date", models.DateField(null=True)),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.item",
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bills",
                        to="notices.notice",
                    ),
                ),
            ],
            options={
                "ordering": ["item__date"],
                "default_permissions": (),
            },
        ),
        migrations.AddConstraint(
            model_name="notice",
            constraint=models.UniqueConstraint(
                condition=models.Q(
                    ("reason", "non_payment"), ("status__in", ["drafted", "sent", "enforced"])
                ),
                fields=("account",),
                name="one_live_non_payment_notice",
            ),
        ),
    ]
