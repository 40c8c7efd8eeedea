"""Forms for carriers, their accounts, users and contacts, and for API tokens."""

from typing import Any

from django import forms

from demarc.accounts import codes
from demarc.accounts.models import Carrier, Contact, Token, User
from demarc.accounts.models.company import ANYONE
from demarc.accounts.services import accounts, people
from demarc.core.ui.actions import Action, Secret
from demarc.core.ui.fields import CodeField, CountField, DayField, ProseField, RecordField
from demarc.tariffs.models import Tariff

_MANAGE = "accounts.manage_colleagues"


class AddCarrier(Action[None]):
    slug, label, permission = "add", "Add a carrier", "accounts.add_carrier"
    name = forms.CharField(max_length=200)
    acna = CodeField(label="ACNA", validators=[codes.ACNA])
    address = ProseField(max_length=500, required=False)

    def perform(self) -> Carrier:
        carrier = Carrier(**self.arguments())
        accounts.validated(carrier)
        carrier.save()
        return carrier


class OpenAccount(Action[Carrier]):
    slug, label, permission = "open-account", "Open an account", "accounts.add_account"
    calls = accounts.open_account, "carrier"
    prominent = True
    ban = CodeField(label="BAN", validators=[codes.BAN], help_text="Billing account number.")
    tariff = RecordField()
    bill_day = CountField(least=1, most=31, help_text="A short month bills on its last day.")
    opened_date = DayField(label="Opened", required=False, help_text="Blank: today.")
    companion = RecordField(label="Companion tariff", required=False, empty_label="None")
    government = forms.BooleanField(label="Federal government: billed in arrears", required=False)

    def prepare(self) -> None:
        for name in ("tariff", "companion"):
            self.offer(name, Tariff.objects.all())


class Invite(Action[Carrier]):
    slug, label, permission = "invite", "Invite to the portal", _MANAGE
    calls = people.invite_user, "carrier"
    intro = "They get a link by email. Inviting someone again changes their role."
    for_carriers = True
    name = forms.CharField(max_length=150)
    email = forms.EmailField(max_length=150)
    role = forms.ChoiceField(
        choices=User.PortalRole.choices, initial=User.PortalRole.READ_ONLY.value
    )


class RemoveUser(Action[User]):
    slug, label, permission = "remove", "Remove", _MANAGE
    calls = people.remove_user, "user"
    for_carriers = grave = deletes = True


class RemoveCarriersUser(Action[Carrier]):
    slug, label, permission = "remove-user", "Remove a portal user", _MANAGE
    grave = True
    person = RecordField()

    def prepare(self) -> None:
        self.offer("person", self.subject.users.filter(is_active=True))

    def perform(self) -> None:
        people.remove_user(user=self.cleaned_data["person"], by=self.user)


class MakeToken(Action[None]):
    slug, label, permission = "make", "Make a token", ANYONE
    intro = "A token can do through the API whatever you can. It lasts until it is revoked."
    for_carriers = prominent = True
    name = forms.CharField(max_length=60, help_text="What will use it.")

    def perform(self) -> Secret:
        return Secret("Your new token", people.make_token(by=self.user, **self.arguments()))


class RevokeToken(Action[Token]):
    slug, label, permission = "revoke", "Revoke", ANYONE
    calls = people.revoke_token, "token"
    for_carriers = grave = deletes = True


class _ContactForm(Action[Any]):
    permission = "accounts.change_contact"
    for_carriers = prominent = True
    role = forms.ChoiceField(label="Receives", choices=Contact.Role.choices)
    name = forms.CharField(max_length=200)
    email = forms.EmailField(max_length=254, required=False)
    phone = forms.CharField(max_length=40, required=False)
    account = RecordField(required=False, empty_label="All accounts")
    address = ProseField(max_length=500, required=False, help_text="Needed for notices.")

    def arguments(self) -> dict[str, Any]:
        return self.cleaned_data


class AddContact(_ContactForm):
    slug, label = "add-contact", "Add a contact"
    calls = people.add_contact, "carrier"

    def prepare(self) -> None:
        self.offer("account", self.subject.accounts.all())


class ChangeContact(_ContactForm):
    slug, label = "edit", "Edit"
    calls = people.change_contact, "contact"

    def prepare(self) -> None:
        self.offer("account", self.subject.carrier.accounts.all())
        self.start_with(**{name: getattr(self.subject, name) for name in self.fields})


class RemoveContact(Action[Contact]):
    slug, label, permission = "remove", "Remove", "accounts.change_contact"
    calls = people.remove_contact, "contact"
    for_carriers = grave = deletes = True
