from decimal import Decimal

import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.validators
import django.utils.timezone
import simple_history.models
from django.db import migrations, models

import demarc.core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Account",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ban",
                    models.CharField(
                        help_text="Billing account number.",
                        max_length=13,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9][A-Z0-9-]{0,12}\\Z",
                                "A BAN is up to 13 capitals, digits or dashes.",
                            )
                        ],
                        verbose_name="BAN",
                    ),
                ),
                (
                    "companion_date",
                    models.DateField(
                        blank=True,
                        help_text="Blank: from the start.",
                        null=True,
                        verbose_name="companion applies from",
                    ),
                ),
                (
                    "bill_day",
                    models.PositiveSmallIntegerField(
                        help_text="1 to 31. A short month bills on its last day.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                    ),
                ),
                (
                    "opened_date",
                    models.DateField(
                        default=demarc.core.clock.today,
                        help_text="The first bill falls on the next bill day from here.",
                        verbose_name="opened",
                    ),
                ),
                (
                    "government",
                    models.BooleanField(default=False, verbose_name="federal government"),
                ),
                (
                    "fusf_exempt",
                    models.BooleanField(default=False, verbose_name="exempt from FUSF"),
                ),
                (
                    "takes_calls",
                    models.BooleanField(
                        default=False,
                        help_text="Where a carrier has several accounts, its calls are billed to this one.",
                    ),
                ),
                (
                    "delivery",
                    models.CharField(
                        choices=[("mail", "By email"), ("post", "By post")],
                        default="mail",
                        max_length=4,
                        verbose_name="bills go",
                    ),
                ),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("good", "In good standing"),
                            ("orders_refused", "Orders refused"),
                            ("suspended", "Suspended"),
                            ("discontinued", "Discontinued"),
                        ],
                        default="good",
                        editable=False,
                        max_length=14,
                    ),
                ),
                ("closed_date", models.DateField(editable=False, null=True, verbose_name="closed")),
                (
                    "next_bill_date",
                    models.DateField(db_index=True, editable=False, verbose_name="next bill"),
                ),
                ("parked_reason", models.TextField(blank=True, editable=False)),
                ("recheck_date", models.DateField(editable=False, null=True)),
            ],
            options={
                "ordering": ["ban"],
                "permissions": [("close_account", "Can close an account")],
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="Activity",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=demarc.core.clock.now)),
                ("text", models.TextField()),
            ],
            options={
                "verbose_name_plural": "timeline",
                "permissions": [("add_note", "Can add a note to an account")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Carrier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "acna",
                    models.CharField(
                        help_text="Access customer name abbreviation: three letters.",
                        max_length=3,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "An ACNA or CCNA is three capital letters."
                            )
                        ],
                        verbose_name="ACNA",
                    ),
                ),
                ("address", models.TextField(blank=True, max_length=500)),
                (
                    "established_credit",
                    models.BooleanField(
                        default=True,
                        help_text="A carrier without established credit may be asked for a deposit.",
                    ),
                ),
                (
                    "clean_successor",
                    models.BooleanField(
                        default=False, verbose_name="successor to a company with a clean record"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="CarrierCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(choices=[("CIC", "CIC"), ("OCN", "OCN")], max_length=3)),
                ("code", models.CharField(help_text="As it stands on call records.", max_length=4)),
            ],
            options={
                "verbose_name": "CIC or OCN",
                "verbose_name_plural": "CICs and OCNs",
            },
        ),
        migrations.CreateModel(
            name="Circuit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ecckt",
                    models.CharField(db_index=True, max_length=53, verbose_name="circuit id"),
                ),
                ("product", models.CharField(max_length=60)),
                (
                    "reference",
                    models.CharField(blank=True, max_length=53, verbose_name="carrier's reference"),
                ),
                ("premises", models.CharField(blank=True, max_length=200)),
                ("miles", models.PositiveIntegerField(default=0)),
                (
                    "piu",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="PIU on the order"
                    ),
                ),
                (
                    "option",
                    models.CharField(blank=True, max_length=40, verbose_name="protection option"),
                ),
                ("installed_date", models.DateField(verbose_name="installed")),
                ("start_date", models.DateField(verbose_name="in service from")),
                ("end_date", models.DateField(blank=True, null=True, verbose_name="ended")),
            ],
            options={
                "ordering": ["ecckt", "pk"],
                "permissions": [("price_circuit", "Can change what a circuit costs")],
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="Company",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("address", models.TextField(max_length=500)),
                (
                    "phone",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="billing inquiries phone"
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True, max_length=254, verbose_name="billing inquiries email"
                    ),
                ),
                (
                    "remittance",
                    models.TextField(
                        help_text="Lockbox and bank details, as bills print them.",
                        max_length=1000,
                        verbose_name="where to pay",
                    ),
                ),
                (
                    "notice_grace_days",
                    models.PositiveSmallIntegerField(
                        default=0,
                        help_text="Days that an amount may be past due before a notice is drafted.",
                        validators=[django.core.validators.MaxValueValidator(365)],
                    ),
                ),
                (
                    "notice_least_amount",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        help_text="No notice is drafted for less than this many dollars.",
                        max_digits=11,
                        validators=[django.core.validators.MinValueValidator(0)],
                    ),
                ),
                (
                    "approval_above",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("1000"),
                        help_text="Manual charges and credits, waivers, refunds and write-offs above this need a second person.",
                        max_digits=11,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="second approval above",
                    ),
                ),
                (
                    "require_mfa",
                    models.BooleanField(
                        default=False,
                        help_text="Of staff and carriers alike.",
                        verbose_name="require an authenticator app",
                    ),
                ),
                (
                    "alert_email",
                    models.EmailField(
                        blank=True, help_text="Told when the nightly cycle is late.", max_length=254
                    ),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "verbose_name_plural": "company",
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("billing", "Bills"),
                            ("notice", "Notices"),
                            ("ordering", "Orders"),
                        ],
                        max_length=8,
                        verbose_name="receives",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("phone", models.CharField(blank=True, max_length=40)),
                ("address", models.TextField(blank=True, max_length=500)),
            ],
            options={
                "ordering": ["role", "name"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAccount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "ban",
                    models.CharField(
                        db_index=True,
                        help_text="Billing account number.",
                        max_length=13,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9][A-Z0-9-]{0,12}\\Z",
                                "A BAN is up to 13 capitals, digits or dashes.",
                            )
                        ],
                        verbose_name="BAN",
                    ),
                ),
                (
                    "companion_date",
                    models.DateField(
                        blank=True,
                        help_text="Blank: from the start.",
                        null=True,
                        verbose_name="companion applies from",
                    ),
                ),
                (
                    "bill_day",
                    models.PositiveSmallIntegerField(
                        help_text="1 to 31. A short month bills on its last day.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                    ),
                ),
                (
                    "opened_date",
                    models.DateField(
                        default=demarc.core.clock.today,
                        help_text="The first bill falls on the next bill day from here.",
                        verbose_name="opened",
                    ),
                ),
                (
                    "government",
                    models.BooleanField(default=False, verbose_name="federal government"),
                ),
                (
                    "fusf_exempt",
                    models.BooleanField(default=False, verbose_name="exempt from FUSF"),
                ),
                (
                    "takes_calls",
                    models.BooleanField(
                        default=False,
                        help_text="Where a carrier has several accounts, its calls are billed to this one.",
                    ),
                ),
                (
                    "delivery",
                    models.CharField(
                        choices=[("mail", "By email"), ("post", "By post")],
                        default="mail",
                        max_length=4,
                        verbose_name="bills go",
                    ),
                ),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("good", "In good standing"),
                            ("orders_refused", "Orders refused"),
                            ("suspended", "Suspended"),
                            ("discontinued", "Discontinued"),
                        ],
                        default="good",
                        editable=False,
                        max_length=14,
                    ),
                ),
                ("closed_date", models.DateField(editable=False, null=True, verbose_name="closed")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical account",
                "verbose_name_plural": "historical accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCarrier",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "acna",
                    models.CharField(
                        db_index=True,
                        help_text="Access customer name abbreviation: three letters.",
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "An ACNA or CCNA is three capital letters."
                            )
                        ],
                        verbose_name="ACNA",
                    ),
                ),
                ("address", models.TextField(blank=True, max_length=500)),
                (
                    "established_credit",
                    models.BooleanField(
                        default=True,
                        help_text="A carrier without established credit may be asked for a deposit.",
                    ),
                ),
                (
                    "clean_successor",
                    models.BooleanField(
                        default=False, verbose_name="successor to a company with a clean record"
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
            ],
            options={
                "verbose_name": "historical carrier",
                "verbose_name_plural": "historical carriers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCarrierCode",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(choices=[("CIC", "CIC"), ("OCN", "OCN")], max_length=3)),
                ("code", models.CharField(help_text="As it stands on call records.", max_length=4)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical CIC or OCN",
                "verbose_name_plural": "historical CICs and OCNs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCircuit",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "ecckt",
                    models.CharField(db_index=True, max_length=53, verbose_name="circuit id"),
                ),
                ("product", models.CharField(max_length=60)),
                (
                    "reference",
                    models.CharField(blank=True, max_length=53, verbose_name="carrier's reference"),
                ),
                ("premises", models.CharField(blank=True, max_length=200)),
                ("miles", models.PositiveIntegerField(default=0)),
                (
                    "piu",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="PIU on the order"
                    ),
                ),
                (
                    "option",
                    models.CharField(blank=True, max_length=40, verbose_name="protection option"),
                ),
                ("installed_date", models.DateField(verbose_name="installed")),
                ("start_date", models.DateField(verbose_name="in service from")),
                ("end_date", models.DateField(blank=True, null=True, verbose_name="ended")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical circuit",
                "verbose_name_plural": "historical circuits",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCompany",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("address", models.TextField(max_length=500)),
                (
                    "phone",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="billing inquiries phone"
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True, max_length=254, verbose_name="billing inquiries email"
                    ),
                ),
                (
                    "remittance",
                    models.TextField(
                        help_text="Lockbox and bank details, as bills print them.",
                        max_length=1000,
                        verbose_name="where to pay",
                    ),
                ),
                (
                    "notice_grace_days",
                    models.PositiveSmallIntegerField(
                        default=0,
                        help_text="Days that an amount may be past due before a notice is drafted.",
                        validators=[django.core.validators.MaxValueValidator(365)],
                    ),
                ),
                (
                    "notice_least_amount",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        help_text="No notice is drafted for less than this many dollars.",
                        max_digits=11,
                        validators=[django.core.validators.MinValueValidator(0)],
                    ),
                ),
                (
                    "approval_above",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("1000"),
                        help_text="Manual charges and credits, waivers, refunds and write-offs above this need a second person.",
                        max_digits=11,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="second approval above",
                    ),
                ),
                (
                    "require_mfa",
                    models.BooleanField(
                        default=False,
                        help_text="Of staff and carriers alike.",
                        verbose_name="require an authenticator app",
                    ),
                ),
                (
                    "alert_email",
                    models.EmailField(
                        blank=True, help_text="Told when the nightly cycle is late.", max_length=254
                    ),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical company",
                "verbose_name_plural": "historical company",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContact",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("billing", "Bills"),
                            ("notice", "Notices"),
                            ("ordering", "Orders"),
                        ],
                        max_length=8,
                        verbose_name="receives",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("phone", models.CharField(blank=True, max_length=40)),
                ("address", models.TextField(blank=True, max_length=500)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical contact",
                "verbose_name_plural": "historical contacts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOffice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "clli",
                    models.CharField(
                        db_index=True,
                        help_text="The location code.",
                        max_length=11,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?\\Z",
                                "A CLLI is 4 letters of place, 2 of state, 2 characters of site and, optionally, 3 of entity.",
                            )
                        ],
                        verbose_name="CLLI",
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("end_office", "End office"),
                            ("tandem", "Tandem"),
                            ("wire_center", "Serving wire center"),
                        ],
                        default="end_office",
                        max_length=11,
                    ),
                ),
                ("ours", models.BooleanField(default=True, verbose_name="our own")),
                (
                    "state",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{2}\\Z", "A state is two capital letters."
                            )
                        ],
                    ),
                ),
                (
                    "lata",
                    models.CharField(
                        blank=True,
                        max_length=5,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{3,5}\\Z", "A LATA is three to five digits."
                            )
                        ],
                        verbose_name="LATA",
                    ),
                ),
                (
                    "v",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20000)],
                        verbose_name="V coordinate",
                    ),
                ),
                (
                    "h",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20000)],
                        verbose_name="H coordinate",
                    ),
                ),
                (
                    "billing_percent",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Our share of the route to the tandem, where another company carries part of it.",
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="billing percentage",
                    ),
                ),
                (
                    "single_bill",
                    models.BooleanField(
                        default=False,
                        help_text="We bill the whole of that route, where the tariff allows it.",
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
            ],
            options={
                "verbose_name": "historical office",
                "verbose_name_plural": "historical offices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Office",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "clli",
                    models.CharField(
                        help_text="The location code.",
                        max_length=11,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?\\Z",
                                "A CLLI is 4 letters of place, 2 of state, 2 characters of site and, optionally, 3 of entity.",
                            )
                        ],
                        verbose_name="CLLI",
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("end_office", "End office"),
                            ("tandem", "Tandem"),
                            ("wire_center", "Serving wire center"),
                        ],
                        default="end_office",
                        max_length=11,
                    ),
                ),
                ("ours", models.BooleanField(default=True, verbose_name="our own")),
                (
                    "state",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{2}\\Z", "A state is two capital letters."
                            )
                        ],
                    ),
                ),
                (
                    "lata",
                    models.CharField(
                        blank=True,
                        max_length=5,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{3,5}\\Z", "A LATA is three to five digits."
                            )
                        ],
                        verbose_name="LATA",
                    ),
                ),
                (
                    "v",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20000)],
                        verbose_name="V coordinate",
                    ),
                ),
                (
                    "h",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20000)],
                        verbose_name="H coordinate",
                    ),
                ),
                (
                    "billing_percent",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Our share of the route to the tandem, where another company carries part of it.",
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="billing percentage",
                    ),
                ),
                (
                    "single_bill",
                    models.BooleanField(
                        default=False,
                        help_text="We bill the whole of that route, where the tariff allows it.",
                    ),
                ),
            ],
            options={
                "ordering": ["clli"],
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="RateElement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("element", models.CharField(max_length=60)),
                ("variant", models.CharField(blank=True, max_length=60)),
                (
                    "quantity",
                    models.DecimalField(decimal_places=2, default=Decimal("1"), max_digits=9),
                ),
                (
                    "contract_price",
                    models.DecimalField(blank=True, decimal_places=8, max_digits=17, null=True),
                ),
                (
                    "switched",
                    models.BooleanField(
                        default=False, help_text="Switched access is split by the PIU."
                    ),
                ),
                (
                    "channels",
                    models.PositiveSmallIntegerField(
                        help_text="Its part of a shared facility.", null=True
                    ),
                ),
                ("billing_percent", models.DecimalField(decimal_places=2, max_digits=5, null=True)),
                (
                    "leg",
                    models.CharField(
                        blank=True, help_text="The leg of a multipoint circuit.", max_length=40
                    ),
                ),
                ("start_date", models.DateField()),
                ("end_date", models.DateField(null=True)),
                (
                    "billed_through",
                    models.DateField(help_text="The last day billed before Demarc.", null=True),
                ),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Term",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("years", models.PositiveSmallIntegerField()),
                ("start_date", models.DateField()),
                ("expiry_date", models.DateField(db_index=True)),
                (
                    "replaced_date",
                    models.DateField(help_text="When another plan took its place.", null=True),
                ),
                ("warned", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["start_date", "pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=128, unique=True)),
                (
                    "created_at",
                    models.DateTimeField(default=demarc.core.clock.now, verbose_name="made"),
                ),
                ("name", models.CharField(max_length=60)),
            ],
            options={
                "verbose_name": "API token",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "portal_role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("manager", "Manager: everything, and colleagues"),
                            ("ordering", "Ordering: orders, circuits and outages"),
                            ("billing", "Billing: disputes, factors and contacts"),
                            ("read_only", "Read-only"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "staff",
                "ordering": ["username"],
                "permissions": [("manage_colleagues", "Can invite and remove a carrier's users")],
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
    ]
