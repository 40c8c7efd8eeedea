"""A call file's life outside the import itself: queued, swept up if lost, and backed out."""

import logging
import time
from datetime import timedelta

from django.conf import settings
from django.core.files import File
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, Q

from demarc.accounts.models import Account, User
from demarc.accounts.services.accounts import locked, recheck_from, record
from demarc.core import clock, words
from demarc.core.db import next_number
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.reading.streams import size_name
from demarc.usage.models import CallFile, Source, Usage
from demarc.usage.services import importing
from demarc.usage.signals import billed_calls_backed_out

logger = logging.getLogger(__name__)
MOST_UPLOAD_BYTES = 4 * 2**30
_MOST_ATTEMPTS = 5
# A file in a watched folder is taken once it has stopped growing for this long.
_SETTLED_SECONDS = 60
_Status = CallFile.Status
_UNFINISHED = (_Status.WAITING, _Status.RUNNING)


def queue_file(*, file: File, source: Source | None = None, by: User | None) -> CallFile:
    """Keep an upload for a worker to import."""
    if (file.size or 0) > MOST_UPLOAD_BYTES:
        limit = size_name(MOST_UPLOAD_BYTES)
        raise Refusal(f"An upload may be at most {limit}. Compress or split it.", field="file")
    name = (file.name or "calls").rpartition("/")[2][-200:]
    announce(Effect(f"{name} is queued."))
    return CallFile.objects.create(name=name, source=source, upload=file, by=by)


def run_import(pk: int) -> None:
    waiting = CallFile.objects.filter(pk=pk, status__in=_UNFINISHED)
    if not waiting.update(status=_Status.RUNNING, heard_at=clock.now(), attempts=F("attempts") + 1):
        return
    queued = CallFile.objects.get(pk=pk)

    def progress(done: float) -> None:
        waiting.update(progress=int(done * 100), heard_at=clock.now())

    try:
        if queued.attempts > _MOST_ATTEMPTS:
            raise Refusal(f"The worker stopped {_MOST_ATTEMPTS} times on this file. Split it.")
        with queued.upload.open("rb") as file:
            importing.load(queued, file, progress)
    except (OperationalError, InterfaceError):
        raise
    except Refusal as refusal:
        waiting.update(status=_Status.FAILED, message=str(refusal))
    except Exception as error:
        logger.exception("Importing call file %s failed", pk)
        waiting.update(
            status=_Status.FAILED,
            message=f"An unexpected error ({type(error).__name__}); see the log.",
        )


def files_to_send() -> list[int]:
    """Claim the files that no worker has been asked for, or whose worker has gone quiet."""
    lost = clock.now() - timedelta(seconds=settings.DEMARC_RESEND_SECONDS)
    due = CallFile.objects.filter(Q(heard_at=None) | Q(heard_at__lte=lost), status__in=_UNFINISHED)
    return [
        pk
        for pk in due.values_list("pk", flat=True)
        if due.filter(pk=pk).update(heard_at=clock.now())
    ]


def collect_watched() -> None:
    """Queue what has settled in each watched folder, and move it to `taken` there."""
    for source in Source.objects.filter(watched=True):
        taken = source.inbox / "taken"
        taken.mkdir(parents=True, exist_ok=True)
        for path in sorted(source.inbox.iterdir()):
            try:
                if path.is_symlink() or not path.is_file() or path.name.startswith("."):
                    continue
                if time.time() - path.stat().st_mtime < _SETTLED_SECONDS:
                    continue
                # If this stops half way the file is queued twice, and its calls are repeats.
                with path.open("rb") as file:
                    CallFile.objects.create(name=path.name[-200:], source=source, upload=File(file))
                path.rename(taken / f"{clock.now():%Y%m%d%H%M%S}-{path.name}"[:250])
            except FileNotFoundError:
                continue  # Another worker took it.


@transaction.atomic
def back_out(*, file: CallFile, reason: str, by: User | None) -> None:
    """Take a file's calls out. Whatever was billed for them is credited on the next bill."""
    next_number("call-import")
    file.refresh_from_db()
    if file.status != _Status.DONE:
        raise Refusal(f"This file is {file.get_status_display().lower()}.")
    rows = Usage.objects.filter(file=file)
    for account in Account.objects.filter(pk__in=rows.values("account")).order_by("pk"):
        with locked(account):
            dates = rows.filter(account=account).values_list("billed_date", flat=True)
            days = sorted(set(filter(None, dates)))
            billed, dated = min(days, default=None), words.listed(map(words.day, days))
            credit = f" Those billed on {dated} are credited on the next bill." * bool(days)
            record(account, f"The calls of {file} are backed out of {account}.{credit}", by)
            rows.filter(account=account).delete()
            if billed:
                recheck_from(account, billed)
                billed_calls_backed_out.send(CallFile, account=account, file=file, since=billed)
    rows.delete()
    file.status, file.message = _Status.BACKED_OUT, f"Backed out by {by or 'Demarc'}: {reason}"
    file.save()
    later = CallFile.objects.filter(pk__gt=file.pk, repeats__gt=0, status=_Status.DONE)
    if names := list(later.values_list("name", flat=True)[:5]):
        warn(
            f"{words.listed(names)} had repeats that may be these calls. Import again any that should count."
        )
