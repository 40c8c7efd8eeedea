"""Asking for a deposit, receiving it, and giving it back with interest."""

from datetime import date

from django.db import transaction
from django.db.models import F, Q

from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.billing import letters
from demarc.billing.models import (
    Bill,
    Book,
    Candidate,
    Deposit,
    DepositReceipt,
    Item,
    Payment,
    Receipt,
)
from demarc.billing.services import balances, history, ledger
from demarc.billing.services.payments import announce_applications
from demarc.billing.services.prices import billed_on
from demarc.billing.services.settlement import add_item, settle
from demarc.billing.signals import balance_changed, deposit_reversed
from demarc.core import words
from demarc.core.dates import add_days, add_months
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars, to_cents
from demarc.tariffs.rules.base import Priced

LIVE = (Deposit.Status.REQUESTED, Deposit.Status.HELD)


def deposit_cap(account: Account, estimate: int | None = None) -> Priced:
    """The latest bills' new charges. A month with no bill takes the estimate, or the latest bill."""
    terms = account.terms()
    rule = terms.require(terms.deposits, "deposits").request
    bills = list(
        account.bills.filter(moved_in=False, charges_cents__gt=0).order_by("-date")[: rule.months]
    )
    parts = [(b.charges_cents, f"{dollars(b.charges_cents)} (bill {b})") for b in bills]
    if len(bills) < rule.months:
        if estimate is None:
            estimate = parts[0][0] if parts else _monthly_total(account)
        parts += [(estimate, f"{dollars(estimate)} (estimated)")] * (rule.months - len(bills))
    working = f"{words.count(rule.months, 'month')} of charges: {' + '.join(t for _, t in parts)}"
    return Priced(sum(cents for cents, _ in parts), rule.clause, working)


def _monthly_total(account: Account) -> int:
    day = account.today
    circuits = account.circuits.in_service(day).prefetch_related("elements", "terms")
    return to_cents(
        sum(billed.amount for circuit in circuits for billed in billed_on(circuit, day))
    )


def request_deposit(
    *,
    account: Account,
    cents: int,
    by: User | None,
    estimate: int | None = None,
    tracking: str = "",
) -> Deposit:
    with locked(account):
        terms = account.terms()
        rule = terms.require(terms.deposits, "deposits").request
        finding = history.deposit_finding(account)
        if not finding.qualifies:
            raise Refusal(finding.reason, clause=rule.clause)
        if cents <= 0:
            raise Refusal("The amount must be more than zero.", field="cents")
        cap = deposit_cap(account, estimate)
        already = sum(d.held_cents + d.unpaid_cents for d in account.deposits.all())
        if cents + already > cap.cents:
            held = f", of which {dollars(already)} is already held or asked for" if already else ""
            limit = f"A deposit may be at most {dollars(cap.cents)}{held}: {cap.working}."
            raise Refusal(limit, field="cents", clause=cap.clause)
        days = rule.pay_within_business_days
        deposit = Deposit.objects.create(
            account=account,
            cents=cents,
            requested_date=account.today,
            due_date=terms.calendar.add_business_days(account.today, days) if days else None,
            grounds=finding.reason,
            cap_working=cap.working,
            clause=rule.clause,
            tracking=tracking,
            by=by,
        )
        Candidate.objects.filter(account=account).delete()
        due = f", due by {words.day(deposit.due_date)}" if deposit.due_date else ""
        record(account, f"A deposit of {dollars(cents)} is requested{due}.", by)
        if rule.overnight:
            announce(Effect("Send the letter today, by overnight delivery."))
        mail_contacts(
            account,
            Contact.Role.NOTICE,
            subject=f"Request for a deposit on account {account}",
            body=f"We ask for a deposit of {dollars(cents)}{due}. The letter is attached.\n",
            attachment=letters.deposit_request(deposit),
        )
        return deposit


def receive_deposit(
    *,
    deposit: Deposit,
    cents: int,
    by: User | None,
    received_date: date | None = None,
    reference: str = "",
    source: str = Book.CASH,
    bank: Receipt | None = None,
) -> None:
    account = deposit.account
    with locked(account, deposit):
        day = received_date or account.today
        if not 0 < cents <= deposit.unpaid_cents:
            raise Refusal(
                f"{dollars(deposit.unpaid_cents)} of this deposit is unpaid.", field="cents"
            )
        if not deposit.requested_date <= day <= account.today:
            raise Refusal("The day must be from the request through today.", field="received_date")
        receipt = DepositReceipt.objects.create(
            deposit=deposit, date=day, cents=cents, reference=reference, bank=bank
        )
        deposit.received_cents += cents
        if not deposit.unpaid_cents:
            deposit.status = Deposit.Status.HELD
        deposit.save()
        ledger.post(
            account,
            debit=source,
            credit=Book.DEPOSITS,
            cents=cents,
            day=day,
            key=f"deposit-receipt:{receipt.pk}",
            memo=f"Deposit received {reference}".strip(),
            by=by,
        )
        record(account, f"{dollars(cents)} of a deposit is received on {words.day(day)}.", by)
        balance_changed.send(Account, account=account, by=by)


@transaction.atomic
def reverse_receipt(
    *, receipt: DepositReceipt, reason: str, by: User | None, bounced: bool = False
) -> None:
    """Take a receipt back, as if it had never come. The request stands again.

    Money from a bank file goes back to the queue, unless it `bounced`.
    """
    deposit = receipt.deposit
    account = deposit.account
    # A bank transaction is always locked before its account.
    Receipt.objects.select_for_update().filter(pk=receipt.bank_id or 0).first()
    with locked(account, deposit, receipt):
        if receipt.reversed_date or not deposit.is_live:
            raise Refusal("That money is no longer held.", field="receipt")
        receipt.reversed_date = account.today
        receipt.save()
        deposit.received_cents -= receipt.cents
        deposit.status = Deposit.Status.REQUESTED
        deposit.return_by_date, deposit.return_reason = None, ""
        deposit.save()
        entry = account.entries.get(key=f"deposit-receipt:{receipt.pk}")
        ledger.post(
            account,
            debit=entry.credit,
            credit=entry.debit,
            cents=receipt.cents,
            day=account.today,
            key=f"{entry.key}:reversed",
            memo=f"{entry.memo}, reversed",
            by=by,
        )
        received = words.day(receipt.date)
        record(
            account, f"The {receipt} of deposit received on {received} is reversed: {reason}", by
        )
        announce(Effect(f"{dollars(deposit.unpaid_cents)} of the deposit is then asked for."))
        if receipt.bank_id:
            bank = Receipt.objects.filter(pk=receipt.bank_id)
            bank.update(note=f"It was held as a deposit, and then reversed: {reason}")
            if not bounced:
                bank.update(
                    left_cents=F("left_cents") + receipt.cents, status=Receipt.Status.WAITING
                )
                announce(Effect(f"{receipt} goes back to unapplied cash."))
        deposit_reversed.send(DepositReceipt, receipt=receipt, by=by)
        balance_changed.send(Account, account=account, by=by)


def accrued_interest(deposit: Deposit, day: date) -> Priced:
    terms = deposit.account.terms(day)
    rules, rule = terms.rules, terms.require(terms.deposits, "deposits").interest
    changes = [since for since, _ in rules.supplied.get(str(rule.rate), ())]
    parts = [(receipt.cents, receipt.date) for receipt in deposit.receipts_standing(day)]
    return rule.on(parts, day, rules.on, changes)


def return_deposit(*, deposit: Deposit, by: User | None) -> None:
    """Refund a deposit with interest. Where all service has ended, it first settles what is owed."""
    account = deposit.account
    with locked(account, deposit):
        if not deposit.held_cents:
            raise Refusal("Nothing of this deposit is held.")
        day, key, ended = (
            account.today,
            f"deposit:{deposit.pk}",
            balances.service_has_ended(account),
        )
        if balances.awaits_final_bill(account):
            final = words.day(account.next_bill_date)
            warn(
                f"The final bill is not until {final}. Returned now, the deposit will not cover it."
            )
        interest = accrued_interest(deposit, day)
        whole = deposit.received_cents + interest.cents
        owed = sum(debt.undisputed for debt in balances.debts(account)) if ended else 0
        deposit.status, deposit.returned_date = Deposit.Status.RETURNED, day
        deposit.interest_cents, deposit.interest_working = interest.cents, interest.working
        deposit.applied_cents = min(whole, owed)
        deposit.save()
        refund = whole - deposit.applied_cents
        for name, debit, credit, cents in (
            ("interest", Book.INTEREST, Book.DEPOSITS, interest.cents),
            ("applied", Book.DEPOSITS, Book.RECEIVABLE, deposit.applied_cents),
            ("refunded", Book.DEPOSITS, Book.CASH, refund),
        ):
            ledger.post(
                account,
                debit=debit,
                credit=credit,
                cents=cents,
                day=day,
                key=f"{key}:{name}",
                memo=f"Deposit {name}",
                by=by,
            )
        announce(Effect("Deposit held", -deposit.received_cents))
        announce(Effect("Interest on it", -interest.cents, interest.clause, interest.working))
        record(account, f"The deposit is returned, and {dollars(refund)} is to be paid out.", by)
        if cents := deposit.applied_cents:
            item = add_item(account, kind=Item.Kind.CREDIT, label="Deposit", date=day, cents=-cents)
            settle(account, day, by)
            announce_applications(item)
        else:
            balance_changed.send(Account, account=account, by=by)


def withdraw_request(*, deposit: Deposit, reason: str, by: User | None) -> None:
    """Stop asking for what is unpaid. Any part that was received stays held."""
    with locked(deposit.account, deposit):
        if not deposit.unpaid_cents:
            raise Refusal("Nothing of this deposit is still asked for.")
        text = f"The request for {dollars(deposit.unpaid_cents)} of deposit is withdrawn: {reason}"
        deposit.withdrawn_cents += deposit.unpaid_cents
        if deposit.received_cents:
            deposit.status = Deposit.Status.HELD
        else:
            deposit.status = Deposit.Status.WITHDRAWN
        deposit.save()
        record(deposit.account, text, by)
        balance_changed.send(Account, account=deposit.account, by=by)


def accounts_to_review(day: date) -> set[int]:
    """Those with a deposit, those in the queue for one, and those that may just have joined it."""
    held = Deposit.objects.filter(status__in=LIVE, received_cents__gt=0, return_by_date=None)
    just_due = Bill.objects.filter(date__gte=add_months(day, -2), due_date__lt=day).filter(
        Q(item__open_cents__gt=0) | Q(item__settled_by__date__gt=F("due_date")),
        due_date__gte=add_days(day, -10),
    )
    no_credit = Account.objects.filter(carrier__established_credit=False, closed_date=None)
    return {
        *held.values_list("account", flat=True),
        *Candidate.objects.values_list("account", flat=True),
        *just_due.values_list("account", flat=True),
        *no_credit.values_list("pk", flat=True),
        *Payment.objects.filter(returned_date__gte=add_days(day, -10)).values_list(
            "account", flat=True
        ),
    }


def _review_candidate(account: Account, day: date) -> None:
    finding = history.deposit_finding(account)
    if (
        finding.for_cause
        and not account.closed_date
        and not account.deposits.filter(status__in=LIVE)
    ):
        Candidate.objects.update_or_create(
            account=account,
            defaults={"reason": finding.reason},
            create_defaults={"reason": finding.reason, "since_date": day},
        )
    else:
        Candidate.objects.filter(account=account).delete()


def review_deposits(*, account: Account, day: date) -> None:
    """Raise for return each deposit that a year of prompt payment, or the end of service, frees."""
    with locked(account):
        _review_candidate(account, day)
        terms = account.terms(day)
        rule = terms.deposits.returned if terms.deposits else None
        held = account.deposits.filter(status__in=LIVE, received_cents__gt=0, return_by_date=None)
        for deposit in held:
            if balances.service_has_ended(account) and not balances.awaits_final_bill(account):
                deposit.return_by_date, deposit.return_reason = day, "All service has ended."
            elif rule:
                since = add_months(day, -rule.after_prompt_months)
                first = min((part.date for part in deposit.receipts_standing(day)), default=day)
                if first > since or not history.paid_promptly(account, since, day):
                    continue
                deposit.return_by_date = terms.calendar.add_business_days(
                    day, rule.within_business_days
                )
                months = words.count(rule.after_prompt_months, "month")
                deposit.return_reason = f"{months} of prompt payment (clause {rule.clause})."
            else:
                continue
            deposit.save()
            record(account, f"The deposit is due back. {deposit.return_reason}", None)
