"""Carriers' quarterly factor reports, and figures that the company imposes."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, Max, OuterRef, Q, QuerySet

from demarc.accounts.models import Account, Circuit, Office, RateElement, User
from demarc.accounts.services.accounts import locked, record
from demarc.core import words
from demarc.core.dates import add_months
from demarc.core.db import total
from demarc.core.effects import warn
from demarc.core.errors import Refusal
from demarc.tariffs.rules.jurisdiction import governs_from, quarter_of
from demarc.usage.models import Factor, Usage
from demarc.usage.services import suspense
from demarc.usage.services.factors import Factors, rules_for_splitting
from demarc.usage.services.rating import measured_share


def report_factor(
    *,
    account: Account,
    percent: int,
    by: User | None,
    kind: str = Factor.Kind.PIU,
    circuit: Circuit | None = None,
    office: Office | None = None,
    lata: str = "",
    received_date: date | None = None,
) -> Factor:
    """Record a report. It never reaches back into what has been billed."""
    with locked(account):
        day = received_date or account.today
        if day > account.today:
            raise Refusal("That day is still to come.", field="received_date")
        if sum(map(bool, (circuit, office, lata))) > 1:
            raise Refusal("A report is for one facility, one end office, one LATA or the account.")
        if circuit and (circuit.account_id != account.pk or kind != Factor.Kind.PIU):
            raise Refusal(
                "Only a PIU is reported for one of the account's facilities.", field="circuit"
            )
        terms = account.terms(day)
        start, calls_from = governs_from(
            terms.jurisdiction.reports,
            received=day,
            next_bill=account.next_bill_date,
            bill_day=account.bill_day,
            calendar=terms.calendar,
        )
        factor = Factor(
            account=account,
            kind=kind,
            circuit=circuit,
            office=office,
            lata=lata,
            percent=percent,
            received_date=day,
            start_date=start,
            usage_date=calls_from,
            by=by,
        )
        if lata and not Office.objects.filter(lata=lata).exists():
            warn(f"No office is in LATA {lata}, so this report governs nothing yet.")
        _flag_large_move(factor)
        factor.save()
        record(
            account,
            f"{factor} is reported for the {factor.level}. It governs monthly charges from "
            f"{words.day(start)}, and calls from {words.day(calls_from)}.",
            by,
        )
        imposed = Factors(account).find(kind, start, circuit=circuit, office=office)
        if imposed and imposed.end_date:
            warn(
                f"{imposed}, set by {imposed.get_source_display().lower()}, stands in its place for now."
            )
        suspense.review_and_recount(account)
        return factor


def _flag_large_move(factor: Factor) -> None:
    rule = rules_for_splitting(factor.account, factor.received_date).voip
    last = factor.account.factors.filter(
        kind=factor.kind, office=factor.office, lata=factor.lata
    ).last()
    if rule and rule.flag_over_points is not None and last and factor.kind.startswith("pvu"):
        move = abs(factor.percent - last.percent)
        if move > rule.flag_over_points:
            factor.flag = f"A move of {move} points from {last.percent}% (clause {rule.clause})."
            warn(f"This report is flagged for review. {factor.flag}")


def impose(
    account: Account,
    percent: int,
    source: str,
    start: date,
    end: date,
    why: str,
    *,
    calls_from: date | None = None,
) -> Factor:
    """Set the PIU for a time, whatever the carrier reports. The caller holds the lock.

    With `calls_from`, it also governs the earlier calls from that day that are not billed yet.
    """
    start = max(start, account.next_bill_date) if source == Factor.Source.AUDIT else start
    factor = Factor.objects.create(
        account=account,
        percent=percent,
        source=source,
        received_date=account.today,
        start_date=start,
        usage_date=calls_from or start,
        end_date=max(start, end),
        flag=why[:200],
    )
    back = f", and to unbilled calls since {words.day(calls_from)}" if calls_from else ""
    record(account, f"{why} {factor} applies from {words.day(start)}{back}.", None)
    return factor


def switched(accounts: QuerySet[Account]) -> QuerySet[Account]:
    """The accounts that owe reports: those with switched access or calls."""
    elements = RateElement.objects.filter(
        circuit__account=OuterRef("pk"), switched=True, end_date=None
    )
    calls = Usage.objects.filter(account=OuterRef("pk"))
    return accounts.filter(Exists(calls) | Exists(elements), closed_date=None)


def reports_due(accounts: QuerySet[Account]) -> Iterator[tuple[Account, date, date | None]]:
    """Each account with no PIU report this quarter, the deadline, and the day of its last one."""
    reported = Q(factors__kind=Factor.Kind.PIU, factors__source=Factor.Source.REPORT)
    rows = switched(accounts).annotate(last=Max("factors__received_date", filter=reported))
    for account in rows.select_related("tariff", "carrier"):
        today, rule = account.today, account.terms().jurisdiction.reports
        if (
            rule
            and (account.last or date.min) < quarter_of(today)
            and account.opened_date < quarter_of(today)
        ):
            yield account, add_months(quarter_of(today), 0, on_day=rule.due_day), account.last


def accounts_to_measure(day: date) -> list[int]:
    rows = switched(Account.objects.select_related("tariff")) if day == quarter_of(day) else ()
    rules = ((account.pk, account.terms(day).jurisdiction.no_calling_number) for account in rows)
    return [pk for pk, rule in rules if rule and rule.applies]


def measure_quarter(*, account: Account, day: date) -> None:
    """Where too many of last quarter's calls had no calling number, the measured share governs."""
    with locked(account):
        rule = account.terms(day).jurisdiction.no_calling_number
        rows = account.usage.filter(
            direction="terminating", day__gte=add_months(day, -3), day__lt=day
        )
        done = account.factors.filter(source=Factor.Source.MEASURED, start_date=day).exists()
        missing, share = (
            total(rows.filter(jurisdiction="no_number"), "millis"),
            measured_share(rows),
        )
        if (
            rule
            and not done
            and share is not None
            and missing * 100 > rule.percent * total(rows, "millis")
        ):
            why = f"Over {rule.percent}% of last quarter's minutes had no calling number (clause {rule.clause})."
            impose(account, share, Factor.Source.MEASURED, day, add_months(day, 3), why)
