from celery import shared_task

from demarc.usage.services import files


@shared_task(acks_late=True)
def import_file(pk: int) -> None:
    files.run_import(pk)


@shared_task
def sweep_files() -> None:
    """Take in watched folders, and send on whatever waits or was lost."""
    files.collect_watched()
    for pk in files.files_to_send():
        import_file.delay(pk)
