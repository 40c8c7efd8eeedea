"""Records that belong to no one line of business."""

from django.db import models

from demarc.core import clock


class Counter(models.Model):
    """The last number given out in a series that may have no gaps."""

    name = models.CharField(max_length=40, primary_key=True)
    value = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class Submission(models.Model):
    """A form that was acted on, kept so that sending it again does nothing."""

    token = models.CharField(max_length=64, primary_key=True)
    location = models.CharField(max_length=500, blank=True)
    created_at = models.DateTimeField(default=clock.now, db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.token


class Answer(models.Model):
    """What the API said to a POST, kept so that the same Idempotency-Key gets it again."""

    user_id = models.BigIntegerField()
    key = models.CharField(max_length=200)
    request_digest = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.JSONField(null=True)
    created_at = models.DateTimeField(default=clock.now)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["user_id", "key"], name="answer_once")]

    def __str__(self) -> str:
        return self.key


class Mail(models.Model):
    """A message in the outbox. It is written in the transaction that gives cause for it."""

    recipients = models.JSONField()
    subject = models.CharField(max_length=250)
    body = models.TextField()
    private = models.BooleanField(
        default=False, help_text="It holds a sign-in link: staff may not read it."
    )
    attachment_name = models.CharField(max_length=120, blank=True)
    attachment = models.BinaryField(null=True)
    queued_at = models.DateTimeField(default=clock.now)
    next_try_at = models.DateTimeField(default=clock.now)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField("last error", blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "message"
        verbose_name_plural = "outbox"
        default_permissions = ("view",)
        permissions = [("retry_mail", "Can try a message again")]
        indexes = [
            models.Index(fields=["next_try_at"], condition=models.Q(sent_at=None), name="unsent")
        ]

    def __str__(self) -> str:
        return self.subject
