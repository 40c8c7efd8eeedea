"""Mail leaves through a table, so that it is neither lost with a worker nor sent for a rollback."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F

from demarc.core import clock
from demarc.core.models import Mail

_FIRST_WAIT = timedelta(minutes=2)
_LONGEST_WAIT = timedelta(hours=1)


def queue_mail(
    *,
    to: Iterable[str],
    subject: str,
    body: str,
    attachment: tuple[str, bytes] | None = None,
    private: bool = False,
) -> Mail | None:
    """Put a message in the outbox, unless there is nobody to send it to."""
    recipients = sorted({address for address in to if address})
    if not recipients:
        return None
    name, content = attachment or ("", None)
    return Mail.objects.create(
        recipients=recipients,
        subject=" ".join(subject.split())[:250],
        body=body,
        private=private,
        attachment_name=name,
        attachment=content,
    )


def send_waiting(*, most: int = 200) -> int:
    """Send what is due, and return how many went. A failure is kept and tried again later."""
    if not settings.DEMARC_MAIL_ENABLED:
        return 0
    waiting = Mail.objects.filter(sent_at=None, next_try_at__lte=clock.now()).order_by("pk")
    return sum(_send(pk, tried) for pk, tried in list(waiting.values_list("pk", "attempts")[:most]))


def retry_mail(*, mail: Mail) -> None:
    Mail.objects.filter(pk=mail.pk, sent_at=None).update(next_try_at=clock.now())


def _send(pk: int, attempts: int) -> bool:
    row = Mail.objects.filter(pk=pk)
    wait = min(_FIRST_WAIT * 2 ** min(attempts, 10), _LONGEST_WAIT)
    # Counting the attempt first claims the message: of two workers, one updates no row.
    if not row.filter(sent_at=None, attempts=attempts).update(
        attempts=F("attempts") + 1, next_try_at=clock.now() + wait
    ):
        return False
    mail = row.get()
    try:
        message = EmailMessage(mail.subject, mail.body, to=mail.recipients)
        if mail.attachment is not None:
            message.attach(mail.attachment_name, bytes(mail.attachment))
        message.send()
    except (OSError, ValueError) as error:
        row.update(error=f"{type(error).__name__}: {error}")
        return False
    row.update(sent_at=clock.now(), error="")
    return True
