from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


def _sync_roles(**_: Any) -> None:
    from demarc.accounts.roles import sync_roles
    from demarc.core.db import fully_migrated

    if fully_migrated():
        sync_roles()


class OperationsConfig(AppConfig):
    name = "demarc.operations"

    def ready(self) -> None:
        # This is the last app with models, so by its turn every permission exists.
        post_migrate.connect(_sync_roles, sender=self)
