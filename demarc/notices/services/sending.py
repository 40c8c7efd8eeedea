"""What ops do to a notice before it can be enforced."""

from datetime import date

from demarc.accounts.letters import addressee
from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.core import words
from demarc.core.dates import add_days
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.notices import documents
from demarc.notices.models import Notice
from demarc.notices.services import drafting

_Reason, _Status = Notice.Reason, Notice.Status


def raise_notice(
    *, account: Account, reason: str, grounds: str, by: User | None, cents: int | None = None
) -> Notice:
    """Draft a notice for earlier debt, or for a failure such as abuse, damage or refused testing."""
    with locked(account):
        if reason not in (_Reason.EARLIER_DEBT, _Reason.OTHER):
            raise Refusal("The nightly cycle drafts notices for non-payment.", field="reason")
        if reason == _Reason.EARLIER_DEBT and not cents:
            raise Refusal("Give the amount of the earlier debt.", field="cents")
        notice = drafting.draft(account, reason, by, grounds=grounds, cents=cents or 0)
        drafting.length_of(notice, account.today)
        return notice


def send_notice(*, notice: Notice, delivery: str, tracking: str, by: User | None) -> None:
    """Send a draft today, for what is owed at this moment."""
    account = notice.account
    with locked(account):
        drafting.follow_balance(account, by)
        notice.refresh_from_db()
        if notice.status != _Status.DRAFTED:
            raise Refusal(f"{notice} is {notice.state}. {notice.closing_note}".strip())
        drafting.check_not_given_back(notice)
        day = account.today
        length, notice.why = drafting.length_of(notice, day)
        if delivery not in Notice.Delivery.values or not length.allows(delivery):
            allowed = words.listed(
                (Notice.Delivery(d).label.lower() for d in length.delivery), "or"
            )
            raise Refusal(
                f"A {length.days}-day notice must go by {allowed}.",
                field="delivery",
                clause=length.clause,
            )
        if delivery != Notice.Delivery.WRITTEN and not tracking.strip():
            raise Refusal("Give the tracking number: it is the proof of sending.", field="tracking")
        if not account.contacts_for(Contact.Role.NOTICE):
            if not account.carrier.address:
                raise Refusal(f"{account.carrier} has no notice contact and no address. Add one.")
            warn("The carrier has named no notice contact, so this goes to its own address.")
        start = notice.deposit.due_date if notice.deposit and notice.deposit.due_date else day
        notice.status, notice.sent_date, notice.sent_by = _Status.SENT, day, by
        notice.days, notice.clause = length.days, length.clause
        notice.last_day = max(day, add_days(start, length.days))
        notice.delivery, notice.tracking, notice.carrier = delivery, tracking, account.carrier
        notice.addressee = addressee(account, Contact.Role.NOTICE)
        notice.text = documents.wording(notice)
        notice.save()
        amount = f" for {dollars(notice.cents)}" if notice.cents else ""
        record(
            account, f"{notice} is sent{amount}. Its last day is {words.day(notice.last_day)}.", by
        )
        announce(Effect(f"It runs {notice.why}"))
        mail_contacts(
            account,
            Contact.Role.NOTICE,
            subject=f"Notice of discontinuance on account {account}",
            body=f"This is a copy of a notice sent by {notice.get_delivery_display().lower()}.\n\n{notice.text}\n",
            attachment=documents.letter_pdf(notice),
        )


def withdraw_notice(
    *, notice: Notice, reason: str, by: User | None, quiet_until: date | None = None
) -> None:
    with locked(notice.account, notice):
        _check_live(notice)
        if quiet_until and quiet_until < notice.account.today:
            raise Refusal("That day is in the past.", field="quiet_until")
        notice.quiet_until = quiet_until
        drafting.close(notice, _Status.WITHDRAWN, reason, by)
        if notice.enforcement == Notice.Enforcement.DISCONTINUE:
            warn("The circuits that were ended stay ended. Restoring them takes new orders.")
        if notice.reason in drafting.FOR_MONEY:
            when = f"after {words.day(quiet_until)}" if quiet_until else "tonight"
            announce(Effect(f"If the amount is still past due, a new notice is drafted {when}."))


def record_remedy(*, notice: Notice, note: str, by: User | None) -> None:
    """Cure a notice that no payment can cure."""
    with locked(notice.account, notice):
        _check_live(notice)
        if notice.reason in drafting.FOR_MONEY or not notice.sent_date:
            raise Refusal("Only payment cures this notice. It can be withdrawn.")
        drafting.close(notice, _Status.CURED, note, by)


def _check_live(notice: Notice) -> None:
    if notice.status not in Notice.LIVE:
        raise Refusal(f"{notice} is already {notice.status}.")
