from django.apps import AppConfig


class OrdersConfig(AppConfig):
    name = "demarc.orders"

    def ready(self) -> None:
        from demarc.billing.signals import account_closing
        from demarc.orders.services.steps import on_account_closing

        account_closing.connect(on_account_closing)
