"""Settings under which every task is published twice."""

from celery import Task

from demarc.config.settings import *  # noqa: F403

_once = Task.apply_async


def _twice(self, *args, **options):
    _once(self, *args, **options)
    return _once(self, *args, **options)


Task.apply_async = _twice
