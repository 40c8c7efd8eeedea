from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


def _load_shipped(**_: Any) -> None:
    from demarc.core.db import fully_migrated
    from demarc.tariffs.services import load_shipped

    if fully_migrated():
        load_shipped()


class TariffsConfig(AppConfig):
    name = "demarc.tariffs"

    def ready(self) -> None:
        post_migrate.connect(_load_shipped, sender=self)
