"""Keeping an account's notices in step with its balance: drafted, withdrawn, cured, live again."""

from datetime import date
from typing import Any

from demarc.accounts.models import Account, Company, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record, set_standing
from demarc.billing.models import Application, Deposit, DepositReceipt, Item, Payment
from demarc.billing.services import balances, delivery, history, interest
from demarc.billing.services.balances import Debt
from demarc.core import words
from demarc.core.dates import add_days
from demarc.core.errors import Refusal
from demarc.core.money import dollars, to_cents
from demarc.notices.models import Notice, NoticedBill
from demarc.tariffs.rules.notices import Length, SentBill

_Reason, _Status = Notice.Reason, Notice.Status
FOR_MONEY = (_Reason.NON_PAYMENT, _Reason.DEPOSIT)


def owed_on(notice: Notice) -> int:
    """What would cure a notice for money, now."""
    if notice.deposit_id:
        return Deposit.objects.get(pk=notice.deposit_id).unpaid_cents
    items = Item.objects.filter(pk__in=notice.bills.values("item"))
    return sum(debt.undisputed for debt in balances.debts_in(items))


def check_not_given_back(notice: Notice) -> None:
    """Refuse to act on late charges alone that have turned out not to be owed."""
    debts = balances.debts_in(Item.objects.filter(pk__in=notice.bills.values("item")))
    owed = sum(debt.undisputed for debt in debts)
    if owed and owed <= interest.being_given_back(notice.account, [d.item for d in debts]):
        raise Refusal(
            f"The {dollars(owed)} is a late charge that turned out not to be owed. The bill that "
            "gives it back is not yet due, so there is nothing to give notice of or to enforce."
        )


def length_of(notice: Notice, day: date) -> tuple[Length, str]:
    """How long the notice would run if sent on a day, and why."""
    terms = notice.account.terms(day)
    if notice.reason == _Reason.DEPOSIT:
        rule = terms.require(
            terms.deposits.second_notice if terms.deposits else None, "deposits.second_notice"
        )
        return rule, f"{rule.days} days from the day on which the deposit was due."
    section = terms.require(terms.notices, "notices")
    if notice.reason == _Reason.EARLIER_DEBT:
        rule = terms.require(section.earlier_debt, "notices.earlier_debt")
        return rule, f"{rule.days} days, because an earlier debt came to light after service began."
    if notice.reason != _Reason.NON_PAYMENT:
        return (
            section.standard,
            f"{section.standard.days} days, as for any failure but non-payment.",
        )
    rows = notice.bills.select_related("item__bill")
    bills = [SentBill(str(row.item.bill), row.item.date, row.sent_date) for row in rows]
    return section.for_non_payment(bills, day, terms.calendar)


def restate(notice: Notice, debts: list[Debt]) -> None:
    """Make a draft say what is so now."""
    account = notice.account
    if notice.reason == _Reason.NON_PAYMENT:
        notice.cents = sum(debt.undisputed for debt in debts)
        notice.bills.all().delete()
        NoticedBill.objects.bulk_create(
            NoticedBill(
                notice=notice,
                item=debt.item,
                cents=debt.undisputed,
                sent_date=delivery.sent_date(debt.item.bill, account.tariff.time_zone),
            )
            for debt in debts
            if debt.item.bill
        )
    elif notice.reason == _Reason.DEPOSIT:
        notice.cents = owed_on(notice)
    try:
        length, notice.why = length_of(notice, account.today)
        notice.days, notice.clause = length.days, length.clause
    except Refusal as refusal:
        notice.days, notice.why = None, str(refusal)
    notice.save()


def on_balance_changed(*, account: Account, by: User | None, **_: Any) -> None:
    follow_balance(account, by)


def follow_balance(account: Account, by: User | None) -> None:
    """The caller holds the account's lock."""
    notices = account.notices.filter(status__in=Notice.LIVE, reason__in=FOR_MONEY)
    for notice in notices.order_by("-pk"):
        if notice.status == _Status.DRAFTED:
            debts = balances.past_due(balances.debts(account), account.today)
            if owed_on(notice) if notice.deposit_id else debts:
                restate(notice, debts)
            else:
                close(notice, _Status.WITHDRAWN, "Nothing undisputed is past due.", by)
        elif notice.status == _Status.SENT and notice.carrier_id != account.carrier_id:
            note = "It went to the account's earlier holder, so the new one needs its own."
            close(notice, _Status.WITHDRAWN, note, by, tell=False)
        elif owed_on(notice):
            continue
        elif not is_written_off(notice):
            close(notice, _Status.CURED, "Nothing undisputed is past due on it.", by)
        elif notice.enforcement != Notice.Enforcement.DISCONTINUE:
            close(notice, _Status.CURED, "What was left on it is written off.", by, tell=False)


def is_written_off(notice: Notice) -> bool:
    """Whether its bills are settled, and the last thing entered against them was a write-off."""
    if notice.bills.filter(item__open_cents__gt=0).exists():
        return False
    since = Application.objects.filter(
        debt__in=notice.bills.values("item"), date__gte=notice.sent_date or date.max
    )
    kinds = since.order_by("credit").values_list("credit__kind", flat=True)
    return kinds.last() == Item.Kind.WRITE_OFF


def close(notice: Notice, status: str, note: str, by: User | None, *, tell: bool = True) -> None:
    account = notice.account
    notice.status, notice.closed_date, notice.closing_note = status, account.today, note
    notice.save()
    record(account, f"{notice} is {status}. {note}", by, internal=not notice.sent_date)
    if notice.sent_date and tell:
        body = f"Our notice of {words.day(notice.sent_date)} on account {account} is {status}.\n"
        mail_contacts(account, Contact.Role.NOTICE, subject=f"{notice} is {status}", body=body)
    update_standing(account, by)


def update_standing(account: Account, by: User | None) -> None:
    """An account's standing is the gravest thing that its enforced notices have done."""
    done = set(
        account.notices.filter(status=_Status.ENFORCED).values_list("enforcement", flat=True)
    )
    gravest_first = {
        Notice.Enforcement.DISCONTINUE: Account.Standing.DISCONTINUED,
        Notice.Enforcement.SUSPEND: Account.Standing.SUSPENDED,
        Notice.Enforcement.REFUSE_ORDERS: Account.Standing.ORDERS_REFUSED,
    }
    standing = next((s for act, s in gravest_first.items() if act in done), Account.Standing.GOOD)
    if standing != account.standing:
        set_standing(account, standing)
        record(account, f"The account's standing is now “{standing.label.lower()}”.", by)


def on_payment_returned(*, payment: Payment, by: User | None, **_: Any) -> None:
    """Only a returned payment makes a cured notice live again. A denied claim needs a new one."""
    cured = payment.account.notices.filter(
        status=_Status.CURED, closed_date__gte=payment.received_date, bills__item__open_cents__gt=0
    )
    for notice in cured.distinct().order_by("-pk"):
        # Without the payment, it would not have been cured on that day.
        day = notice.closed_date or date.min
        if any(history.late_part(row.item, day) for row in notice.bills.all()):
            _revive(notice, by)


def on_deposit_reversed(*, receipt: DepositReceipt, by: User | None, **_: Any) -> None:
    cured = receipt.deposit.notices.filter(
        status=_Status.CURED, sent_date__lte=receipt.date, closed_date__gte=receipt.date
    )
    for notice in cured.order_by("-pk"):
        _revive(notice, by)


def _revive(notice: Notice, by: User | None) -> None:
    account = notice.account
    others = account.notices.live().filter(reason=notice.reason)
    if not owed_on(notice) or others.exclude(sent_date=None).exists():
        return
    for draft in others:
        close(draft, _Status.WITHDRAWN, f"{notice} is live again.", by)
    notice.status, notice.closed_date, notice.closing_note = _Status.SENT, None, ""
    notice.save()
    text = f"{notice} is live again, as the payment that cured it was returned."
    record(account, text, by)
    mail_contacts(account, Contact.Role.NOTICE, subject=f"{notice} is live again", body=text)


def accounts_to_notice(day: date) -> set[int]:
    overdue = Item.objects.exclude(open_cents=0).filter(open_cents__gt=0, due_date__lt=day)
    sent = Notice.objects.live().filter(reason=_Reason.NON_PAYMENT).exclude(sent_date=None)
    unpaid = Deposit.objects.filter(status=Deposit.Status.REQUESTED, due_date__lt=day)
    return {
        *overdue.exclude(account__in=sent.values("account")).values_list("account", flat=True),
        *unpaid.values_list("account", flat=True),
    }


def draft_notices(*, account: Account, day: date) -> None:
    """Draft what the cycle for `day` calls for. A draft is dated today, never back-dated."""
    with locked(account):
        follow_balance(account, None)
        company = Company.get()
        quiet = set(account.notices.filter(quiet_until__gte=day).values_list("reason", flat=True))
        quiet |= set(account.notices.live().values_list("reason", flat=True))
        debts = balances.debts(account)
        late = balances.past_due(debts, add_days(day, -company.notice_grace_days))
        enough = sum(debt.undisputed for debt in late) >= to_cents(company.notice_least_amount)
        if late and enough and _Reason.NON_PAYMENT not in quiet:
            draft(account, _Reason.NON_PAYMENT, None, debts=balances.past_due(debts, account.today))
        rules = account.terms(day).deposits
        unpaid = account.deposits.filter(status=Deposit.Status.REQUESTED, due_date__lt=day).first()
        if unpaid and rules and rules.second_notice and _Reason.DEPOSIT not in quiet:
            draft(account, _Reason.DEPOSIT, None, deposit=unpaid)


def draft(
    account: Account,
    reason: str,
    by: User | None,
    *,
    debts: list[Debt] | None = None,
    **fields: Any,
) -> Notice:
    notice = Notice.objects.create(
        account=account, reason=reason, drafted_date=account.today, **fields
    )
    restate(notice, debts or [])
    amount = f" of {dollars(notice.cents)}" if notice.cents else ""
    record(account, f"{notice} is drafted: {notice.get_reason_display().lower()}{amount}.", by)
    return notice
