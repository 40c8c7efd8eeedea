import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import demarc.core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Proposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("tariff_id", models.SlugField(max_length=40, verbose_name="tariff")),
                ("name", models.CharField(max_length=200, verbose_name="file")),
                ("source", models.TextField()),
                ("against", models.CharField(blank=True, max_length=64)),
                (
                    "made_at",
                    models.DateTimeField(default=demarc.core.clock.now, verbose_name="uploaded"),
                ),
            ],
            options={
                "verbose_name": "tariff file to review",
                "verbose_name_plural": "tariff files to review",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("source", models.TextField()),
                (
                    "document",
                    models.TextField(
                        help_text="The source with all that it extends or borrows, as JSON."
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("loaded_at", models.DateTimeField(default=demarc.core.clock.now)),
                (
                    "loaded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Tariff",
            fields=[
                ("id", models.SlugField(max_length=40, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200)),
                (
                    "jurisdiction",
                    models.CharField(
                        choices=[("intrastate", "Intrastate"), ("interstate", "Interstate")],
                        max_length=10,
                    ),
                ),
                ("time_zone", models.CharField(max_length=60)),
                ("digest", models.CharField(blank=True, max_length=64)),
                (
                    "revision",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.revision",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "permissions": [("load_tariff", "Can load a tariff file")],
                "default_permissions": ("view",),
            },
        ),
        migrations.AddField(
            model_name="revision",
            name="tariff",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="revisions",
                to="tariffs.tariff",
            ),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(fields=("tariff", "number"), name="revision_once"),
        ),
    ]
