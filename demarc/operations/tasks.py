from celery import shared_task

from demarc.core import outbox
from demarc.operations import cycle, health
from demarc.operations.models import Batch
from demarc.usage.tasks import sweep_files


@shared_task
def tick() -> None:
    """Beat's one task: start what is due, and send again whatever was lost."""
    health.warn_if_late()
    _send_batches()
    send_mail.delay()
    sweep_files.delay()


@shared_task(acks_late=True)
def run_batch(pk: int) -> None:
    if batch := Batch.objects.filter(pk=pk).first():
        cycle.run_batch(batch)
        _send_batches()


@shared_task
def send_mail() -> None:
    outbox.send_waiting()


def _send_batches() -> None:
    for pk in cycle.batches_to_send(cycle.last_ended_day()):
        run_batch.delay(pk)
