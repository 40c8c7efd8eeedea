from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from unfold.admin import TabularInline

from demarc.accounts import actions, pages, people_actions
from demarc.accounts.models import Account, Activity, Carrier, CarrierCode, Contact
from demarc.accounts.services import accounts
from demarc.core.blocks import Badge, Block, Facts, Row, Table, Text, state_badge
from demarc.core.ui.admin import EditableAdmin, RecordAdmin, admin_url
from demarc.core.ui.lists import column, queue_filter
from demarc.core.ui.offers import Button


def standing(account: Account) -> Badge:
    if account.closed_date:
        return Badge("Closed")
    if account.parked_reason:
        return Badge("Parked", "bad")
    return state_badge(account.standing, account.get_standing_display())


def _adding(request: HttpRequest, model: Any, label: str, **initial: object) -> Iterable[Button]:
    if request.user.has_perm(f"accounts.add_{model._meta.model_name}"):
        yield Button(label, admin_url(model, "add", **initial))


class Codes(TabularInline):
    model = CarrierCode
    extra = 1


@admin.register(Carrier)
class CarrierAdmin(EditableAdmin):
    list_display = ["name", "acna", "established_credit"]
    search_fields = ["name", "acna", "codes__code"]
    inlines = [Codes]
    record_actions = [
        people_actions.OpenAccount,
        people_actions.Invite,
        people_actions.RemoveCarriersUser,
    ]

    def links(self, request: HttpRequest, record: Carrier) -> Iterable[Button]:

        yield from _adding(request, Contact, "Add a contact", carrier=record.pk)
        yield from super().links(request, record)

    def blocks(self, request: HttpRequest, record: Carrier) -> Iterable[Block]:
        yield Facts(
            "Carrier",
            [
                ("ACNA", record.acna),
                ("Codes", ", ".join(map(str, record.codes.all()))),
                ("Address", record.address),
                ("Established credit", record.established_credit),
            ],
        )
        yield pages.contacts_table(record.contacts.select_related("account"))
        rows: list[Row] = [[a, a.tariff_id, a.bill_day, standing(a)] for a in record.accounts.all()]
        yield Table("Accounts", ["BAN", "Tariff", "Bill day", "Standing"], rows, empty="None yet.")
        users = [
            [str(u), u.email, u.get_portal_role_display(), u.last_login]
            for u in record.users.filter(is_active=True)
        ]
        yield Table(
            "Portal users", ["Name", "Email", "Role", "Last sign-in"], users, empty="None yet."
        )


@admin.register(Account)
class AccountAdmin(EditableAdmin):
    """The page itself is put together in `operations`, which can see every app."""

    list_display = ["ban", "carrier", "tariff", "next_bill_date", column("Standing", standing)]
    list_select_related = ["carrier", "tariff"]
    list_filter = [
        queue_filter(
            "queue",
            {
                "parked": ("Parked", lambda rows: rows.exclude(parked_reason="")),
                "restricted": ("Under enforcement", lambda rows: rows.exclude(standing="good")),
            },
        ),
        "tariff",
    ]
    search_fields = ["ban", "carrier__name", "carrier__acna"]
    autocomplete_fields = ["carrier"]
    record_actions = [actions.AddNote, actions.AddCircuit]

    def heading(self, record: Account) -> str:
        return f"{record.carrier} · {record.ban}"

    def blocks(self, request: HttpRequest, record: Account) -> Iterable[Block]:
        return ()

    def links(self, request: HttpRequest, record: Account) -> Iterable[Button]:
        yield from _adding(request, Contact, "Add a contact", carrier=record.carrier_id)
        yield from super().links(request, record)

    def get_readonly_fields(self, request: HttpRequest, obj: Account | None = None) -> list[str]:
        if obj is None:
            return []
        fixed = ["tariff", "bill_day", "opened_date"]
        used = obj.bills.exists() or obj.circuits.exists() or obj.orders.exists()
        return ["carrier", *(["ban", *fixed] if used else [])]

    def save_model(self, request: HttpRequest, obj: Account, form: Any, change: bool) -> None:
        fields = list(form.changed_data)
        if not change or {"bill_day", "opened_date"} & set(fields):
            accounts.schedule_first_bill(obj)
            fields.append("next_bill_date")
        # Only what was edited, so that a bill run under way is not overwritten.
        obj.save(update_fields=fields if change else None)
        if change and {"companion", "companion_date", "government"} & set(fields):
            accounts.recheck_from(obj, min(obj.companion_date or obj.today, obj.today))


@admin.register(Contact)
class ContactAdmin(EditableAdmin):
    list_display = ["name", "carrier", "role", "email", "phone"]
    list_select_related = ["carrier"]
    list_filter = ["role"]
    search_fields = ["name", "email", "carrier__name"]
    autocomplete_fields = ["carrier", "account"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("accounts.delete_contact")

    def blocks(self, request: HttpRequest, record: Contact) -> Iterable[Block]:
        yield pages.contact_facts(record)


@admin.register(Activity)
class ActivityAdmin(RecordAdmin):
    list_display = ["at", "account", "text", "by"]
    list_select_related = ["account", "by"]
    search_fields = ["=account__ban"]
    ordering = ["-pk"]

    def blocks(self, request: HttpRequest, record: Activity) -> Iterable[Block]:
        yield Facts("", [("Account", record.account), ("When", record.at), ("By", record.by)])
        yield Text("", record.text, half=True)
