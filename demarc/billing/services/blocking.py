"""The charge for calls blocked on a trunk group that the carrier would not enlarge."""

from datetime import date
from fractions import Fraction

from demarc.accounts.models import Account, Circuit, Office, User
from demarc.accounts.services.accounts import locked, record
from demarc.billing.models import Kind
from demarc.billing.services.charges import Once, add_once
from demarc.core import words
from demarc.core.dates import add_days
from demarc.core.errors import Refusal
from demarc.core.money import percent
from demarc.usage.services.factors import Factors


def charge_blocking(
    *,
    account: Account,
    office: Office,
    trunks: int,
    offered: int,
    blocked: int,
    half_percent: bool,
    notice_date: date,
    measured_date: date,
    ordered_date: date | None,
    by: User | None,
) -> None:
    """`ordered_date` is the day of the carrier's first order for more trunks after the notice."""
    with locked(account):
        terms = account.terms()
        rule = terms.require(terms.pay.blocking, "payment.blocking")
        last_day = add_days(notice_date, rule.order_within_days)
        threshold, rate = (
            rule.threshold(trunks, half_percent=half_percent),
            Fraction(blocked, offered),
        )
        key = f"blocking:{account.pk}:{office.pk}:{measured_date}"
        faults = {
            "More calls cannot be blocked than were offered.": blocked > offered,
            "The measurement must be over.": measured_date > account.today,
            f"The carrier has through {words.day(last_day)} to order more.": account.today
            <= last_day,
            "The carrier ordered more capacity in time.": ordered_date and ordered_date <= last_day,
            f"Blocking is not above {percent(threshold)}.": rate <= threshold,
            "That measurement is already charged.": account.charges.filter(
                key__startswith=key
            ).exists(),
        }
        if fault := next((text for text, found in faults.items() if found), None):
            raise Refusal(fault, clause=rule.clause)
        times = (
            f" × {blocked:,} blocked calls, {percent(round(rate, 4))} against {percent(threshold)}"
        )
        factors = Factors(account)
        add_once(
            account,
            kind=Kind.ONE_TIME,
            key=key,
            description=f"Network blocking at {office}, to {words.day(measured_date)}",
            once=Once("network-blocking", "FGD", None, Fraction(blocked), times, rule.clause),
            switched=True,
            piu=factors.piu_of(
                Circuit(z_office=office),
                account.today,
                ordered=factors.ordered_piu(office, account.today),
            ),
        )
        record(account, f"Network blocking at {office} is charged.", by)
