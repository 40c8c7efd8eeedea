"""How allauth is fitted to Demarc: no sign-up, mail by the outbox, and MFA if the company says so."""

from collections.abc import Callable
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from demarc.accounts.models import Company
from demarc.core import outbox


class Adapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = {"name": Company.get().name or "Demarc", "domain": settings.DEMARC_URL}
        message = self.render_mail(
            template_prefix, email, {"email": email, "current_site": site, **context}
        )
        outbox.queue_mail(to=[email], subject=message.subject, body=message.body, private=True)

    def add_message(
        self,
        request: HttpRequest,
        level: int,
        message_template: str = "",
        *args: Any,
        **kwargs: Any,
    ) -> None:
        if not message_template.endswith("logged_in.txt"):
            super().add_message(request, level, message_template, *args, **kwargs)


def require_mfa(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        exempt = request.path.startswith(
            ("/accounts/", "/api/", "/health/", reverse("admin:logout"))
        )
        if (
            not exempt
            and request.user.is_authenticated
            and Company.get().require_mfa
            and not is_mfa_enabled(request.user)
        ):
            messages.info(request, "Set up an authenticator app to go on.")
            return redirect("mfa_activate_totp")
        return get_response(request)

    return middleware


def company(request: HttpRequest) -> dict[str, Any]:
    """A context processor. Templates call it only where they show the name."""
    return {"company": Company.get}
