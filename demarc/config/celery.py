"""The Celery app: `celery -A demarc.config worker`, and one `celery -A demarc.config beat`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "demarc.config.settings")

app = Celery("demarc")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
