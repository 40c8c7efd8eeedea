from django.db import migrations, models

import demarc.core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("name", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("value", models.BigIntegerField(default=0)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("token", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("location", models.CharField(blank=True, max_length=500)),
                ("created_at", models.DateTimeField(db_index=True, default=demarc.core.clock.now)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_id", models.BigIntegerField()),
                ("key", models.CharField(max_length=200)),
                ("request_digest", models.CharField(max_length=64)),
                ("status", models.PositiveSmallIntegerField(default=0)),
                ("body", models.JSONField(null=True)),
                ("created_at", models.DateTimeField(default=demarc.core.clock.now)),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(fields=("user_id", "key"), name="answer_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("recipients", models.JSONField()),
                ("subject", models.CharField(max_length=250)),
                ("body", models.TextField()),
                (
                    "private",
                    models.BooleanField(
                        default=False, help_text="It holds a sign-in link: staff may not read it."
                    ),
                ),
                ("attachment_name", models.CharField(blank=True, max_length=120)),
                ("attachment", models.BinaryField(null=True)),
                ("queued_at", models.DateTimeField(default=demarc.core.clock.now)),
                ("next_try_at", models.DateTimeField(default=demarc.core.clock.now)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True, verbose_name="last error")),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "message",
                "verbose_name_plural": "outbox",
                "permissions": [("retry_mail", "Can try a message again")],
                "default_permissions": ("view",),
                "indexes": [
                    models.Index(
                        condition=models.Q(("sent_at", None)), fields=["next_try_at"], name="unsent"
                    )
                ],
            },
        ),
    ]
