from typing import Any

from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import path, reverse
from unfold.sites import UnfoldAdminSite


class BackOffice(UnfoldAdminSite):
    """Its views are imported late, as the site is made before the models are ready."""

    def get_urls(self) -> list[Any]:
        from demarc.operations import search

        return [path("find/", self.admin_view(search.find), name="find"), *super().get_urls()]

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        # Unfold's Alpine evaluates its expressions, and its templates carry inline styles.
        relaxed = csp_update({"script-src": "'unsafe-eval'", "style-src": "'unsafe-inline'"})
        return relaxed(super().admin_view(view, cacheable))

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Everyone signs in through allauth, so that its rate limits and MFA hold."""
        from django.contrib.auth.views import redirect_to_login

        if request.user.is_authenticated:
            return HttpResponseRedirect(reverse("root"))
        return redirect_to_login(request.GET.get("next", reverse("admin:index")))

    def index(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        from demarc.operations import dashboard

        return dashboard.home(request)

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return HttpResponseRedirect(reverse("admin:index"))
