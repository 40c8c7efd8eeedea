from django.apps import AppConfig


class BillingConfig(AppConfig):
    name = "demarc.billing"

    def ready(self) -> None:
        from demarc.billing.services.usage import on_backed_out
        from demarc.usage.signals import billed_calls_backed_out

        billed_calls_backed_out.connect(on_backed_out)
