from django.apps import AppConfig


class DisputesConfig(AppConfig):
    name = "demarc.disputes"

    def ready(self) -> None:
        from demarc.billing.signals import account_closing
        from demarc.disputes.services.audits import on_backed_out
        from demarc.disputes.services.claims import on_account_closing
        from demarc.usage.signals import billed_calls_backed_out

        billed_calls_backed_out.connect(on_backed_out)
        account_closing.connect(on_account_closing)
