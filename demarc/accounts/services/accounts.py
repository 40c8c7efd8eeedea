"""Opening accounts, the lock under which all their books change, and their timeline."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model

from demarc.accounts.models import Account, Activity, Carrier, User
from demarc.core import outbox, words
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.tariffs.models import Tariff
from demarc.tariffs.rules.periods import bill_date_on_or_after


@contextmanager
def locked(account: Account, *records: Model) -> Iterator[None]:
    """A transaction that holds the account's lock, with the account and the records read afresh."""
    with transaction.atomic():
        rows = Account.objects.select_for_update(of=["self"], no_key=True)
        related = rows.select_related("tariff", "companion", "carrier")
        account.refresh_from_db(from_queryset=related)
        for record in records:
            record.refresh_from_db()
            if getattr(record, "account_id", None) == account.pk:
                record.account = account  # type: ignore[attr-defined]
        yield


def record(account: Account, text: str, by: User | None, *, internal: bool = False) -> None:
    """Put what is being done on the account's timeline, and tell the person who is doing it."""
    Activity.objects.create(account=account, text=text, by=by)
    announce(Effect(text, internal=internal))


def validated(instance: Model) -> None:
    """Run a model's own checks, and refuse with every fault."""
    try:
        instance.full_clean()
    except ValidationError as error:
        first, *others = (
            Refusal(messages[0], field="" if field == "__all__" else field)
            for field, messages in error.message_dict.items()
        )
        first.others = others
        raise first from error


def open_account(
    *, carrier: Carrier, ban: str, tariff: Tariff, bill_day: int, by: User | None, **details: Any
) -> Account:
    account = Account(carrier=carrier, ban=ban, tariff=tariff, bill_day=bill_day, **details)
    account.next_bill_date = account.opened_date
    validated(account)
    schedule_first_bill(account)
    account.save()
    record(account, f"Account {ban} is opened under {tariff}.", by)
    if account.next_bill_date < account.today:
        first = words.day(account.next_bill_date)
        warn(f"Its bills from {first} on are already due, and the nightly cycle will issue them.")
    return account


def schedule_first_bill(account: Account) -> None:
    account.next_bill_date = bill_date_on_or_after(account.opened_date, account.bill_day)


def reopen_account(*, account: Account, by: User | None) -> None:
    """Bill a closed account again, from its next bill day. An open one is left as it is."""
    with locked(account):
        if account.closed_date:
            soonest = bill_date_on_or_after(account.today, account.bill_day)
            account.closed_date, account.next_bill_date = None, max(soonest, account.next_bill_date)
            account.save(update_fields=["closed_date", "next_bill_date"])
            record(account, f"Account {account} is open again.", by)


def set_standing(account: Account, standing: str) -> None:
    account.standing = standing
    account.save(update_fields=["standing"])


def recheck_from(account: Account, day: date) -> None:
    """Have the next bill work the monthly charges out again from this day on."""
    if day < (account.recheck_date or date.max):
        account.recheck_date = day
        Account.objects.filter(pk=account.pk).update(recheck_date=day)


def mail_contacts(
    account: Account,
    role: str,
    *,
    subject: str,
    body: str,
    attachment: tuple[str, bytes] | None = None,
) -> Any:
    """Queue mail to the account's contacts for a role or, with none, to those for bills."""
    contacts = [c for c in account.contacts_for(role) if c.email] or account.contacts_for("billing")
    addresses = [contact.email for contact in contacts]
    return outbox.queue_mail(to=addresses, subject=subject, body=body, attachment=attachment)


def add_note(*, account: Account, text: str, by: User) -> None:
    record(account, f"Note: {text}", by)


def find_account(ban: str) -> Account | None:
    """By BAN, even if a spreadsheet dropped its leading zeros."""
    padded = [ban.zfill(width) for width in range(len(ban) + 1, 14)] if ban.isdigit() else []
    exact = Account.objects.filter(ban=ban).first()
    others = [] if exact else list(Account.objects.filter(ban__in=padded))
    return exact or (others[0] if len(others) == 1 else None)
