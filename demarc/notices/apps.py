from django.apps import AppConfig

from demarc.billing.signals import balance_changed, payment_returned


class NoticesConfig(AppConfig):
    name = "demarc.notices"

    def ready(self) -> None:
        from demarc.notices.services.drafting import on_balance_changed, on_payment_returned

        balance_changed.connect(on_balance_changed)
        payment_returned.connect(on_payment_returned)
