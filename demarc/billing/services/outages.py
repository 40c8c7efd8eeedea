"""What outages have earned, and the part of that which no bill has yet given."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from functools import cache

from django.db.models import Q, QuerySet

from demarc.accounts.models import Account, Circuit
from demarc.billing.models import Bill, Kind, Line, Outage
from demarc.billing.services.lines import Draft, as_draft, less_billed
from demarc.billing.services.prices import billed_on
from demarc.core import clock
from demarc.core.dates import add_months
from demarc.core.db import total
from demarc.core.errors import Refusal
from demarc.core.money import dollars, to_cents
from demarc.tariffs.rules import outages, usage
from demarc.tariffs.rules.outages import Credit, Facts, Report
from demarc.tariffs.rules.periods import period_of

_EARNING = (Outage.Fault.COMPANY, Outage.Fault.SURRENDERED)


def _day(circuit: Circuit, report: Report | Outage) -> date:
    start = report.start if isinstance(report, Report) else report.start_at
    return clock.local(start, circuit.account.tariff.time_zone).date()


def why_nothing(outage: Outage, circuit: Circuit) -> str:
    """Why an outage is left out of a circuit's reckoning altogether, if it is."""
    day = _day(circuit, outage)
    rules = circuit.account.terms(day).outages
    if outage.withdrawn or outage.end_at is None:
        return "It was withdrawn." if outage.withdrawn else "It is not repaired yet."
    if outage.fault not in _EARNING:
        cited = f" (clause {rules.exclusions.clause})" if rules and rules.exclusions else ""
        return f"{outage.get_fault_display()}{cited}."
    if not circuit.start_date <= day < (circuit.end_date or date.max):
        return "The circuit was not in service."
    return "" if rules else f"Tariff {circuit.account.tariff} gives no outage credits."


def _facts(circuit: Circuit) -> Callable[[Report], Facts]:
    account = circuit.account

    @cache
    def facts(report: Report) -> Facts:
        day = _day(circuit, report)
        terms, period = account.terms(day), period_of(day, account.bill_day).start
        rules = terms.require(terms.outages, "outages")
        prices: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
        for billed in billed_on(circuit, day):
            prices[billed.row.element, billed.row.leg] += billed.amount
        booking = None
        if "daily-rated" in circuit.kind.names:
            booking = circuit.bookings.filter(
                start_at__lte=report.start, end_at__gt=report.start
            ).first()

        def tandem_rate(miles: int | None) -> Fraction:
            path = usage.Path(
                "originating", True, "fgd", miles=circuit.miles if miles is None else miles
            )
            units = [u for u in usage.unit_prices(terms, path) if u.element.startswith("tandem")]
            if not units:
                raise Refusal(
                    f"Tariff {account.tariff} has no tandem rates to credit diverted traffic by."
                )
            return sum((unit.amount for unit in units), Fraction(0))

        trunks = [p.code for p in terms.rules.products.values() if "tandem-trunk" in p.names]
        return Facts(
            rules=rules,
            period=period,
            legacy=circuit.installed_date < (rules.legacy_before or date.min),
            prices=prices,
            booked=(booking.per, Fraction(booking.price), Fraction(booking.cents, 100))
            if booking
            else None,
            booking=booking.pk if booking else None,
            tandem_rate=tandem_rate,
            has_tandem_trunks=report.diverted
            and account.circuits.in_service(day).filter(product__in=trunks).exists(),
        )

    return facts


class Reckoning:
    """One account's outage credits. The floor joins its circuits, so they are worked out together."""

    def __init__(self, account: Account, circuits: QuerySet[Circuit]) -> None:
        self.account = account
        self.outages: dict[int, Outage] = {}
        # Circuits that share a cause with those asked for count towards its floor.
        own = Outage.objects.filter(circuits__in=circuits)
        same_cause = Q(outages__in=own) | Q(
            outages__ticket__in=own.exclude(ticket="").values("ticket")
        )
        sharing = account.circuits.filter(same_cause).distinct()
        rows = sharing.prefetch_related("outages__pauses", "elements", "terms")
        inputs = {circuit: (self._reports(circuit), _facts(circuit)) for circuit in rows}
        self._worth: dict[int | str, Fraction] = defaultdict(Fraction)
        for circuit, (reports, facts) in inputs.items():
            for credit in outages.work_out(reports, circuit.kind, facts):
                self._worth[self._cause(credit)] += credit.amount
        self.credits = {
            circuit: outages.work_out(reports, circuit.kind, facts, self._floor(facts))
            for circuit, (reports, facts) in inputs.items()
        }

    def _cause(self, credit: Credit) -> int | str:
        """Outages under one ticket have one cause, though each was repaired in its own time."""
        return self.outages[credit.first.id].ticket or credit.first.id

    def _reports(self, circuit: Circuit) -> list[Report]:
        reports, zone = [], self.account.tariff.time_zone
        # No credit runs past the end of service: those days are not charged.
        ended = clock.at(circuit.end_date, 0, zone=zone) if circuit.end_date else None
        for outage in circuit.outages.all():
            if outage.end_at and not why_nothing(outage, circuit):
                self.outages[outage.pk] = outage
                pauses = tuple((pause.start_at, pause.end_at) for pause in outage.pauses.all())
                lent = outage.fault == Outage.Fault.SURRENDERED
                reports.append(
                    Report(
                        outage.pk,
                        outage.start_at,
                        min(outage.end_at, ended or outage.end_at),
                        pauses,
                        outage.leg,
                        lent,
                        outage.diverted,
                        outage.options.get(str(circuit.pk), ""),
                    )
                )
        return reports

    def _floor(self, facts: Callable[[Report], Facts]) -> Callable[[Credit], str]:
        def under(credit: Credit) -> str:
            floor = facts(credit.first).rules.floor
            if floor is None or self._worth[self._cause(credit)] >= floor.amount:
                return ""
            return f"nothing is given for a cause worth under {dollars(to_cents(floor.amount))} ({floor.clause})"

        return under

    def explain(self, outage: Outage, circuit: Circuit) -> tuple[int, str, str]:
        """What the outage earns on the circuit, with the clause and the working or the reason."""
        for credit in self.credits.get(circuit, ()):
            if credit.first.id == outage.pk:
                return credit.cents, credit.clause, credit.working
            if outage.pk in [report.id for report in credit.reports]:
                return 0, "", f"It overlaps {self.outages[credit.first.id]}, and is counted there."
        return 0, "", why_nothing(outage, circuit)

    def lines(self, day: date) -> Iterator[Draft]:
        """Each credit for an outage that was over by a bill date."""
        tariff = self.account.tariff
        for circuit, credits in self.credits.items():
            for credit in credits:
                last = clock.local(
                    max(report.end for report in credit.reports), tariff.time_zone
                ).date()
                if last <= day:
                    yield Draft(
                        Kind.OUTAGE_CREDIT,
                        _key(circuit, credit.first.id),
                        f"{self.outages[credit.first.id]} on {circuit}",
                        -credit.cents,
                        credit.clause,
                        credit.working,
                        tariff.jurisdiction,
                        tariff.revision_id,
                        circuit.pk,
                        "",
                        _day(circuit, credit.first),
                        last,
                    )


def already_billed(outage: Outage, circuit: Circuit) -> int:
    """The net of what issued bills have given for an outage; negative for a credit."""
    return total(Line.objects.filter(circuit=circuit, key=_key(circuit, outage.pk)))


def _key(circuit: Circuit, outage_pk: int) -> str:
    return f"outage:{circuit.pk}:{outage_pk}"


def credit_lines(account: Account, day: date, last: Bill | None) -> list[Draft]:
    revised = last is None or last.tariffs_have_changed(account)
    since = date(1984, 1, 1) if revised else min(account.recheck_date or day, add_months(day, -1))
    start = clock.at(since, 0, zone=account.tariff.time_zone)
    ended = Outage.circuits.through.objects.filter(
        circuit__account=account, outage__end_at__gte=start
    )
    touched = set(ended.values_list("circuit", flat=True))
    if not touched and not account.recheck_date:
        return []
    given = Line.objects.filter(bill__account=account, kind=Kind.OUTAGE_CREDIT)
    touched |= set(given.filter(bill__date__gte=since).values_list("circuit", flat=True))
    owed = {
        line.key: line
        for line in Reckoning(account, account.circuits.filter(pk__in=touched)).lines(day)
        if line.circuit_id in touched
    }
    billed: Counter[str] = Counter()
    for line in given.filter(circuit__in=touched):
        billed[line.key] += line.cents
        owed.setdefault(
            line.key, as_draft(line)._replace(cents=0, working="it no longer earns a credit")
        )
    return [
        line
        for key, draft in owed.items()
        for line in less_billed(draft, billed.get(key))
        if line.cents
    ]
