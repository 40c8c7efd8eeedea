from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import path, reverse
from unfold.sites import UnfoldAdminSite


class BackOffice(UnfoldAdminSite):
    """Its views are imported late, as the site is made before the models are ready."""

    def get_urls(self) -> list[Any]:
        from demarc.operations import search

        return [path("find/", self.admin_view(search.find), name="find"), *super().get_urls()]

    def index(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        from demarc.operations import dashboard

        return dashboard.home(request)

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return HttpResponseRedirect(reverse("admin:index"))
