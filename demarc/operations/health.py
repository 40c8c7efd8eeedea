"""Routes for a load balancer and a monitor, and the mail about a late cycle."""

import logging
from contextlib import suppress

from django.conf import settings
from django.core.cache import cache
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from demarc.accounts.models import Company, User
from demarc.core import clock, outbox
from demarc.core.db import fully_migrated, next_number
from demarc.core.models import Counter
from demarc.operations import cycle

logger = logging.getLogger(__name__)


@never_cache
def live(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"ok": True})


def _storage_answers() -> bool:
    """A listing fails on a bucket that is not there, where asking for one file would not."""
    with suppress(FileNotFoundError):
        default_storage.listdir("ready")
    return True


@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    checks = {
        "database": fully_migrated,
        "redis" if settings.REDIS_URL else "cache": lambda: cache.get("ready") is None,
        "files": _storage_answers,
    }
    found = {}
    for name, check in checks.items():
        try:
            found[name] = check()
        except Exception:
            logger.exception("The %s is not ready", name)
            found[name] = False
    return JsonResponse(
        {"ok": all(found.values()), **found}, status=200 if all(found.values()) else 503
    )


@never_cache
def nightly(request: HttpRequest) -> JsonResponse:
    """A stopped beat cannot report itself, so a monitor that polls this also gets the mail sent."""
    late = warn_if_late()
    return JsonResponse({"ok": not late}, status=503 if late else 200)


def warn_if_late() -> str:
    """Mail the alert address, or else the superusers, at most once a day."""
    late, series = cycle.lateness(), f"late-cycle:{clock.today()}"
    if late and not Counter.objects.filter(name=series).exists():
        with transaction.atomic():
            if next_number(series) == 1:
                admins = User.objects.filter(is_superuser=True, is_active=True)
                alert = Company.get().alert_email
                to = [alert] if alert else admins.values_list("email", flat=True)
                outbox.queue_mail(
                    to=to,
                    subject="Demarc's nightly cycle is late",
                    body=f"{late}\n\n{settings.DEMARC_URL}\n",
                )
        outbox.send_waiting()
    return late
