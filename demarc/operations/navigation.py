"""The admin's sidebar: what each person may open, in the order of the work."""

from typing import Any

from django.apps import apps
from django.http import HttpRequest
from django.urls import reverse

from demarc.core.ui.admin import admin_url, may_view

_SECTIONS = {
    "Carriers": [
        ("Accounts", "account_balance", "accounts.Account"),
        ("Carriers", "domain", "accounts.Carrier"),
        ("Circuits", "cable", "accounts.Circuit"),
        ("Contacts", "contacts", "accounts.Contact"),
    ],
    "Orders": [
        ("Orders", "assignment", "orders.Order"),
        ("Quotations", "request_quote", "orders.Quote"),
        ("Commitments", "handshake", "orders.Commitment"),
        ("Transfers", "swap_horiz", "orders.Transfer"),
    ],
    "Billing": [
        ("Bills", "receipt_long", "billing.Bill"),
        ("Payments", "payments", "billing.Payment"),
        ("Unapplied cash", "account_balance_wallet", "billing.Receipt"),
        ("Adjustments", "tune", "billing.Adjustment"),
        ("Outages", "power_off", "billing.Outage"),
        ("Ledger", "menu_book", "billing.Entry"),
    ],
    "Usage": [
        ("Call files", "call", "usage.CallFile"),
        ("Suspense", "hourglass", "usage.Usage"),
        ("Factors", "percent", "usage.Factor"),
        ("Audits", "fact_check", "disputes.Audit"),
    ],
    "Collections": [
        ("Notices", "warning", "notices.Notice"),
        ("Disputes", "gavel", "disputes.Claim"),
        ("Deposits", "savings", "billing.Deposit"),
    ],
    "Accounting": [
        ("Reports", "bar_chart", "operations.Report"),
        ("Month close", "event_available", "billing.Close"),
    ],
    "Company": [
        ("Moving in", "move_to_inbox", "operations.MovingIn"),
        ("Nightly cycle", "bedtime", "operations.Cycle"),
        ("Outbox", "outbox", "core.Mail"),
        ("Tariffs", "book", "tariffs.Tariff"),
        ("Offices", "location_on", "accounts.Office"),
        ("Company", "settings", "accounts.Company"),
        ("Staff", "group", "accounts.User"),
    ],
}


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    index = reverse("admin:index")
    top = [{"title": "Today", "icon": "today", "link": index, "active": request.path == index}]
    groups: list[dict[str, Any]] = [{"items": top}]
    for title, entries in _SECTIONS.items():
        models = [(name, icon, apps.get_model(label)) for name, icon, label in entries]
        items = [
            {"title": name, "icon": icon, "link": admin_url(model)}
            for name, icon, model in models
            if may_view(request.user, model)
        ]
        groups += [{"title": title, "items": items}] if items else []
    own = [
        {"title": "Authenticator app", "icon": "lock", "link": reverse("mfa_index")},
        {"title": "API tokens", "icon": "key", "link": reverse("admin:accounts_token_changelist")},
    ]
    return [*groups, {"title": "You", "items": own}]
