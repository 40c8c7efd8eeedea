"""Monthly charges: all that is owed for a run of periods, less all that was billed for them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import lru_cache

from django.db.models import F, Min, Q

from demarc.accounts.models import Account, Circuit, RateElement, Term
from demarc.accounts.services.circuits import priced_as
from demarc.billing.models import Bill, Kind, Line, LineCredit
from demarc.billing.services.lines import Draft, Share, as_draft, less_billed, shares
from demarc.billing.services.prices import switched_shares
from demarc.core.dates import DAY
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.tariffs.rules import pricing
from demarc.tariffs.rules.payment import Billing
from demarc.tariffs.rules.periods import Period, Piece, period_of, periods, pieces
from demarc.tariffs.rules.tariff import Rules
from demarc.usage.services.factors import Factors

_TITLES = {
    "month": "",
    "part": ", part of a period",
    "change": ", rate change",
    "unused": ", unused days",
}


def recurring_lines(account: Account, day: date, last: Bill | None) -> list[Draft]:
    since = _since(account, day, last)
    # When no past fact has changed, nothing billed can differ, so only what is new is worked out.
    quiet = last is not None and not account.recheck_date and not last.tariffs_have_changed(account)
    billed = _billed(account, since) if last and not quiet else {}
    owed = list(owed_lines(account, since, day, billed, only_new=quiet))
    owed += _already_credited(account, since, owed) if last and not quiet else []
    return _less_billed(account, since, owed, billed)


def still_to_bill(circuit: Circuit, end: date) -> list[Draft]:
    """The monthly lines that bills to come will carry for a circuit that ends on a day."""
    account = circuit.account
    since = period_of(min(end, account.next_bill_date - DAY), account.bill_day).start
    through = max(period_of(end, account.bill_day).end, account.next_bill_date)
    billed = _billed(account, since, circuit)
    owed = list(owed_lines(account, since, through, billed, only=circuit))
    return _less_billed(
        account, since, owed + _already_credited(account, since, owed, circuit), billed
    )


def _less_billed(
    account: Account, since: date, owed: list[Draft], billed: dict[str, int]
) -> list[Draft]:
    lines = [line for draft in owed for line in less_billed(draft, billed.pop(draft.key, None))]
    return lines + _reversals(account, since, {key: n for key, n in billed.items() if n})


def _since(account: Account, day: date, last: Bill | None) -> date:
    """The start of the earliest period that can differ from what was billed."""
    since = min(day - DAY, account.recheck_date or day)
    if last and last.tariffs_have_changed(account):
        rows = RateElement.objects.filter(circuit__account=account)
        own = rows.filter(billed_through=None).aggregate(day=Min("start_date"))["day"]
        moved_in = rows.aggregate(day=Min("billed_through"))["day"]
        since = min(since, own or day, moved_in or day)
    return period_of(since, account.bill_day).start


def _lines_since(account: Account, since: date) -> Q:
    # No period is billed before it starts, so earlier bills need not be read.
    return Q(bill__account=account, bill__date__gte=since, kind=Kind.RECURRING)


def _billed(account: Account, since: date, only: Circuit | None = None) -> dict[str, int]:
    billed: dict[str, int] = {}
    start = since.isoformat()
    rows = Line.objects.filter(_lines_since(account, since)).order_by()
    for key, cents in (rows.filter(circuit=only) if only else rows).values_list("key", "cents"):
        if key >= start:
            billed[key] = billed.get(key, 0) + cents
    return billed


def owed_lines(
    account: Account,
    since: date,
    day: date,
    billed: dict[str, int],
    *,
    only_new: bool = False,
    only: Circuit | None = None,
) -> Iterator[Draft]:
    """Every piece billable by `day`, or only on it. What was billed before Demarc joins `billed`."""
    spans, factors = list(periods(since, day, account.bill_day)), Factors(account)
    rule = account.terms(day).pay.billing
    whole = shares(account, day, switched=False, piu=None)
    earliest = day if only_new else date.min
    for circuit, row, spec in _elements(account, since, only):
        arrears = row.element in rule.elements_in_arrears or (
            account.government and rule.government_in_arrears
        )
        steady = not (arrears or row.end_date or spec.plans or spec.contract is None)
        for period in spans:
            start, stop = (
                max(period.start, row.start_date),
                min(row.end_date or date.max, period.end),
            )
            earlier = row.billed_through is not None and period.start <= row.billed_through
            if (stop == period.end) if earlier else (start >= stop):
                continue
            if steady and start == period.start < earliest:
                continue
            for share in (
                switched_shares(factors, circuit, spec, period.start, start)
                if row.switched
                else whole
            ):
                prefix = f"{period.start}:{row.pk}:{share.name}:"
                try:
                    found = _pieces(share, spec, period, start, stop, arrears)
                    before = (
                        _pieces(share, spec, period, start, period.end, arrears) if earlier else ()
                    )
                except Refusal as refusal:
                    raise Refusal(f"Circuit {row.circuit}: {refusal}") from refusal
                for piece in before:
                    if earliest <= piece.billable <= day:
                        billed[prefix + piece.tag] = billed.get(prefix + piece.tag, 0) + piece.cents
                for piece in found:
                    if earliest <= piece.billable <= day:
                        yield _draft(prefix, piece, row, share, rule)


def _draft(prefix: str, piece: Piece, row: RateElement, share: Share, rule: Billing) -> Draft:
    return Draft(
        "recurring",
        prefix + piece.tag,
        str(row) + _TITLES[piece.tag.partition(":")[0]],
        piece.cents,
        piece.clause or (piece.tag != "month" and rule.part_period_clause) or rule.clause,
        piece.working,
        share.tariff.jurisdiction,
        share.tariff.revision_id,
        row.circuit_id,
        row.element,
        piece.first,
        piece.last,
    )


def _elements(
    account: Account, since: date, only: Circuit | None
) -> Iterator[tuple[Circuit, RateElement, pricing.Element]]:
    rows: dict[int, list[RateElement]] = defaultdict(list)
    terms: dict[int, list[Term]] = defaultdict(list)
    own = Q(circuit=only) if only else Q(circuit__account=account)
    products = {}
    for stored in RateElement.objects.filter(own).annotate(product=F("circuit__product")):
        rows[stored.circuit_id].append(stored)
        products[stored.circuit_id] = stored.product
    for term in Term.objects.filter(own):
        terms[term.circuit_id].append(term)
    # Only a factor or a term plan needs more of a circuit than its product.
    needed = [pk for pk, found in rows.items() if pk in terms or any(row.switched for row in found)]
    circuits = (
        Circuit.objects.select_related("a_office", "z_office").in_bulk(needed) if needed else {}
    )
    plain = {code: Circuit(product=code) for code in set(products.values())}
    for pk, found in rows.items():
        circuit = circuits.get(pk) or plain[products[pk]]
        for row in found:
            if max(row.end_date or date.max, row.billed_through or date.min) >= since:
                yield circuit, row, priced_as(circuit, row, terms.get(pk, ()), found)


def _pieces(
    share: Share, spec: pricing.Element, period: Period, start: date, stop: date, arrears: bool
) -> tuple[Piece, ...]:
    return _cached_pieces(
        share.tariff.rules, share.part, share.note, spec, period, start, stop, arrears
    )


@lru_cache(maxsize=4096)
def _cached_pieces(
    rules: Rules,
    part: Fraction,
    note: str,
    spec: pricing.Element,
    period: Period,
    start: date,
    stop: date,
    arrears: bool,
) -> tuple[Piece, ...]:
    if start >= stop:
        return ()
    prices = pricing.prices(rules, spec, start, stop)
    if part != 1:
        prices = tuple(replace(p, amount=p.amount * part, working=p.working + note) for p in prices)
    return tuple(pieces(period, start, stop, prices, arrears=arrears))


def _already_credited(
    account: Account, since: date, owed: Sequence[Draft], only: Circuit | None = None
) -> list[Draft]:
    """Offsets that stop a correction from giving back what a credit already gave."""
    credits = LineCredit.objects.filter(
        account=account, line__kind=Kind.RECURRING, line__bill__date__gte=since
    )
    groups: dict[str, list[LineCredit]] = defaultdict(list)
    for credit in (credits.filter(line__circuit=only) if only else credits).select_related("line"):
        if credit.line.key >= since.isoformat():
            groups[":".join(credit.line.key.split(":")[:3]) + ":"].append(credit)
    offsets = []
    for prefix, given in groups.items():
        now = {draft.key: draft.cents for draft in owed if draft.key.startswith(prefix)}
        total = sum(credit.cents for credit in given)
        corrected = sum(
            min(credit.cents, max(0, credit.line.cents - now.get(credit.line.key, 0)))
            for credit in given
            if credit.named
        )
        if cents := max(total - sum(now.values()), corrected, 0):
            line = given[0].line
            offsets.append(
                as_draft(line)._replace(
                    key=f"{prefix}credited",
                    description=f"{line.description}: already credited",
                    cents=cents,
                    working=f"{dollars(total)} was credited before, and is not given twice",
                )
            )
    return offsets


def _reversals(account: Account, since: date, stale: dict[str, int]) -> list[Draft]:
    """Give back what was billed and turns out not to be owed."""
    if not stale:
        return []
    known = {
        line.key: as_draft(line)
        for line in Line.objects.filter(_lines_since(account, since)).order_by("-pk").iterator()
        if line.key in stale
    }
    clause = account.terms().pay.billing.clause
    lines = []
    for key, cents in stale.items():
        working = f"{dollars(cents)} was billed, and nothing is owed for these days"
        draft = known.get(key) or _moved_in(account, key, clause)
        description = f"{draft.description}, reversed"
        lines.append(draft._replace(description=description, cents=-cents, working=working))
    return lines


def _moved_in(account: Account, key: str, clause: str) -> Draft:
    start, pk, jurisdiction = key.split(":")[:3]
    row = RateElement.objects.get(pk=pk)
    period = period_of(date.fromisoformat(start), account.bill_day)
    return Draft(
        Kind.RECURRING,
        key,
        str(row),
        0,
        clause,
        "",
        "interstate" if jurisdiction == "voip" else jurisdiction,
        account.tariff.revision_id,
        row.circuit_id,
        row.element,
        max(period.start, row.start_date),
        period.end - DAY,
    )
