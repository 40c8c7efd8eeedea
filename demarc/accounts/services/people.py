"""A carrier's users and contacts, and API tokens."""

from typing import Any

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.db.models import Q
from django.urls import reverse
from knox.models import AuthToken

from demarc.accounts.models import Carrier, Company, Contact, Token, User
from demarc.accounts.services.accounts import record, validated
from demarc.core import outbox
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal


def invite_user(*, carrier: Carrier, email: str, name: str, role: str, by: User | None) -> None:
    """Mail a link with which a person sets a password. Inviting them again changes their role."""
    email = email.lower()
    user = User.objects.filter(Q(username__iexact=email) | Q(email__iexact=email)).first()
    if user and (user.carrier_id != carrier.pk or user == by):
        raise Refusal("That address cannot be invited.", field="email")
    if user is None or not user.is_active:
        user = user or User(username=email, email=email, carrier=carrier)
        user.set_unusable_password()
    user.first_name, user.portal_role, user.is_active = name, role, True
    user.save()
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    link = settings.DEMARC_URL + reverse("account_reset_password_from_key", kwargs=key)
    company = Company.get().name
    outbox.queue_mail(
        to=[email],
        subject=f"Your sign-in for {company}",
        body=f"{name},\n\nYou are invited to the carrier portal of {company}, for {carrier}. Set "
        f"your password within three days, then sign in with this address.\n\n{link}\n",
        private=True,
    )
    announce(Effect(f"An invitation is on its way to {email}."))


def remove_user(*, user: User, by: User | None) -> None:
    if user == by or not user.carrier_id:
        raise Refusal("You cannot remove yourself, or staff, here.")
    user.is_active = False
    user.save()
    AuthToken.objects.filter(user=user).delete()
    user.tokens.all().delete()
    forget_authenticator(user)
    announce(Effect(f"{user} can no longer sign in, and their tokens are revoked."))


def forget_authenticator(user: User) -> None:
    Authenticator.objects.filter(user=user).delete()


def make_token(*, name: str, by: User) -> str:
    """Return the secret of a new token, which can do what its maker can."""
    key, secret = AuthToken.objects.create(user=by, expiry=None)
    Token.objects.create(user=by, digest=key.digest, name=name)
    return str(secret)


def revoke_token(*, token: Token, by: User | None) -> None:
    AuthToken.objects.filter(digest=token.digest).delete()
    token.delete()
    announce(Effect(f"The token “{token}” is revoked."))


def add_contact(*, carrier: Carrier, by: User | None, **details: Any) -> None:
    change_contact(contact=Contact(carrier=carrier), by=by, **details)


def change_contact(*, contact: Contact, by: User | None, **details: Any) -> None:
    was_for_notices = contact.role == Contact.Role.NOTICE
    for name, value in details.items():
        setattr(contact, name, value)
    validated(contact)
    if was_for_notices and contact.role != Contact.Role.NOTICE:
        _check_another_takes_notices(contact)
    contact.save()
    announce(Effect(f"{contact} is saved."))
    _warn_if_no_email(contact.carrier)
    if was_for_notices or contact.role == Contact.Role.NOTICE:
        _note_on_accounts(contact, f"The notice contact {contact} is changed.", by)


def remove_contact(*, contact: Contact, by: User | None) -> None:
    if contact.role == Contact.Role.NOTICE:
        _check_another_takes_notices(contact)
        _note_on_accounts(contact, f"The notice contact {contact} is removed.", by)
    announce(Effect(f"{contact} is removed."))
    contact.delete()
    _warn_if_no_email(contact.carrier)


def _warn_if_no_email(carrier: Carrier) -> None:
    if not carrier.contacts.filter(role=Contact.Role.BILLING).exclude(email="").exists():
        warn("No contact for bills has an email address, so bills will go by post.")


def _check_another_takes_notices(contact: Contact) -> None:
    others = contact.carrier.contacts.filter(role=Contact.Role.NOTICE).exclude(pk=contact.pk)
    if not others.exists():
        raise Refusal("This is the only contact for notices. Add another first.")


def _note_on_accounts(contact: Contact, text: str, by: User | None) -> None:
    for account in contact.carrier.accounts.all():
        record(account, text, by, internal=True)
