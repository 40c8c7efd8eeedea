from collections.abc import Iterable
from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin
from django.contrib.auth.models import Group
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from knox.models import AuthToken
from unfold.admin import ModelAdmin
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget, UnfoldBooleanSwitchWidget

from demarc.accounts import pages, people_actions, scope
from demarc.accounts.models import Company, Token, User
from demarc.accounts.services import people
from demarc.core.blocks import Block, Callout, Facts
from demarc.core.money import price
from demarc.core.ui.admin import EditableAdmin, RecordAdmin, admin_page, admin_url
from demarc.core.ui.lists import column

for model in (Group, AuthToken, EmailAddress, Authenticator):
    admin.site.unregister(model)


@admin.register(Token)
class TokenAdmin(RecordAdmin):
    list_display = [
        "name",
        column("Made by", lambda t: str(t.user)),
        column("Made", lambda t: t.created_at),
    ]
    list_select_related = ["user"]
    ordering = ["-pk"]
    list_actions = [people_actions.MakeToken]
    record_actions = [people_actions.RevokeToken]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    def get_queryset(self, request: HttpRequest) -> Any:
        return scope.visible(request.user, Token)

    def blocks(self, request: HttpRequest, record: Token) -> Iterable[Block]:
        yield pages.token_facts(record)


@admin.register(Company)
class CompanyAdmin(EditableAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not Company.objects.exists()

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """Those whom a control binds cannot loosen it."""
        manages_staff = request.user.has_perm("accounts.change_user")
        return [] if manages_staff else ["approval_above", "require_mfa"]

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> Any:
        context["show_save_and_add_another"] = False
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Company, form: Any, change: bool) -> None:
        obj.pk = 1
        obj.save()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if company := Company.objects.first():
            return HttpResponseRedirect(admin_url(company))
        if self.has_add_permission(request):
            return HttpResponseRedirect(admin_url(Company, "add"))
        note = Callout("A billing analyst has not yet entered the company's details.")
        return admin_page(request, title="Company", blocks=[note])

    def blocks(self, request: HttpRequest, record: Company) -> Iterable[Block]:
        yield Facts(
            "On bills and letters",
            [
                ("Address", record.address),
                ("Phone", record.phone),
                ("Email", record.email),
                ("Where to pay", record.remittance),
            ],
        )
        yield Facts(
            "House settings",
            [
                ("Days of grace before a notice", record.notice_grace_days),
                ("Least amount for a notice", price(record.notice_least_amount)),
                ("Second approval above", price(record.approval_above)),
                ("Authenticator app required", record.require_mfa),
                ("Alerts go to", record.alert_email),
            ],
        )


class StaffForm(UserChangeForm):
    lost_phone = forms.BooleanField(
        label="Forget their authenticator app",
        required=False,
        widget=UnfoldBooleanSwitchWidget,
        help_text="For a lost phone.",
    )


@admin.register(User)
class UserAdmin(DjangoUserAdmin, ModelAdmin):
    """Staff. A carrier's people are invited from the carrier's page."""

    form, add_form, change_password_form = StaffForm, UserCreationForm, AdminPasswordChangeForm
    list_display = ["username", "first_name", "last_name", "email", "roles", "is_active"]
    list_filter = ["is_active"]
    filter_horizontal = ()
    actions = None
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        ("Access", {"fields": ["is_active", "is_superuser", "groups", "lost_phone"]}),
    ]
    add_fieldsets = [(None, {"fields": ["username", "email", "password1", "password2", "groups"]})]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).filter(carrier=None).prefetch_related("groups")

    def roles(self, user: User) -> str:
        return ", ".join(
            ["Administrator"] * user.is_superuser + [g.name for g in user.groups.all()]
        )

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return db_field.formfield(
            label="Roles", help_text="", widget=UnfoldAdminCheckboxSelectMultipleWidget
        )

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = True
        super().save_model(request, obj, form, change)
        if form.cleaned_data.get("lost_phone"):
            people.forget_authenticator(obj)
