from django.apps import AppConfig

from demarc.billing.signals import balance_changed, deposit_reversed, payment_returned


class NoticesConfig(AppConfig):
    name = "demarc.notices"

    def ready(self) -> None:
        from demarc.notices.services import drafting

        balance_changed.connect(drafting.on_balance_changed)
        payment_returned.connect(drafting.on_payment_returned)
        deposit_reversed.connect(drafting.on_deposit_reversed)
