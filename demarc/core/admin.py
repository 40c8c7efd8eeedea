from collections.abc import Iterable

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest

from demarc.core import outbox
from demarc.core.blocks import Badge, Block, Callout, Facts, Text
from demarc.core.models import Mail
from demarc.core.ui.actions import Action
from demarc.core.ui.admin import RecordAdmin
from demarc.core.ui.lists import column, queue_filter
from demarc.core.ui.offers import Download


def _state(mail: Mail) -> Badge:
    if mail.sent_at:
        return Badge("Sent", "good")
    return Badge("Failing", "bad") if mail.error else Badge("Waiting", "warn")


class Retry(Action[Mail]):
    slug, label, permission = "retry", "Try again now", "core.retry_mail"

    @classmethod
    def applies(cls, subject: Mail) -> bool:
        return subject.sent_at is None

    def perform(self) -> None:
        outbox.retry_mail(mail=self.subject)


@admin.register(Mail)
class MailAdmin(RecordAdmin):
    list_display = [
        "subject",
        column("To", lambda mail: ", ".join(mail.recipients)),
        column("State", _state),
        "queued_at",
        "sent_at",
    ]
    list_filter = [queue_filter("state", {"unsent": ("Unsent", lambda q: q.filter(sent_at=None))})]
    search_fields = ["subject"]
    ordering = ["-pk"]
    record_actions = [Retry]
    downloads = [
        Download(
            "attachment",
            "Attachment",
            lambda mail: (mail.attachment_name, bytes(mail.attachment)),
            lambda mail: bool(mail.attachment_name),
        )
    ]

    def get_queryset(self, request: HttpRequest) -> object:
        return super().get_queryset(request).defer("attachment")

    def blocks(self, request: HttpRequest, record: Mail) -> Iterable[Block]:
        if not record.sent_at and not settings.DEMARC_MAIL_ENABLED:
            yield Callout("No mail server is set (EMAIL_URL), so this message waits.", "warn")
        yield Facts(
            "Delivery",
            [
                ("State", _state(record)),
                ("To", ", ".join(record.recipients)),
                ("Queued", record.queued_at),
                ("Sent", record.sent_at),
                ("Attempts", record.attempts),
                ("Last error", record.error),
            ],
        )
        yield Text(
            "Message", "It holds a sign-in link." if record.private else record.body, half=True
        )
