import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import demarc.core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0002_initial"),
        ("core", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Bill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=30, null=True, unique=True)),
                ("date", models.DateField(db_index=True, verbose_name="bill date")),
                ("due_date", models.DateField(verbose_name="due")),
                ("next_date", models.DateField()),
                ("book_date", models.DateField(db_index=True)),
                ("issued_at", models.DateTimeField(default=demarc.core.clock.now)),
                (
                    "moved_in",
                    models.BooleanField(
                        default=False, help_text="Issued by the system before Demarc."
                    ),
                ),
                ("previous_cents", models.BigIntegerField(default=0)),
                ("payments_cents", models.BigIntegerField(default=0)),
                ("adjustments_cents", models.BigIntegerField(default=0)),
                ("charges_cents", models.BigIntegerField()),
                ("due_cents", models.BigIntegerField()),
                ("after_entry", models.BigIntegerField(default=0)),
                ("through_entry", models.BigIntegerField(default=0)),
                ("facts", models.JSONField(default=dict)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bills",
                        to="accounts.account",
                    ),
                ),
                (
                    "companion_revision",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.revision",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.revision",
                    ),
                ),
            ],
            options={
                "permissions": [
                    ("run_bills", "Can bill an account"),
                    ("send_bill", "Can send a bill"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Booking",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start_at", models.DateTimeField()),
                ("end_at", models.DateTimeField()),
                ("price", models.DecimalField(decimal_places=2, max_digits=11)),
                (
                    "per",
                    models.CharField(
                        choices=[("day", "day"), ("hour", "hour")], default="day", max_length=4
                    ),
                ),
                ("cents", models.BigIntegerField()),
                (
                    "circuit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bookings",
                        to="accounts.circuit",
                    ),
                ),
            ],
            options={
                "permissions": [("book_service", "Can bill daily-rated service")],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Candidate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField()),
                ("since_date", models.DateField(verbose_name="since")),
                (
                    "account",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="accounts.account",
                    ),
                ),
            ],
            options={
                "verbose_name": "carrier that qualifies for a deposit",
                "verbose_name_plural": "carriers that qualify for a deposit",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Charge",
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
                            ("recurring", "Monthly charges"),
                            ("usage", "Usage"),
                            ("daily", "Daily-rated service"),
                            ("one_time", "One-time charges"),
                            ("order_change", "Order changes"),
                            ("cancellation", "Cancellations"),
                            ("minimum_period", "Minimum periods"),
                            ("termination", "Termination liability"),
                            ("commitment", "Commitment charges"),
                            ("quotation", "Quotations"),
                            ("assessment", "Cost assessment"),
                            ("late_charge", "Late charges"),
                            ("dispute_credit", "Dispute credits"),
                            ("dispute_interest", "Interest on disputes"),
                            ("outage_credit", "Outage credits"),
                            ("installation_credit", "Missed installation credits"),
                            ("factor_audit", "Factor audits"),
                            ("manual_charge", "Other charges"),
                            ("manual_credit", "Other credits"),
                            ("waiver", "Late charges waived"),
                            ("write_off", "Write-offs"),
                            ("opening", "Balance brought forward"),
                        ],
                        max_length=20,
                    ),
                ),
                ("element", models.CharField(blank=True, max_length=60)),
                ("description", models.TextField()),
                ("first_date", models.DateField(null=True)),
                ("last_date", models.DateField(null=True)),
                ("cents", models.BigIntegerField()),
                ("clause", models.CharField(blank=True, max_length=60)),
                ("working", models.TextField()),
                (
                    "jurisdiction",
                    models.CharField(
                        choices=[("intrastate", "Intrastate"), ("interstate", "Interstate")],
                        max_length=10,
                    ),
                ),
                ("posted_earlier", models.BooleanField(default=False)),
                ("key", models.CharField(max_length=200, unique=True)),
                ("date", models.DateField()),
                ("variant", models.CharField(blank=True, max_length=60)),
                ("factor", models.CharField(blank=True, max_length=60)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="charges",
                        to="accounts.account",
                    ),
                ),
                (
                    "bill",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.bill",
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
                    "revision",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.revision",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Close",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_date", models.DateField(unique=True, verbose_name="through")),
                ("journal", models.JSONField()),
                ("aging", models.JSONField()),
                (
                    "closed_at",
                    models.DateTimeField(default=demarc.core.clock.now, verbose_name="closed"),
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
            ],
            options={
                "verbose_name": "closed month",
                "permissions": [("close_month", "Can close a month")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("posted_date", models.DateField(null=True)),
                (
                    "bill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="billing.bill",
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
                    "mail",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.mail",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Deposit",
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
                            ("held", "Held"),
                            ("returned", "Returned"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="requested",
                        max_length=9,
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("received_cents", models.BigIntegerField(default=0)),
                ("withdrawn_cents", models.BigIntegerField(default=0)),
                ("requested_date", models.DateField(verbose_name="requested")),
                ("due_date", models.DateField(null=True, verbose_name="due")),
                ("grounds", models.TextField()),
                ("cap_working", models.TextField(blank=True)),
                ("clause", models.CharField(blank=True, max_length=60)),
                (
                    "tracking",
                    models.CharField(blank=True, max_length=60, verbose_name="tracking number"),
                ),
                ("return_by_date", models.DateField(null=True, verbose_name="to be returned by")),
                ("return_reason", models.CharField(blank=True, max_length=200)),
                ("returned_date", models.DateField(null=True, verbose_name="returned")),
                ("interest_cents", models.BigIntegerField(default=0)),
                ("interest_working", models.TextField(blank=True)),
                ("applied_cents", models.BigIntegerField(default=0)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deposits",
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
            ],
            options={
                "permissions": [
                    ("request_deposit", "Can request a deposit"),
                    ("return_deposit", "Can return a deposit"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="DepositReceipt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                ("cents", models.BigIntegerField()),
                ("reference", models.CharField(blank=True, max_length=100)),
                ("reversed_date", models.DateField(null=True)),
                (
                    "deposit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="receipts",
                        to="billing.deposit",
                    ),
                ),
            ],
            options={
                "ordering": ["date", "pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="counts from")),
                ("book_date", models.DateField(db_index=True, verbose_name="booked on")),
                ("recorded_at", models.DateTimeField(default=demarc.core.clock.now)),
                ("debit", models.CharField(max_length=40)),
                ("credit", models.CharField(max_length=40)),
                ("jurisdiction", models.CharField(blank=True, max_length=10)),
                ("cents", models.BigIntegerField()),
                ("key", models.CharField(max_length=100, unique=True)),
                ("memo", models.CharField(max_length=200)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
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
            ],
            options={
                "verbose_name": "ledger entry",
                "verbose_name_plural": "ledger",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="HistoricalLedgerCode",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("book", models.CharField(max_length=40, verbose_name="Demarc's account")),
                (
                    "jurisdiction",
                    models.CharField(
                        blank=True,
                        choices=[("intrastate", "Intrastate"), ("interstate", "Interstate")],
                        help_text="Blank: both.",
                        max_length=10,
                    ),
                ),
                ("number", models.CharField(max_length=40, verbose_name="general ledger account")),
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
                "verbose_name": "historical general ledger account",
                "verbose_name_plural": "historical general ledger accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Item",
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
                            ("bill", "Bill"),
                            ("payment", "Payment"),
                            ("credit", "Credit"),
                            ("write_off", "Write-off"),
                            ("refund", "Refund"),
                        ],
                        max_length=9,
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                ("date", models.DateField()),
                ("due_date", models.DateField(null=True)),
                ("cents", models.BigIntegerField()),
                ("late_cents", models.BigIntegerField(default=0)),
                ("open_cents", models.BigIntegerField()),
                ("open_late_cents", models.BigIntegerField(default=0)),
                ("accrued_through", models.DateField(null=True)),
                ("void", models.BooleanField(default=False, help_text="A returned payment.")),
                (
                    "late_review",
                    models.BooleanField(
                        default=False, help_text="Its late charge may have changed."
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="accounts.account",
                    ),
                ),
                (
                    "bill",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="item",
                        to="billing.bill",
                    ),
                ),
                (
                    "names",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.item",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("late_cents", models.BigIntegerField(default=0)),
                ("opened_date", models.DateField()),
                ("after_item", models.BigIntegerField(default=0)),
                ("closed_date", models.DateField(null=True)),
                ("upheld_cents", models.BigIntegerField(default=0)),
                (
                    "withdrawn",
                    models.BooleanField(default=False, help_text="The carrier dropped the claim."),
                ),
                (
                    "documented",
                    models.BooleanField(default=True, help_text="Its documents came in time."),
                ),
                (
                    "credit",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="for_hold",
                        to="billing.item",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="billing.item",
                    ),
                ),
            ],
            options={
                "ordering": ["opened_date", "pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Application",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                ("cents", models.BigIntegerField()),
                ("late_cents", models.BigIntegerField(default=0)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.account",
                    ),
                ),
                (
                    "credit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="settles",
                        to="billing.item",
                    ),
                ),
                (
                    "debt",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="settled_by",
                        to="billing.item",
                    ),
                ),
            ],
            options={
                "ordering": ["date", "pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="LedgerCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("book", models.CharField(max_length=40, verbose_name="Demarc's account")),
                (
                    "jurisdiction",
                    models.CharField(
                        blank=True,
                        choices=[("intrastate", "Intrastate"), ("interstate", "Interstate")],
                        help_text="Blank: both.",
                        max_length=10,
                    ),
                ),
                ("number", models.CharField(max_length=40, verbose_name="general ledger account")),
            ],
            options={
                "verbose_name": "general ledger account",
                "ordering": ["number"],
                "default_permissions": ("add", "change", "view"),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("book", "jurisdiction"),
                        name="one_code_a_book",
                        violation_error_message="That already has a number. Edit it instead.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Line",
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
                            ("recurring", "Monthly charges"),
                            ("usage", "Usage"),
                            ("daily", "Daily-rated service"),
                            ("one_time", "One-time charges"),
                            ("order_change", "Order changes"),
                            ("cancellation", "Cancellations"),
                            ("minimum_period", "Minimum periods"),
                            ("termination", "Termination liability"),
                            ("commitment", "Commitment charges"),
                            ("quotation", "Quotations"),
                            ("assessment", "Cost assessment"),
                            ("late_charge", "Late charges"),
                            ("dispute_credit", "Dispute credits"),
                            ("dispute_interest", "Interest on disputes"),
                            ("outage_credit", "Outage credits"),
                            ("installation_credit", "Missed installation credits"),
                            ("factor_audit", "Factor audits"),
                            ("manual_charge", "Other charges"),
                            ("manual_credit", "Other credits"),
                            ("waiver", "Late charges waived"),
                            ("write_off", "Write-offs"),
                            ("opening", "Balance brought forward"),
                        ],
                        max_length=20,
                    ),
                ),
                ("element", models.CharField(blank=True, max_length=60)),
                ("description", models.TextField()),
                ("first_date", models.DateField(null=True)),
                ("last_date", models.DateField(null=True)),
                ("cents", models.BigIntegerField()),
                ("clause", models.CharField(blank=True, max_length=60)),
                ("working", models.TextField()),
                (
                    "jurisdiction",
                    models.CharField(
                        choices=[("intrastate", "Intrastate"), ("interstate", "Interstate")],
                        max_length=10,
                    ),
                ),
                ("posted_earlier", models.BooleanField(default=False)),
                ("key", models.CharField(max_length=200)),
                (
                    "bill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="billing.bill",
                    ),
                ),
                (
                    "circuit",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.circuit",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.revision",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Adjustment",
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
                            ("manual_charge", "Charge"),
                            ("manual_credit", "Credit"),
                            ("waiver", "Late-charge waiver"),
                            ("refund", "Refund"),
                            ("write_off", "Write-off"),
                        ],
                        max_length=13,
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("reason", models.TextField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Awaiting approval"),
                            ("made", "Made"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="waiting",
                        max_length=9,
                    ),
                ),
                (
                    "asked_at",
                    models.DateTimeField(default=demarc.core.clock.now, verbose_name="asked"),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("rejection", models.TextField(blank=True)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="adjustments",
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
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "bill",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.bill",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.line",
                    ),
                ),
            ],
            options={
                "permissions": [
                    ("adjust_account", "Can make a manual charge or credit"),
                    ("waive_late_charge", "Can waive a late charge"),
                    ("refund_account", "Can refund a credit"),
                    ("write_off", "Can write off a debt"),
                    ("approve_adjustment", "Can approve another person's adjustment"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="LineCredit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cents", models.BigIntegerField()),
                (
                    "named",
                    models.BooleanField(
                        help_text="The credit was for this line, not for its whole bill."
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.account",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="credits",
                        to="billing.line",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Outage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ticket", models.CharField(blank=True, db_index=True, max_length=60)),
                ("start_at", models.DateTimeField(verbose_name="reported")),
                ("end_at", models.DateTimeField(null=True, verbose_name="repaired")),
                ("time_zone", models.CharField(max_length=60)),
                (
                    "fault",
                    models.CharField(
                        choices=[
                            ("company", "The company's"),
                            ("surrendered", "None: the carrier lent the service to the company"),
                            ("carrier", "The carrier's own fault or equipment"),
                            ("not_released", "The service was not released for repair"),
                            ("suspended", "A suspension for interference"),
                            ("unconfirmed", "Not yet confirmed"),
                        ],
                        default="company",
                        max_length=12,
                    ),
                ),
                ("leg", models.CharField(blank=True, max_length=40)),
                (
                    "diverted",
                    models.BooleanField(default=False, help_text="Its traffic went by the tandem."),
                ),
                ("description", models.TextField(blank=True)),
                ("withdrawn", models.BooleanField(default=False)),
                ("options", models.JSONField(default=dict)),
                ("recorded_at", models.DateTimeField(default=demarc.core.clock.now)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("circuits", models.ManyToManyField(related_name="outages", to="accounts.circuit")),
            ],
            options={
                "permissions": [("log_outage", "Can log and correct outages")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Pause",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start_at", models.DateTimeField()),
                ("end_at", models.DateTimeField()),
                (
                    "reason",
                    models.CharField(
                        choices=[("no_access", "No access"), ("maintenance", "Agreed maintenance")],
                        max_length=11,
                    ),
                ),
                (
                    "outage",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pauses",
                        to="billing.outage",
                    ),
                ),
            ],
            options={
                "ordering": ["start_at"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                ("file_name", models.CharField(max_length=200, verbose_name="file")),
                ("date", models.DateField(verbose_name="funds available")),
                ("cents", models.BigIntegerField()),
                ("left_cents", models.BigIntegerField()),
                ("method", models.CharField(max_length=5)),
                ("payer", models.CharField(blank=True, max_length=200)),
                ("reference", models.CharField(blank=True, db_index=True, max_length=100)),
                ("text", models.TextField(blank=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Unapplied"),
                            ("done", "Applied"),
                            ("set_aside", "Set aside"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=9,
                    ),
                ),
                ("note", models.TextField(blank=True)),
                ("early", models.BooleanField(default=False)),
                ("imported_at", models.DateTimeField(default=demarc.core.clock.now)),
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
                    "suggested_account",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.account",
                    ),
                ),
                (
                    "suggested_bill",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.bill",
                    ),
                ),
            ],
            options={
                "verbose_name": "bank transaction",
                "permissions": [("import_bank", "Can import bank and payment files")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Payment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cents", models.BigIntegerField()),
                ("received_date", models.DateField(db_index=True, verbose_name="received")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("ach", "ACH"),
                            ("wire", "Wire"),
                            ("check", "Check"),
                            ("other", "Other"),
                        ],
                        default="ach",
                        max_length=5,
                    ),
                ),
                ("reference", models.CharField(blank=True, max_length=100)),
                (
                    "advance",
                    models.BooleanField(
                        default=False, help_text="Paid ahead for an unusual investment."
                    ),
                ),
                ("returned_date", models.DateField(null=True, verbose_name="returned")),
                ("return_reason", models.TextField(blank=True)),
                ("recorded_at", models.DateTimeField(default=demarc.core.clock.now)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="accounts.account",
                    ),
                ),
                (
                    "bill",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.bill",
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
                    "item",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payment",
                        to="billing.item",
                    ),
                ),
                (
                    "receipt",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="billing.receipt",
                    ),
                ),
            ],
            options={
                "permissions": [
                    ("record_payment", "Can record a payment"),
                    ("return_payment", "Can mark a payment as returned"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.AddIndex(
            model_name="bill",
            index=models.Index(fields=["account", "date"], name="bills_of_account"),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.UniqueConstraint(
                condition=models.Q(("moved_in", False)),
                fields=("account", "date"),
                name="one_bill_a_day",
            ),
        ),
        migrations.AddIndex(
            model_name="charge",
            index=models.Index(
                condition=models.Q(("bill", None)), fields=["account"], name="waiting_charges"
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=models.Q(("cents__gt", 0)), name="entry_is_positive"
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=models.Q(("debit", models.F("credit")), _negated=True),
                name="entry_has_two_sides",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(fields=["account", "date"], name="items_of_account"),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("open_cents", 0), _negated=True),
                fields=["account"],
                name="open_items",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("late_review", True)),
                fields=["account"],
                name="items_to_review",
            ),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["account", "date"], name="applications_of_account"),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(("cents__gt", 0)), name="applies_something"
            ),
        ),
        migrations.AddIndex(
            model_name="line",
            index=models.Index(
                condition=models.Q(("kind__in", ["late_charge", "dispute_interest"])),
                fields=["key"],
                name="interest_lines",
            ),
        ),
        migrations.AddIndex(
            model_name="line",
            index=models.Index(
                condition=models.Q(("kind", "outage_credit")), fields=["bill"], name="outage_lines"
            ),
        ),
        migrations.AddField(
            model_name="depositreceipt",
            name="bank",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.receipt",
            ),
        ),
        migrations.AddConstraint(
            model_name="adjustment",
            constraint=models.CheckConstraint(
                condition=models.Q(("cents__gt", 0)), name="adjustment_is_positive"
            ),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("end_at", None), ("end_at__gt", models.F("start_at")), _connector="OR"
                ),
                name="repaired_after_report",
            ),
        ),
        migrations.AddIndex(
            model_name="payment",
            index=models.Index(
                condition=models.Q(("returned_date__isnull", False)),
                fields=["returned_date"],
                name="returned_payments",
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(("cents__gt", 0)), name="payment_is_positive"
            ),
        ),
    ]
