"""Factor audits: the request, its deadlines, the result, and a contest."""

from datetime import date
from fractions import Fraction
from typing import Any

from django.db.models import Q, QuerySet

from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.billing.models import Bill, Charge, Kind
from demarc.billing.services.charges import add_charge
from demarc.core import words
from demarc.core.dates import add_days, add_months
from demarc.core.db import total
from demarc.core.effects import warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars, half_up, number, price, to_cents
from demarc.disputes.models import Audit
from demarc.tariffs.rules import jurisdiction
from demarc.tariffs.rules.base import Priced
from demarc.usage.models import CallFile, Factor
from demarc.usage.services import reports
from demarc.usage.services.factors import Factors
from demarc.usage.services.rating import KNOWN, Rater

_Status = Audit.Status
_UNTIL_MENDED = date(2099, 12, 31)


def _rule(account: Account) -> jurisdiction.Audit:
    terms = account.terms()
    return terms.require(terms.jurisdiction.audit, "jurisdiction.audit")


def _tell(audit: Audit, text: str, by: User | None) -> None:
    audit.notes += f"{words.day(audit.account.today)}: {text}\n"
    audit.save()
    record(audit.account, f"{audit}: {text}", by)
    mail_contacts(audit.account, Contact.Role.BILLING, subject=str(audit), body=text)


def _check(audit: Audit, status: str) -> None:
    if audit.status != status:
        raise Refusal(f"This audit is {audit.status}.")


def request_audit(*, account: Account, first_date: date, last_date: date, by: User | None) -> Audit:
    with locked(account):
        rule, day = _rule(account), account.today
        if not first_date <= last_date < day:
            raise Refusal("The period must be over, and end after it starts.", field="last_date")
        if account.audits.filter(requested_date__gt=add_months(day, -12)).exists():
            raise Refusal("Records may be asked for only once a year.", clause=rule.clause)
        reported = Factors(account).piu_of(None, last_date)
        if reported is None:
            raise Refusal("The account had no reported PIU to audit.")
        audit = Audit(
            account=account,
            first_date=first_date,
            last_date=last_date,
            clause=rule.clause,
            requested_date=day,
            reported=reported,
            records_due_date=add_days(day, rule.records_days),
            agreement_due_date=add_days(day, rule.agreement_days) if rule.agreement_days else None,
        )
        due = words.day(audit.records_due_date)
        _tell(
            audit,
            f"The call records behind a PIU of {reported} are due by {due} (clause {rule.clause}).",
            by,
        )
        return audit


def record_receipt(*, audit: Audit, agreement: bool, records: bool, by: User | None) -> None:
    """Note that the signed confidentiality agreement, or enough records, came."""
    with locked(audit.account, audit):
        _check(audit, _Status.REQUESTED)
        if not (agreement or records):
            raise Refusal("Tick what came.")
        today = audit.account.today
        audit.agreement_date = audit.agreement_date or (today if agreement else None)
        audit.records_date = audit.records_date or (today if records else None)
        came = words.listed(["the agreement"] * agreement + ["the records"] * records)
        _tell(audit, f"We have {came}.", by)
        if not _lacking(today).filter(pk=audit.pk).exists():
            _lift(audit)


def _lacking(day: date) -> QuerySet[Audit]:
    late = Q(records_date=None, records_due_date__lt=day)
    late |= Q(agreement_date=None, agreement_due_date__lt=day)
    return Audit.objects.filter(late, status=_Status.REQUESTED)


def accounts_overdue(day: date) -> set[int]:
    return set(_lacking(day).filter(factor=None).values_list("account", flat=True))


def meet_deadlines(*, account: Account, day: date) -> None:
    with locked(account):
        rule = _rule(account)
        if rule.default_percent is not None and not rule.keep_last_report:
            for audit in _lacking(day).filter(account=account, factor=None):
                why = "The agreement or the records did not come in time."
                _impose(audit, rule.default_percent, _UNTIL_MENDED, why)
                _tell(audit, f"{why} The PIU is {rule.default_percent} until they do.", None)


def _lift(audit: Audit) -> None:
    if factor := audit.factor:
        factor.end_date = max(factor.start_date, audit.account.next_bill_date)
        factor.save()
        audit.factor = None
        audit.save()


def _impose(audit: Audit, percent: int, until: date | None, why: str) -> None:
    account = audit.account
    _lift(audit)
    start = account.next_bill_date
    until = until or add_months(start, 3 * _rule(account).quarters)
    # A result reaches the calls that wait to be billed, as its adjustment does those billed.
    calls_from = None if until == _UNTIL_MENDED else _reaches_back_to(audit)
    audit.factor = reports.impose(
        account, percent, Factor.Source.AUDIT, start, until, why, calls_from=calls_from
    )


def _reaches_back_to(audit: Audit) -> date:
    return add_months(audit.first_date, -_rule(audit.account).back_months)


def fail_audit(*, audit: Audit, reason: str, by: User | None) -> None:
    with locked(audit.account, audit):
        _check(audit, _Status.REQUESTED)
        rule = _rule(audit.account)
        if not audit.records_date and audit.account.today <= audit.records_due_date:
            warn(f"The records are not due until {words.day(audit.records_due_date)}.")
        if rule.default_percent is not None:
            _apply(audit, rule.default_percent, "failure")
        audit.status, audit.decided_date = _Status.FAILED, audit.account.today
        _tell(audit, f"It failed. {reason}", by)


def decide_audit(*, audit: Audit, audited: int, cost: int = 0, by: User | None) -> None:
    with locked(audit.account, audit):
        _check(audit, _Status.REQUESTED)
        rule, day = _rule(audit.account), audit.account.today
        audit.status, audit.audited, audit.decided_date = _Status.DECIDED, audited, day
        audit.contest_by_date = add_days(day, rule.contest_days) if rule.contest_days else None
        _apply(audit, audited, "result")
        over = audit.reported - audited
        pays = rule.cost_from_points is not None and over >= rule.cost_from_points
        if pays:
            _charge(
                audit, "cost", "Cost of the audit", cost, f"the PIU was overstated by {over} points"
            )
        payer = "carrier" if pays else "company"
        _tell(
            audit,
            f"The audited PIU is {audited}, against {audit.reported}. The {payer} bears its cost.",
            by,
        )


def contest_audit(*, audit: Audit, reason: str, by: User | None) -> None:
    with locked(audit.account, audit):
        _check(audit, _Status.DECIDED)
        if audit.contest_by_date and audit.account.today > audit.contest_by_date:
            raise Refusal(
                f"It could be contested through {words.day(audit.contest_by_date)}.",
                clause=audit.clause,
            )
        audit.status = _Status.CONTESTED
        _tell(audit, f"It is contested: {reason}", by)


def record_arbitration(*, audit: Audit, result: int, cost: int = 0, by: User | None) -> None:
    with locked(audit.account, audit):
        _check(audit, _Status.CONTESTED)
        audit.status, audit.arbitrated = _Status.ARBITRATED, result
        _apply(audit, result, "arbitration")
        _give_back_cost(audit, result)
        payer = jurisdiction.arbitration_payer(
            company=audit.audited or 0, carrier=audit.reported, result=result
        )
        share = {"carrier": cost, "both": half_up(cost, 2), "company": 0}[payer]
        working = f"the carrier's share of {dollars(cost)}, as {result} was adopted"
        _charge(audit, "arbitration-cost", "Cost of arbitration", share, working)
        _tell(
            audit,
            f"Arbitration set the PIU at {result}. The carrier bears {dollars(share)} of its cost.",
            by,
        )


def _give_back_cost(audit: Audit, result: int) -> None:
    """The carrier bears the audit's cost only while its PIU stands as overstated enough."""
    points = _rule(audit.account).cost_from_points
    if points is not None and audit.reported - result < points:
        charged = total(audit.account.charges.filter(key=f"audit:{audit.pk}:cost"))
        working = f"a PIU of {audit.reported} is not {points} points over the arbitrated {result}"
        _charge(audit, "cost-back", "Cost of the audit, given back", -charged, working)


def _charge(audit: Audit, key: str, text: str, cents: int, working: str) -> None:
    priced = Priced(cents, audit.clause, working)
    add_charge(
        audit.account,
        kind=Kind.FACTOR_AUDIT,
        key=f"audit:{audit.pk}:{key}",
        description=text,
        priced=priced,
    )


def _apply(audit: Audit, piu: int, stage: str) -> None:
    """Make the PIU govern the coming quarters, and adjust the bills that it reaches back to."""
    account = audit.account
    _impose(audit, piu, None, f"The {stage} of an audit sets the PIU.")
    rows = account.usage.filter(day__gte=_reaches_back_to(audit)).exclude(jurisdiction__in=KNOWN)
    bills = account.bills.filter(date__in=rows.values("billed_date"), moved_in=False)
    for bill in bills.order_by("date"):
        _adjust(audit, bill, piu, stage)


def _adjustments_of(bill: Bill) -> QuerySet[Charge]:
    return bill.account.charges.filter(key__startswith="audit:", key__contains=f":bill:{bill.pk}:")


def _adjust(audit: Audit, bill: Bill, piu: int, stage: str) -> None:
    amount, steps = _adjustment(audit.account, bill.date, _reaches_back_to(audit), piu)
    earlier = total(_adjustments_of(bill))
    working = " + ".join(steps) or "no calls are left to adjust"
    working += f", less {dollars(earlier)} already adjusted" * bool(earlier)
    text = f"Bill {bill} at a PIU of {piu}"
    _charge(audit, f"bill:{bill.pk}:{stage}", text, to_cents(amount) - earlier, working)


def on_backed_out(*, account: Account, file: CallFile, since: date, **_: Any) -> None:
    """An adjustment goes with the calls that it was for."""
    for bill in account.bills.filter(date__gte=since, moved_in=False):
        if last := _adjustments_of(bill).last():
            audit = account.audits.get(pk=last.key.split(":")[1])
            if audit.factor:
                _adjust(audit, bill, audit.factor.percent, f"back-out:{file.pk}")


def _adjustment(
    account: Account, bill_date: date, since: date, piu: int
) -> tuple[Fraction, list[str]]:
    """(Interstate rate − intrastate rate) × the minutes that the PIU split × (audited − reported)."""
    rater = Rater(account, account.usage.filter(billed_date=bill_date))
    groups = rater.groups()
    by_piu, _ = rater.share_split_by_piu(groups)
    minutes: dict[tuple[Fraction, Fraction, int], Fraction] = {}
    for group in groups:
        if group.piu is None or group.traffic == "700" or group.last < since:
            continue
        state, federal = (
            sum(
                (p.unit.amount for p in rater.prices(group, share) if not p.unit.per_call),
                Fraction(0),
            )
            for share in KNOWN
        )
        millis = total(rater.rows_of(group).filter(day__gte=since), "millis")
        part = by_piu if group.direction == "terminating" else 1
        key = (federal, state, group.piu)
        minutes[key] = minutes.get(key, Fraction(0)) + Fraction(millis, 60_000) * part
    amount, steps = Fraction(0), []
    for (federal, state, reported), exact in minutes.items():
        if federal == state:
            continue
        whole = half_up(exact.numerator, exact.denominator)
        amount += (federal - state) * whole * (piu - reported) / 100
        steps.append(
            f"({price(federal)} interstate − {price(state)} intrastate) × {number(whole)} minutes "
            f"× (PIU {piu}% − {reported}% as billed)"
        )
    return amount, steps
