"""Refusing orders, discontinuing and suspending. Only a person ever does these."""

from demarc.accounts.letters import addressee
from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.core import words
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.notices.models import Notice
from demarc.notices.services import drafting
from demarc.orders.models import Order
from demarc.orders.services import leaving, plans, supplements

_Status, _Enforcement = Notice.Status, Notice.Enforcement


def enforce_notice(*, notice: Notice, action: str, by: User | None) -> None:
    """Act on an expired notice, after checking the balance again under the account's lock."""
    account = notice.account
    with locked(account):
        drafting.follow_balance(account, by)
        notice.refresh_from_db()
        _check_enforceable(notice, action)
        drafting.check_not_given_back(notice)
        if notice.reason in drafting.FOR_MONEY:
            notice.enforced_cents = drafting.owed_on(notice)
            owed = dollars(notice.enforced_cents)
            announce(Effect(f"Checked just now: {owed} on this notice is undisputed and unpaid."))
        if action == _Enforcement.REFUSE_ORDERS:
            _refuse_orders(notice, by)
        else:
            _discontinue(notice, by)
        notice.status, notice.enforcement = _Status.ENFORCED, action
        notice.enforced_date, notice.enforced_by = account.today, by
        notice.save()
        drafting.update_standing(account, by)
        standing = account.get_standing_display().lower()
        body = (
            f"Our notice of {words.day(notice.sent_date or account.today)} ran out uncured. "
            f"From {words.day(account.today)} the standing of account {account} is: {standing}.\n"
        )
        mail_contacts(account, Contact.Role.NOTICE, subject=f"{notice} is enforced", body=body)


def _check_enforceable(notice: Notice, action: str) -> None:
    if action not in (_Enforcement.REFUSE_ORDERS, _Enforcement.DISCONTINUE):
        raise Refusal("Choose to refuse orders or to discontinue.", field="action")
    if notice.state == _Status.SENT and notice.last_day:
        raise Refusal(
            f"The notice runs through {words.day(notice.last_day)}.", clause=notice.clause
        )
    if notice.state not in ("expired", _Status.ENFORCED) or not notice.last_day:
        raise Refusal(f"Only an expired notice can be enforced, and this one is {notice.state}.")
    if notice.enforcement == _Enforcement.DISCONTINUE and notice.status == _Status.ENFORCED:
        raise Refusal("Service is already discontinued.")
    if notice.enforcement == action and notice.status == _Status.ENFORCED:
        raise Refusal("Orders are already refused.")
    if notice.carrier_id != notice.account.carrier_id:
        raise Refusal(
            "The notice went to the account's earlier holder. Withdraw it and send another."
        )


def _refuse_orders(notice: Notice, by: User | None) -> None:
    account, terms = notice.account, notice.account.terms()
    rule = terms.require(
        terms.notices.refuse_orders if terms.notices else None, "notices.refuse_orders"
    )
    earlier = account.notices.exclude(pk=notice.pk).exclude(status=_Status.WITHDRAWN)
    if rule.only_after_repeated_failure and not earlier.exclude(sent_date=None).exists():
        raise Refusal(
            "Orders may be refused only after a repeated failure, and this is the account's first notice.",
            clause=rule.clause,
        )
    refused = ["New orders", *["pending orders"] * rule.pending_orders]
    refused += ["carrier-selection changes"] * rule.carrier_selection
    record(account, f"{words.listed(refused)} are refused under {notice}.", by)
    if rule.pending_orders:
        for order in account.orders.filter(status__in=Order.PENDING).exclude(activity__in="DR"):
            announce(Effect(f"{order} is held."))


def _discontinue(notice: Notice, by: User | None) -> None:
    account = notice.account
    record(account, f"Service is discontinued under {notice}.", by)
    for order in account.orders.filter(status__in=Order.PENDING):
        supplements.cancel(order, "Service was discontinued", by, day=account.today, free=True)
    for circuit in account.circuits.filter(end_date=None):
        leaving.disconnect_circuit(circuit=circuit, end_date=account.today, by=by)
    for commitment in plans.running_commitments(account):
        plans.end_commitment(commitment=commitment, by=by)


def suspend_for_interference(*, account: Account, grounds: str, by: User | None) -> Notice:
    """Suspend at once. Billing goes on, and the time earns no outage credit."""
    with locked(account):
        terms = account.terms()
        rule = terms.require(
            terms.notices.interference if terms.notices else None, "notices.interference"
        )
        if account.notices.live().filter(reason=Notice.Reason.INTERFERENCE).exists():
            raise Refusal("The account is suspended already.")
        text = (
            f"Your use of the service interferes with the service of others: {grounds}\n\n"
            f"Under clause {rule.clause} we have suspended it until the interference ends. "
            "No outage credit is allowed for this time."
        )
        notice = Notice.objects.create(
            account=account,
            carrier=account.carrier,
            reason=Notice.Reason.INTERFERENCE,
            status=_Status.ENFORCED,
            enforcement=_Enforcement.SUSPEND,
            grounds=grounds,
            clause=rule.clause,
            why="Interference allows an immediate suspension.",
            text=text,
            addressee=addressee(account, Contact.Role.NOTICE),
            drafted_date=terms.day,
            sent_date=terms.day,
            enforced_date=terms.day,
            sent_by=by,
            enforced_by=by,
        )
        record(account, f"Service is suspended for interference: {grounds}", by)
        drafting.update_standing(account, by)
        mail_contacts(
            account, Contact.Role.NOTICE, subject=f"Account {account} is suspended", body=text
        )
        return notice
