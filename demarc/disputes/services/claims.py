"""A claim from the day it is logged to its decision."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.db.models import QuerySet

from demarc.accounts.models import Account, Contact, User
from demarc.accounts.services.accounts import locked, mail_contacts, record
from demarc.billing.models import Bill, Hold, Line
from demarc.billing.services import adjustments, holds
from demarc.core import effects, words
from demarc.core.dates import add_months
from demarc.core.db import total
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.disputes import documents
from demarc.disputes.models import Attachment, Claim, Message
from demarc.tariffs.rules.base import Priced

MOST_ATTACHMENT_BYTES = 10 * 2**20
_Status = Claim.Status


def log_claim(
    *,
    bill: Bill,
    cents: int,
    grounds: str,
    by: User | None,
    number: str = "",
    lines: Sequence[Line] = (),
    complete: bool = True,
    received_date: date | None = None,
    file: File | None = None,
) -> Claim:
    """Log a claim. The amount is held from the day it is complete, or at once where the tariff
    gives days for its documents to follow."""
    account = bill.account
    with locked(account):
        day = received_date or account.today
        if not bill.date <= day <= account.today:
            raise Refusal(
                "The day must be from the bill date through today.", field="received_date"
            )
        if not grounds.strip():
            raise Refusal("A claim must give its grounds.", field="grounds")
        same = Claim.objects.filter(account=account, number=number).exclude(
            status=_Status.WITHDRAWN
        )
        if number and same.filter(bill=bill).exists():
            raise Refusal(f"Claim {number} is already logged on this bill.", field="number")
        _check_amount(bill, cents, lines)
        terms = account.terms(day)
        claim = Claim.objects.create(
            account=account,
            bill=bill,
            number=number,
            cents=cents,
            grounds=grounds,
            status=_Status.INCOMPLETE,
            received_date=day,
            documents_date=day if complete else None,
        )
        claim.lines.set(lines)
        record(account, f"{claim} disputes {dollars(cents)} of bill {bill}.", by)
        if rule := terms.disputes.documents:
            claim.documents_due_date = terms.calendar.add_business_days(
                day, rule.within_business_days
            )
            if not complete:
                due = words.day(claim.documents_due_date)
                warn(
                    f"It earns no interest unless its documents come by {due} (clause {rule.clause})."
                )
        if complete or rule:
            _open(claim, day, by)
        else:
            warn("The claim dates from the day it is complete. Until then the amount stays due.")
        if bill.date < add_months(day, -24):
            warn("This bill is over two years old, past the limit of 47 U.S.C. 415.")
        if file:
            add_message(claim=claim, text="Filed with the claim.", file=file, by=by)
        return claim


def _check_amount(bill: Bill, cents: int, lines: Sequence[Line]) -> None:
    if cents <= 0:
        raise Refusal("The amount must be more than zero.", field="cents")
    if any(line.bill_id != bill.pk or line.cents <= 0 or line.posted_earlier for line in lines):
        raise Refusal(f"Only charges on bill {bill} can be disputed.", field="lines")
    if lines and cents > (chosen := sum(line.cents for line in lines)):
        raise Refusal(f"The chosen lines come to only {dollars(chosen)}.", field="cents")
    others = bill.claims.exclude(status=_Status.WITHDRAWN)
    _check_lines(cents, lines, others)
    room = adjustments.creditable(bill) - total(others) + total(others, "upheld_cents")
    if cents > room:
        rest = (
            ""
            if room == bill.charges_cents
            else f", and {dollars(max(room, 0))} is not yet claimed or credited"
        )
        raise Refusal(
            f"Claims cannot exceed their bill. Its charges are {dollars(bill.charges_cents)}{rest}.",
            field="cents",
        )


def _check_lines(cents: int, lines: Sequence[Line], others: QuerySet[Claim]) -> None:
    """A line is claimed once. An earlier claim is taken to lie on its other lines where it can."""
    if earlier := others.filter(lines__in=lines).distinct().order_by("pk"):
        names = words.listed(map(str, earlier))
        linked = {*lines, *(line for claim in earlier for line in claim.lines.all())}
        room = min(_unclaimed(set(lines), others), _unclaimed(linked, others))
        if cents > room:
            raise Refusal(
                f"After {names}, {dollars(max(room, 0))} of the chosen lines is left to claim.",
                field="lines",
            )
        warn(f"Some of these lines are also under {names}.")


def _unclaimed(lines: set[Line], others: QuerySet[Claim]) -> int:
    taken = (
        claim.cents - sum(line.cents for line in claim.lines.all() if line not in lines)
        for claim in others.filter(lines__in=lines).distinct()
    )
    return sum(line.cents for line in lines) - sum(max(0, cents) for cents in taken)


def _open(claim: Claim, day: date, by: User | None) -> None:
    lines = list(claim.lines.all())
    claim.hold = holds.open_hold(bill=claim.bill, cents=claim.cents, lines=lines, day=day, by=by)
    claim.status = _Status.OPEN
    claim.save()
    _note_documents(claim)
    announce(Effect("While it is open, what is withheld draws no notice and no late charge."))


def _note_documents(claim: Claim) -> None:
    came = claim.documents_date
    in_time = came is not None and came <= (claim.documents_due_date or came)
    Hold.objects.filter(pk=claim.hold_id or 0).update(documented=in_time)


def complete_claim(*, claim: Claim, by: User | None, received_date: date | None = None) -> None:
    """Record that what the claim lacked has come."""
    with locked(claim.account, claim):
        _check_pending(claim)
        day = received_date or claim.account.today
        if claim.documents_date:
            raise Refusal(f"{claim} has been complete since {words.day(claim.documents_date)}.")
        if not claim.received_date <= day <= claim.account.today:
            raise Refusal(
                "The day must be from the claim's own through today.", field="received_date"
            )
        claim.documents_date = day
        claim.save()
        record(claim.account, f"{claim} is complete on {words.day(day)}.", by)
        if claim.hold_id:
            _note_documents(claim)
        else:
            _open(claim, day, by)


def assign_claim(*, claim: Claim, owner: User | None, by: User | None) -> None:
    with locked(claim.account, claim):
        claim.owner = owner
        claim.save()
        record(claim.account, f"{claim} is assigned to {owner or 'nobody'}.", by)


def add_message(
    *, claim: Claim, text: str, by: User | None, internal: bool = False, file: File | None = None
) -> Message:
    if file and (file.size or 0) > MOST_ATTACHMENT_BYTES:
        raise Refusal(f"A file may be at most {MOST_ATTACHMENT_BYTES >> 20} MB.", field="file")
    with locked(claim.account):
        message = Message.objects.create(claim=claim, text=text, internal=internal, by=by)
        if file and not effects.previewing():
            name = "".join(filter(str.isprintable, file.name or "file"))[-200:]
            Attachment.objects.create(message=message, name=name, file=file)
        if not internal and not (by and by.carrier_id):
            subject = f"{claim} on bill {claim.bill}"
            mail_contacts(claim.account, Contact.Role.BILLING, subject=subject, body=text)
        announce(
            Effect("The note is kept for staff only." if internal else "The message is added.")
        )
        return message


def decide_claim(*, claim: Claim, upheld: int, decision: str, by: User | None) -> None:
    """Uphold all, part or none of a claim, and write to the carrier."""
    with locked(claim.account, claim):
        _check_pending(claim)
        if not 0 <= upheld <= claim.cents:
            raise Refusal(f"The claim is for {dollars(claim.cents)}.", field="upheld")
        if not decision.strip():
            raise Refusal("A decision must give its reasons.", field="decision")
        if upheld and not claim.hold_id:
            raise Refusal("An incomplete claim can only be denied. Mark it complete first.")
        if upheld > (left := adjustments.creditable(claim.bill)):
            raise Refusal(f"Only {dollars(left)} of the bill is not yet credited.", field="upheld")
        partly = _Status.PARTLY_UPHELD if upheld else _Status.DENIED
        _close(claim, _Status.UPHELD if upheld == claim.cents else partly, upheld, decision, by)
        mail_contacts(
            claim.account,
            Contact.Role.BILLING,
            subject=f"Decision on {claim}: {claim.get_status_display().lower()}",
            body=f"{documents.outcome(claim)}\n\n{decision}\n",
            attachment=documents.decision_letter(claim),
        )


def withdraw_claim(*, claim: Claim, reason: str, by: User | None) -> None:
    """The carrier drops its claim. What it withheld is treated as if denied, with no grace."""
    with locked(claim.account, claim):
        _check_pending(claim)
        _close(claim, _Status.WITHDRAWN, 0, reason, by)


def _check_pending(claim: Claim) -> None:
    if not claim.is_pending:
        state, when = claim.get_status_display().lower(), claim.decided_date or claim.received_date
        raise Refusal(f"{claim} was already {state}, on {words.day(when)}.")


def _close(claim: Claim, status: str, upheld: int, decision: str, by: User | None) -> None:
    account = claim.account
    claim.status, claim.upheld_cents, claim.decision = status, upheld, decision
    claim.decided_date, claim.decided_by = account.today, by
    claim.save()
    record(account, f"{claim} is {claim.get_status_display().lower()}.", by)
    if claim.hold:
        claim.hold.withdrawn = status == _Status.WITHDRAWN
        rules = account.terms().disputes
        rule = rules.claim or rules.interest
        working = f"{dollars(upheld)} upheld of {dollars(claim.cents)} claimed"
        holds.close_hold(
            hold=claim.hold,
            bill=claim.bill,
            upheld=Priced(upheld, rule.clause if rule else "", working),
            lines=list(claim.lines.all()),
            name=str(claim),
            by=by,
        )


def on_account_closing(*, account: Account, **_: Any) -> None:
    if claim := next((claim for claim in account.claims.all() if claim.is_pending), None):
        raise Refusal(f"{claim} is not decided yet.")
