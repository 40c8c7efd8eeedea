"""Starting a term plan, warning of its expiry, and the portability commitment."""

from datetime import date
from fractions import Fraction

from demarc.accounts.models import Account, Circuit, Contact, Term, User
from demarc.accounts.services import circuits
from demarc.accounts.services.accounts import locked, mail_contacts, recheck_from, record
from demarc.billing.models import Kind
from demarc.billing.services.charges import add_charge
from demarc.core import words
from demarc.core.dates import DAY, add_months, months_and_days
from demarc.core.errors import Refusal
from demarc.core.money import dollars, price, to_cents
from demarc.orders.models import Commitment, Order, Review
from demarc.tariffs.rules import terms as rules
from demarc.tariffs.rules.base import Priced
from demarc.tariffs.rules.periods import bill_date_on_or_after

EXPIRY_WARNING_DAYS = 60
_TERMINATION = "channel-termination"


def start_plan(
    *, circuit: Circuit, years: int, by: User | None, adding: Order | None = None
) -> None:
    """Put a circuit on a plan from the next bill day. `adding` orders more circuits on that plan."""
    account = circuit.account
    with locked(account, circuit):
        start = bill_date_on_or_after(account.today + DAY, account.bill_day)
        circuits.check_in_service(circuit, start)
        circuits.check_term(account, years, start)
        if adding and (adding.account_id, adding.term_years) != (account.pk, years):
            raise Refusal(f"{adding} adds no circuits on such a plan here.", field="adding")
        if old := circuit.term_on(start):
            if years < old.years or (years == old.years and not adding):
                raise Refusal(
                    f"The circuit is on a {old} until {words.day(old.expiry_date)}. It may move to "
                    "a longer plan, or to one as long when an order adds circuits to it.",
                    field="term_years",
                )
            old.replaced_date = start
            old.save()
        Term.begin(circuit, years, start)
        recheck_from(account, start)
        monthly = sum(month.amount for _, month in circuits.prices_on(circuit, start))
        text = f"{circuit} is on a {years}-year plan from {words.day(start)}"
        record(
            account,
            f"{text}, at {dollars(to_cents(monthly))} a month, with no liability for the move.",
            by,
        )


def warn_of_expiry(account: Account, terms: list[Term]) -> None:
    lines = [f"The {t} of {t.circuit} ends on {words.day(t.expiry_date)}." for t in terms]
    for line in lines:
        record(account, line, None)
    body = "\n".join(lines) + "\n\nThe month-to-month or extension rate then applies.\n"
    subject = f"Term plans end soon on account {account}"
    mail_contacts(account, Contact.Role.ORDERING, subject=subject, body=body)
    Term.objects.filter(pk__in=[term.pk for term in terms]).update(warned=True)


def _rule(account: Account, day: date) -> rules.Commitment:
    terms = account.terms(day)
    return terms.require(
        terms.term_plans.commitment if terms.term_plans else None, "term_plans.commitment"
    )


def start_commitment(*, account: Account, years: int, level: int, by: User | None) -> Commitment:
    with locked(account):
        day = account.today
        rule = _rule(account, day)
        if years not in rule.years:
            offered = words.listed(map(str, rule.years), "or")
            raise Refusal(f"It runs {offered} years.", field="years", clause=rule.clause)
        _check_level(rule, level)
        if running_commitments(account):
            raise Refusal("The account has a commitment already.")
        for value in (rule.termination_charge, rule.monthly_rate):
            account.terms().need(value)
        commitment = Commitment.objects.create(
            account=account,
            years=years,
            level=level,
            start_date=day,
            next_review_date=add_months(day, 1),
        )
        count = terminations_in_service(account, day)
        record(account, f"A {commitment} begins, with {count:,} terminations in service.", by)
        return commitment


def _check_level(rule: rules.Commitment, level: int) -> None:
    if level < rule.least_level:
        raise Refusal(f"The least level is {rule.least_level}.", field="level", clause=rule.clause)


def change_level(*, commitment: Commitment, level: int, by: User | None) -> None:
    account = commitment.account
    with locked(account, commitment):
        day = account.today
        rule = _rule(account, day)
        _check_level(rule, level)
        if day >= commitment.end_date or level == commitment.level:
            raise Refusal("The commitment has ended, or has that level already.", field="level")
        if level < commitment.level:
            _charge_lowering(commitment, rule, level, "Level lowered")
        record(account, f"The commitment's level goes from {commitment.level:,} to {level:,}.", by)
        commitment.level = level
        commitment.save()
        for review in commitment.reviews.filter(outcome=Review.Outcome.WAITING):
            if rule.variance(level=level, in_service=review.in_service) <= 0:
                review.outcome = Review.Outcome.FORGIVEN
                review.save()
                record(account, f"The {review.variance:,} over the level are forgiven.", by)


def end_commitment(*, commitment: Commitment, by: User | None) -> None:
    """End it early, at the cost of lowering its level to nothing."""
    account = commitment.account
    with locked(account, commitment):
        day = account.today
        if day >= commitment.end_date:
            raise Refusal(f"The commitment ended on {words.day(commitment.end_date)}.")
        rule = _rule(account, day)
        for review in commitment.reviews.filter(outcome=Review.Outcome.WAITING):
            _charge_variance(review, rule, day)
        _charge_lowering(commitment, rule, 0, "Commitment ended early")
        commitment.ended_date, commitment.next_review_date = day, None
        commitment.save()
        record(account, f"The {commitment} ends early.", by)


def running_commitments(account: Account) -> list[Commitment]:
    return [found for found in account.commitments.all() if account.today < found.end_date]


def _charge_lowering(commitment: Commitment, rule: rules.Commitment, level: int, text: str) -> None:
    account = commitment.account
    month = months_and_days(commitment.start_date, account.today)[0] + 1
    priced = rule.for_lowering(
        by=commitment.level - level,
        months=12 * commitment.years - month,
        monthly_rate=Fraction(account.terms().need(rule.monthly_rate)),
    )
    key = f"commitment:{commitment.pk}:lowered:{account.charges.count()}"
    add_charge(account, kind=Kind.COMMITMENT, key=key, description=text, priced=priced)


def terminations_in_service(account: Account, day: date) -> int:
    rule = _rule(account, day)
    live = account.circuits.in_service(day).filter(product__in=rule.products)
    count = 0
    for circuit in live.prefetch_related("terms", "elements"):
        term = circuit.term_on(day)
        if term and term.years in rule.years:
            rows = [
                r for r in circuit.elements.all() if r.element == _TERMINATION and r.runs_on(day)
            ]
            usual = [part for part in circuit.kind.monthly if part.element == _TERMINATION]
            count += int(sum(r.quantity for r in rows)) or sum(part.quantity for part in usual)
    return count


def review_commitment(commitment: Commitment, day: date) -> None:
    """Charge a shortfall now, and an excess a month later unless the level has risen to cover it."""
    account = commitment.account
    rule = _rule(account, day)
    for review in commitment.reviews.filter(outcome=Review.Outcome.WAITING):
        _charge_variance(review, rule, day)
    commitment.next_review_date = None
    if day <= commitment.end_date:
        count = terminations_in_service(account, day)
        variance = rule.variance(level=commitment.level, in_service=count)
        outcome = Review.Outcome.WAITING if variance > 0 else Review.Outcome.WITHIN
        review = commitment.reviews.create(
            date=day, level=commitment.level, in_service=count, variance=variance, outcome=outcome
        )
        if variance < 0:
            _charge_variance(review, rule, day)
        elif variance:
            text = f"{count:,} terminations are {variance:,} over the commitment's ceiling."
            record(account, text, None)
            body = f"{text} They are charged unless the level is raised within a month.\n"
            mail_contacts(account, Contact.Role.ORDERING, subject="Commitment review", body=body)
        commitment.next_review_date = add_months(day, 1, on_day=commitment.start_date.day)
    commitment.save()


def _charge_variance(review: Review, rule: rules.Commitment, day: date) -> None:
    account, count = review.commitment.account, abs(review.variance)
    rate = account.terms(review.date).need(rule.termination_charge)
    side = "short of" if review.variance < 0 else "over"
    working = (
        f"{review.in_service:,} in service at a level of {review.level:,} is {count:,} {side} the "
        f"band of {rule.floor_percent}% to {rule.ceiling_percent}%, × {price(rate)}"
    )
    add_charge(
        account,
        kind=Kind.COMMITMENT,
        key=f"commitment-review:{review.pk}",
        description=f"Commitment review of {words.day(review.date)}",
        priced=Priced(to_cents(rate * count), rule.clause, working),
        day=day,
    )
    review.outcome = Review.Outcome.CHARGED
    review.save()
