import django.core.validators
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
            name="Commitment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("years", models.PositiveSmallIntegerField()),
                ("level", models.PositiveIntegerField()),
                ("start_date", models.DateField(verbose_name="from")),
                (
                    "next_review_date",
                    models.DateField(db_index=True, null=True, verbose_name="next review"),
                ),
                ("ended_date", models.DateField(null=True, verbose_name="ended early")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="commitments",
                        to="accounts.account",
                    ),
                ),
            ],
            options={
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "pon",
                    models.CharField(
                        db_index=True,
                        max_length=16,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9][A-Z0-9-]{0,15}\\Z",
                                "A PON is up to 16 letters, digits or dashes.",
                            )
                        ],
                        verbose_name="PON",
                    ),
                ),
                ("version", models.PositiveSmallIntegerField(default=1)),
                (
                    "ccna",
                    models.CharField(
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "An ACNA or CCNA is three capital letters."
                            )
                        ],
                        verbose_name="CCNA",
                    ),
                ),
                (
                    "activity",
                    models.CharField(
                        choices=[
                            ("N", "New, or more"),
                            ("C", "Change"),
                            ("D", "Disconnect, or fewer"),
                            ("M", "Inside move"),
                            ("T", "Outside move"),
                            ("R", "Records only"),
                        ],
                        default="N",
                        max_length=1,
                    ),
                ),
                ("product", models.CharField(max_length=60)),
                (
                    "quantity",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(672),
                        ],
                    ),
                ),
                ("service_date", models.DateField()),
                ("expedite", models.BooleanField(default=False)),
                ("short_interval_agreed", models.BooleanField(default=False)),
                (
                    "piu",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="PIU",
                    ),
                ),
                (
                    "interstate_percent",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100)],
                    ),
                ),
                (
                    "actl",
                    models.CharField(
                        blank=True,
                        max_length=11,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?\\Z",
                                "A CLLI is 4 letters of place, 2 of state, 2 characters of site and, optionally, 3 of entity.",
                            )
                        ],
                        verbose_name="ACTL",
                    ),
                ),
                (
                    "nc",
                    models.CharField(
                        blank=True,
                        max_length=4,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9-]{4}\\Z", "An NC code is four characters."
                            )
                        ],
                        verbose_name="NC",
                    ),
                ),
                (
                    "nci",
                    models.CharField(
                        blank=True,
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9.-]{5,12}\\Z", "An NCI code is 5 to 12 characters."
                            )
                        ],
                        verbose_name="NCI",
                    ),
                ),
                ("premises", models.CharField(blank=True, max_length=200)),
                (
                    "miles",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(9999)],
                    ),
                ),
                ("reference", models.CharField(blank=True, max_length=53)),
                ("remarks", models.TextField(blank=True, max_length=2000)),
                ("option", models.CharField(blank=True, max_length=40)),
                (
                    "billing_percent",
                    models.DecimalField(blank=True, decimal_places=2, max_digits=5, null=True),
                ),
                ("own_terminations", models.PositiveSmallIntegerField(default=1)),
                ("others_switch_first", models.BooleanField(default=False)),
                ("term_years", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "monthly",
                    models.DecimalField(blank=True, decimal_places=2, max_digits=11, null=True),
                ),
                (
                    "installation",
                    models.DecimalField(blank=True, decimal_places=2, max_digits=11, null=True),
                ),
                ("restored_date", models.DateField(blank=True, null=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("incomplete", "Needs clarification"),
                            ("received", "Received"),
                            ("confirmed", "Confirmed"),
                            ("completed", "Completed"),
                            ("cancelled", "Cancelled"),
                            ("refused", "Refused"),
                        ],
                        db_index=True,
                        default="incomplete",
                        max_length=10,
                    ),
                ),
                (
                    "question",
                    models.TextField(blank=True, help_text="What the carrier must clarify."),
                ),
                (
                    "received_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="received"),
                ),
                ("start_by_date", models.DateField(blank=True, null=True, verbose_name="start by")),
                (
                    "confirmed_date",
                    models.DateField(blank=True, null=True, verbose_name="confirmed"),
                ),
                ("original_date", models.DateField(blank=True, null=True)),
                ("not_ready", models.BooleanField(default=False)),
                (
                    "ready_late",
                    models.BooleanField(
                        default=False, help_text="The carrier was not ready on the date."
                    ),
                ),
                (
                    "day_31",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("cancel", "Cancel, with cancellation charges"),
                            ("start_billing", "Start billing"),
                        ],
                        max_length=13,
                    ),
                ),
                ("day_31_date", models.DateField(blank=True, null=True)),
                ("day_31_warned", models.BooleanField(default=False)),
                ("closed_date", models.DateField(blank=True, null=True)),
                ("writing_due_date", models.DateField(blank=True, null=True)),
                (
                    "a_office",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.office",
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="accounts.account",
                    ),
                ),
                (
                    "reissue_of",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reissue",
                        to="orders.order",
                    ),
                ),
                (
                    "replacement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="orders.order",
                    ),
                ),
                (
                    "z_office",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.office",
                    ),
                ),
            ],
            options={
                "permissions": [("take_order", "Can take, change and complete orders")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="OrderCircuit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ecckt", models.CharField(db_index=True, max_length=53)),
                ("new", models.BooleanField()),
                (
                    "circuit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_lines",
                        to="accounts.circuit",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="circuits",
                        to="orders.order",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Quote",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("description", models.TextField()),
                ("cents", models.BigIntegerField(help_text="The agreed preparation charge.")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("preparing", "Preparing"),
                            ("given", "Given"),
                            ("used", "Used"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="preparing",
                        max_length=9,
                    ),
                ),
                ("requested_date", models.DateField(verbose_name="requested")),
                ("answer", models.TextField(blank=True)),
                ("last_date", models.DateField(null=True, verbose_name="holds through")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="quotes",
                        to="accounts.account",
                    ),
                ),
            ],
            options={
                "verbose_name": "quotation",
                "default_permissions": ("view",),
            },
        ),
        migrations.AddField(
            model_name="order",
            name="quote",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="orders",
                to="orders.quote",
            ),
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                ("level", models.PositiveIntegerField()),
                ("in_service", models.PositiveIntegerField()),
                ("variance", models.IntegerField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("within", "Within the band"),
                            ("waiting", "Over: a month to raise the level"),
                            ("forgiven", "Forgiven"),
                            ("charged", "Charged"),
                        ],
                        max_length=8,
                    ),
                ),
                (
                    "commitment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reviews",
                        to="orders.commitment",
                    ),
                ),
            ],
            options={
                "ordering": ["date"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveSmallIntegerField()),
                (
                    "sup",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("1", "1: cancel"),
                            ("2", "2: new due date"),
                            ("3", "3: other change"),
                        ],
                        max_length=1,
                        verbose_name="SUP",
                    ),
                ),
                ("text", models.TextField()),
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
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="steps",
                        to="orders.order",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("acknowledged", "Acknowledged"),
                            ("declined", "Declined"),
                        ],
                        default="requested",
                        max_length=12,
                    ),
                ),
                ("requested_date", models.DateField(verbose_name="requested")),
                ("answer_by_date", models.DateField(null=True, verbose_name="answer by")),
                ("closed_date", models.DateField(null=True, verbose_name="answered")),
                ("clause", models.CharField(blank=True, max_length=60)),
                ("balance_cents", models.BigIntegerField(default=0)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="transfers",
                        to="accounts.account",
                    ),
                ),
                (
                    "from_carrier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.carrier",
                    ),
                ),
                (
                    "to_carrier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.carrier",
                    ),
                ),
            ],
            options={
                "permissions": [("transfer_account", "Can transfer an account to another carrier")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("clause", models.CharField(max_length=60)),
                ("working", models.TextField()),
                (
                    "circuit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.circuit",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="waivers",
                        to="orders.order",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(fields=("ccna", "pon"), name="pon_once"),
        ),
        migrations.AddConstraint(
            model_name="review",
            constraint=models.UniqueConstraint(fields=("commitment", "date"), name="review_once"),
        ),
    ]
