from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from demarc.core import guards


class CoreConfig(AppConfig):
    name = "demarc.core"
    verbose_name = "System"

    def ready(self) -> None:
        pre_migrate.connect(guards.remove, sender=self)
        post_migrate.connect(guards.install, sender=self)
