from django.apps import AppConfig

from demarc.billing.signals import balance_changed


class NoticesConfig(AppConfig):
    name = "demarc.notices"

    def ready(self) -> None:
        from demarc.notices.services.drafting import on_balance_changed

        balance_changed.connect(on_balance_changed)
