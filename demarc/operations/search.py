"""One box for a BAN, ACNA, carrier name, PON, circuit id, bill number or claim number."""

from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect

from demarc.accounts.models import Account, Carrier, Circuit
from demarc.billing.models import Bill
from demarc.core.blocks import Cell, Table
from demarc.core.ui.admin import admin_page, admin_url, may_view
from demarc.disputes.models import Claim
from demarc.orders.models import Order

_MOST = 20


def find(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", "").strip()[:100]
    code = query.upper().removeprefix("PON ")
    named = Q(carrier__acna=code) | Q(carrier__name__icontains=query)
    searches = [
        (
            "Carrier",
            Carrier.objects.filter(
                Q(acna=code) | Q(name__icontains=query) | Q(codes__code=code)
            ).distinct(),
        ),
        (
            "Account",
            Account.objects.filter(Q(ban__startswith=code) | named).select_related("carrier"),
        ),
        ("Order", Order.objects.filter(pon__startswith=code)),
        ("Circuit", Circuit.objects.filter(ecckt__icontains=query).order_by()),
        ("Bill", Bill.objects.filter(number__in=[query, code, f"B{query.zfill(7)}"])),
        ("Claim", Claim.objects.filter(number__in=[query, code])),
    ]
    rows: list[list[Cell]] = []
    for kind, found in searches if query else ():
        if may_view(request.user, found.model):
            owned = hasattr(found.model, "account")
            for record in (found.select_related("account__carrier") if owned else found)[:_MOST]:
                owner = getattr(record, "account", record)
                rows.append([record, kind, str(getattr(owner, "carrier", ""))])
    if len(rows) == 1:
        return HttpResponseRedirect(admin_url(rows[0][0]))  # type: ignore[arg-type]
    empty = (
        "Nothing matches. Try a BAN, ACNA, carrier name, PON, circuit id, or bill or claim number."
    )
    table = Table("", ["Found", "Kind", "Carrier"], rows, empty=empty)
    return admin_page(request, title=f"Search for “{query}”", blocks=[table], query=query)
