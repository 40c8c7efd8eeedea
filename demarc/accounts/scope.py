"""What a person may see. A carrier's user reaches records through `visible` and no other way."""

from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet

M = TypeVar("M", bound=Model)

# The path from each model that a carrier may see to its carrier, and any further condition.
_OWNED: dict[str, tuple[str, Q]] = {
    "accounts.Carrier": ("pk", Q()),
    "accounts.Account": ("carrier", Q()),
    "accounts.Contact": ("carrier", Q()),
    "accounts.User": ("carrier", Q(is_active=True)),
    "accounts.Token": ("user__carrier", Q()),
    "accounts.Circuit": ("account__carrier", Q()),
    "usage.Factor": ("account__carrier", Q()),
    "billing.Bill": ("account__carrier", Q()),
    "billing.Line": ("bill__account__carrier", Q()),
    "billing.Payment": ("account__carrier", Q()),
    "billing.Deposit": ("account__carrier", Q()),
    "billing.Outage": ("circuits__account__carrier", Q()),
    "orders.Order": ("account__carrier", Q()),
    "disputes.Claim": ("account__carrier", Q()),
    "disputes.Message": ("claim__account__carrier", Q(internal=False)),
    "disputes.Attachment": ("message__claim__account__carrier", Q(message__internal=False)),
    "notices.Notice": ("carrier", Q(sent_date__isnull=False)),
}
_PUBLIC = ("accounts.Office",)
# Read under another model's permission.
_READ_WITH = {"disputes.Message": "disputes.view_claim", "accounts.Token": ""}


def may_list(user: Any, model: type[Model]) -> bool:
    meta = model._meta
    if user.carrier_id:
        managers_only = meta.label in ("accounts.User", "accounts.Token")
        known = meta.label in _OWNED or meta.label in _PUBLIC
        return known and (not managers_only or user.has_perm("accounts.manage_colleagues"))
    needed = _READ_WITH.get(meta.label, f"{meta.app_label}.view_{meta.model_name}")
    return bool(user.is_staff and (not needed or user.has_perm(needed)))


def visible(user: Any, model: type[M]) -> QuerySet[M]:
    rows, label = model._default_manager.all(), model._meta.label
    if not user.is_active or not may_list(user, model):
        return rows.none()
    if not user.carrier_id:
        own_only = label == "accounts.Token" and not user.is_superuser
        return rows.filter(user=user) if own_only else rows
    if label in _PUBLIC:
        return rows
    path, condition = _OWNED[label]
    rows = rows.filter(condition, **{path: user.carrier_id})
    return rows.distinct() if label == "billing.Outage" else rows
