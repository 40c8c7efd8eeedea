"""The routes under /api/v1/."""

from csp.decorators import csp_update
from django.http import HttpRequest, JsonResponse
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from demarc.accounts import api as accounts
from demarc.billing import api as billing
from demarc.core.api.errors import error
from demarc.disputes import api as disputes
from demarc.notices import api as notices
from demarc.orders import api as orders
from demarc.usage import api as usage

RESOURCES = {
    "carriers": accounts.Carriers,
    "accounts": accounts.Accounts,
    "contacts": accounts.Contacts,
    "users": accounts.Users,
    "tokens": accounts.Tokens,
    "offices": accounts.Offices,
    "circuits": accounts.Circuits,
    "orders": orders.Orders,
    "bills": billing.Bills,
    "lines": billing.Lines,
    "payments": billing.Payments,
    "adjustments": billing.Adjustments,
    "deposits": billing.Deposits,
    "outages": billing.Outages,
    "factors": usage.Factors,
    "call-sources": usage.Sources,
    "call-files": usage.CallFiles,
    "claims": disputes.Claims,
    "messages": disputes.Messages,
    "attachments": disputes.Attachments,
    "notices": notices.Notices,
}
router = SimpleRouter()
for prefix, resource in RESOURCES.items():
    router.register(prefix, resource, prefix)


@csrf_exempt
def _not_found(request: HttpRequest) -> JsonResponse:
    message = "There is no such route. Routes end in a slash; see /api/v1/docs/."
    return JsonResponse({"errors": [error("not_found", message)]}, status=404)


_reference = SpectacularSwaggerSplitView.as_view(url_name="api:schema")
app_name = "api"
urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", csp_update({"style-src": "'unsafe-inline'"})(_reference), name="docs"),
    *router.urls,
    re_path("", _not_found, name="not-found"),
]
