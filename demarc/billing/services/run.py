"""The bill run: work out an account's next bill, then number, store and post it."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Max, Q

from demarc.accounts.letters import addressee
from demarc.accounts.models import Account, Company, Contact, User
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Application, Bill, Book, Item, Kind, Line
from demarc.billing.services import balances, interest, ledger, outages, rework, usage
from demarc.billing.services.lines import Draft, in_bill_order, sum_of
from demarc.billing.services.recurring import recurring_lines
from demarc.billing.services.settlement import add_item, settle
from demarc.billing.services.waiting import Waiting, waiting_for
from demarc.billing.signals import account_closing
from demarc.core import words
from demarc.core.dates import add_months
from demarc.core.db import insert_rows, next_number
from demarc.core.effects import warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.tariffs.rules.payment import Assessment

_MONEY = Q(debit__in=[Book.CASH, Book.DEPOSITS]) | Q(credit__in=[Book.CASH, Book.DEPOSITS])


@dataclass
class Proposal:
    """A bill that is worked out and not stored."""

    bill: Bill
    lines: list[Draft]
    charges: list[int]
    usage: usage.NewUsage | None
    # The open items whose interest this bill brings fully up to date.
    reviewed: list[int]
    has: Waiting


def propose_bill(account: Account) -> Proposal:
    """The account's next bill, on what is known now. Writes nothing."""
    day = account.next_bill_date
    terms = account.terms(day)
    company = Company.get()
    if not company.name:
        raise Refusal("The company's name, address and remittance details are not entered yet.")
    last = account.bills.filter(moved_in=False).order_by("-date").first()
    has = waiting_for(account.pk, day)
    due = Q(date__lte=day) | Q(posted_earlier=True)
    charges = list(account.charges.filter(due, bill=None)) if has.charges else []
    calls = usage.new_usage(account, day) if has.calls else None
    lines = [*recurring_lines(account, day, last), *map(rework.as_now, charges)]
    lines += calls.lines if calls else ()
    if last and (revised := last.tariffs_have_changed(account)):
        lines += rework.rerated_charges(account)
    if last and (since := date(1984, 1, 1) if revised else account.recheck_date):
        lines += usage.corrections(account, since)
    lines += outages.credit_lines(account, day, last) if has.outages else ()
    lines += _assessment(account, day, lines)
    items = interest.to_review(account, day) if has.open_items else []
    lines += interest.interest_lines(account, items, day)
    lines = in_bill_order(lines)
    if any(line.first_date and line.first_date < add_months(day, -24) for line in lines):
        warn("This bill reaches back past the two years of 47 U.S.C. 415.")

    next_date = add_months(day, 1, on_day=account.bill_day)
    after = last.through_entry if last else 0
    entries = account.entries.filter(pk__gt=after).exclude(key__startswith="bill:")
    moved = entries.aggregate(
        all=ledger.net(Book.RECEIVABLE), money=ledger.net(Book.RECEIVABLE, _MONEY), last=Max("pk")
    )
    bill = Bill(
        account=account,
        date=day,
        due_date=terms.pay.due.date_for(day, next_date, terms.calendar),
        next_date=next_date,
        revision_id=account.tariff.revision_id or 0,
        companion_revision_id=account.companion.revision_id if account.companion else None,
        previous_cents=last.due_cents if last else 0,
        payments_cents=moved["money"],
        adjustments_cents=moved["all"] - moved["money"],
        charges_cents=sum_of(line for line in lines if not line.posted_earlier),
        after_entry=after,
        through_entry=moved["last"] or after,
        facts=_facts(account, company, terms.pay.due.clause),
    )
    bill.due_cents = bill.previous_cents + moved["all"] + bill.charges_cents
    if calls and calls.minutes:
        bill.facts["minutes"] = dict(calls.minutes)
    return Proposal(
        bill,
        lines,
        [charge.pk for charge in charges],
        calls,
        interest.settled_reviews(items, day),
        has,
    )


def _facts(account: Account, company: Company, due_clause: str) -> dict[str, Any]:
    return {
        "company": company.name,
        "letterhead": list(company.letterhead.lines),
        "remittance": company.remittance,
        "bill_to": addressee(account, Contact.Role.BILLING),
        "ban": account.ban,
        "acna": account.carrier.acna,
        "tariff": account.tariff.name,
        "due_clause": due_clause,
    }


def assessment_on(account: Account, day: date) -> Assessment | None:
    """The tariff's cost assessment, unless the account is spared it."""
    return None if account.government or account.fusf_exempt else account.terms(day).pay.assessment


def _assessment(account: Account, day: date, lines: list[Draft]) -> list[Draft]:
    if (rule := assessment_on(account, day)) is None:
        return []
    products = [p.code for p in account.tariff.rules.products.values() if p.is_any(rule.products)]
    assessed = set(account.circuits.filter(product__in=products).values_list("pk", flat=True))
    priced = rule.on(sum_of(n for n in lines if n.circuit_id in assessed and not n.posted_earlier))
    line = Draft(
        Kind.ASSESSMENT,
        f"assessment:{day}",
        "Cost assessment",
        priced.cents,
        priced.clause,
        priced.working,
        account.tariff.jurisdiction,
        account.tariff.revision_id,
    )
    return [line] if priced.cents else []


def bill_account(*, account: Account, through: date, by: User | None = None) -> list[Bill]:
    """Issue each bill that is due by `through`. An account that cannot be billed is parked."""
    bills = []
    while account.next_bill_date <= through and not account.closed_date:
        with locked(account):
            if account.next_bill_date > through or account.closed_date:
                break
            try:
                proposal = propose_bill(account)
            except Refusal as refusal:
                park(account, str(refusal), by)
                break
            bills.append(_issue(account, proposal, by))
    return bills


def park(account: Account, reason: str, by: User | None = None) -> None:
    if reason != account.parked_reason:
        record(account, f"The bill of {words.day(account.next_bill_date)} is parked: {reason}", by)
    account.parked_reason = reason
    Account.objects.filter(pk=account.pk).update(parked_reason=reason)


def _issue(account: Account, proposal: Proposal, by: User | None) -> Bill:
    bill = proposal.bill
    bill.book_date = ledger.book_date(bill.date)
    bill.save()
    store_lines(bill, proposal.lines)
    if proposal.usage:
        proposal.usage.mark_billed(bill.date)
    if proposal.charges:
        account.charges.filter(pk__in=proposal.charges).update(bill=bill)
    later: list[int] = []
    if proposal.has.later_payments:
        applied = Application.objects.filter(account=account, date__gte=bill.date)
        later += applied.values_list("debt", flat=True)
    if done := [pk for pk in proposal.reviewed if pk not in later]:
        Item.objects.filter(pk__in=done).update(late_review=False)
    account.next_bill_date, account.parked_reason = bill.next_date, ""
    # A change dated after this bill must be looked at again by the next.
    if account.recheck_date and account.recheck_date <= bill.date:
        account.recheck_date = None
    fields = ("next_bill_date", "parked_reason", "recheck_date")
    Account.objects.filter(pk=account.pk).update(**{f: getattr(account, f) for f in fields})
    seal(bill, f"B{next_number('bill'):07}", proposal.lines)
    record(account, f"Bill {bill} is issued: {dollars(bill.charges_cents)} in new charges.", by)
    if later or proposal.has.open_items or bill.charges_cents < 0:
        settle(account, bill.date, by)
    return bill


def store_lines(bill: Bill, lines: list[Draft]) -> None:
    insert_rows(Line, ("bill_id", *Draft._fields), ((bill.pk, *line) for line in lines))


def seal(bill: Bill, number: str, lines: list[Draft]) -> Item:
    """Number a stored bill, after which nothing can change it, and put it on the books."""
    bill.number = number
    Bill.objects.filter(pk=bill.pk).update(number=number)
    sums: dict[tuple[str, str], int] = defaultdict(int)
    for line in lines:
        if not line.posted_earlier:
            sums[line.kind, line.jurisdiction] += line.cents
    for (kind, jurisdiction), cents in sums.items():
        ledger.post(
            bill.account,
            debit=Book.RECEIVABLE,
            credit=ledger.book_for(kind),
            cents=cents,
            day=bill.date,
            booked=bill.book_date,
            key=f"{'opening' if bill.moved_in else 'bill'}:{bill.pk}:{kind}:{jurisdiction}",
            memo=f"Bill {number}: {Kind(kind).label.lower()}",
            jurisdiction=jurisdiction,
        )
    late = sum(cents for (kind, _), cents in sums.items() if kind == Kind.LATE_CHARGE)
    return add_item(
        bill.account,
        kind=Item.Kind.BILL,
        label=f"Bill {number}",
        bill=bill,
        date=bill.date,
        due_date=bill.due_date,
        cents=bill.charges_cents,
        late_cents=max(0, min(late, bill.charges_cents)),
    )


def bring_forward(
    *,
    account: Account,
    number: str,
    bill_date: date,
    due_date: date,
    cents: int,
    late_cents: int = 0,
    accrued_through: date | None = None,
    by: User | None,
) -> Bill:
    """Put what is open of a bill from before Demarc on the books, to age from its own due date."""
    with locked(account):
        if re.fullmatch(r"B\d{7,}", number) or Bill.objects.filter(number=number).exists():
            raise Refusal(
                "That number is in use, or is of Demarc's own series. Add a prefix.", field="number"
            )
        if due_date < bill_date:
            raise Refusal("That is before the bill's date.", field="due_date")
        if bill_date > account.today:
            raise Refusal("That day is still to come.", field="bill_date")
        if bill_date >= account.next_bill_date:
            first = words.day(account.next_bill_date)
            raise Refusal(f"Demarc itself bills this account from {first}.", field="bill_date")
        if not cents or not 0 <= late_cents <= max(cents, 0):
            raise Refusal("It cannot be zero, or less than its late charges.", field="cents")
        tariff = account.tariff
        bill = Bill.objects.create(
            account=account,
            date=bill_date,
            due_date=due_date,
            next_date=bill_date,
            book_date=ledger.book_date(bill_date),
            revision_id=tariff.revision_id or 0,
            moved_in=True,
            charges_cents=cents,
            due_cents=cents,
            facts=_facts(account, Company.get(), account.terms().pay.due.clause),
        )
        working = "what was open when the account moved in"
        lines = [
            Draft(
                Kind.OPENING,
                f"opening:{bill.pk}",
                f"Bill {number}",
                cents,
                "",
                working,
                tariff.jurisdiction,
                tariff.revision_id,
            )
        ]
        store_lines(bill, lines)
        item = seal(bill, number, lines)
        item.late_cents = item.open_late_cents = late_cents
        item.accrued_through = accrued_through or add_months(
            account.next_bill_date, -1, on_day=account.bill_day
        )
        item.save()
        record(account, f"Bill {number} is brought forward, with {dollars(cents)} open.", by)
        settle(account, bill_date, by)
        return bill


def bill_now(*, account: Account, by: User) -> Bill:
    """Issue what is due without waiting for the night, as after mending a parked account."""
    if account.next_bill_date > account.today:
        raise Refusal(f"The next bill is not due until {words.day(account.next_bill_date)}.")
    bills = bill_account(account=account, through=account.today, by=by)
    if not bills:
        raise Refusal(account.parked_reason or "There is nothing to bill.")
    return bills[-1]


def close_account(*, account: Account, by: User) -> None:
    """Stop billing an account that has no service and owes, and is owed, nothing."""
    with locked(account):
        if account.closed_date:
            raise Refusal(f"Account {account} is closed already.")
        if account.circuits.filter(end_date=None).exists():
            raise Refusal("The account still has circuits in service.")
        if account.items.exclude(open_cents=0).exists():
            raise Refusal(
                f"The account has open items; its balance is {dollars(balances.balance(account))}."
            )
        if any(deposit.is_live for deposit in account.deposits.all()):
            raise Refusal("The account still has a deposit.")
        account_closing.send(Account, account=account)
        if any(not line.posted_earlier for line in propose_bill(account).lines):
            raise Refusal(f"There is more to bill on {words.day(account.next_bill_date)}.")
        account.closed_date = account.today
        account.save(update_fields=["closed_date"])
        record(account, f"Account {account} is closed.", by)
