"""What one circuit's outages earn, worked out over all of them together.

Taking them together, in time order, is what makes the result the same in whatever order they were
entered, and lets overlapping reports count once.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from demarc.core.money import dollars, number, price, to_cents
from demarc.core.words import count
from demarc.tariffs.rules.credits import Diverted, Guarantee, Outages, Units
from demarc.tariffs.rules.products import Product

Span = tuple[datetime, datetime]
_THIRTY_DAYS = timedelta(days=30)


@dataclass(frozen=True)
class Report:
    """One outage as reported, less the stretches that do not count."""

    id: int
    start: datetime
    end: datetime
    pauses: tuple[Span, ...] = ()
    leg: str = ""
    surrendered: bool = False
    diverted: bool = False
    # The circuit's protection option at the time.
    option: str = ""


@dataclass(frozen=True)
class Facts:
    """What held for the circuit on the day that an outage began."""

    rules: Outages
    period: date
    legacy: bool
    # Monthly prices by (element, leg).
    prices: dict[tuple[str, str], Fraction]
    # For service by the day or hour: its unit, its price, and all that the use cost.
    booked: tuple[str, Fraction, Fraction] | None = None
    booking: int | None = None
    tandem_rate: Callable[[int | None], Fraction] = lambda miles: Fraction(0)
    has_tandem_trunks: bool = False

    def monthly(self, leg: str = "", element: str = "") -> Fraction:
        chosen = (p for (e, at), p in self.prices.items() if leg in ("", at) and element in ("", e))
        return sum(chosen, Fraction(0))


@dataclass
class Credit:
    """One interruption, which may have been reported more than once. The first report earns it."""

    reports: list[Report]
    spans: list[Span]
    amount: Fraction = Fraction(0)
    clause: str = ""
    steps: list[str] = field(default_factory=list)
    cents: int = 0
    guarantees: set[str] = field(default_factory=set)

    @property
    def first(self) -> Report:
        return self.reports[0]

    @property
    def seconds(self) -> Decimal:
        return _length(self.spans)

    @property
    def working(self) -> str:
        return f"{duration(self.seconds)} down: {'; '.join(self.steps)}"


def duration(seconds: Decimal) -> str:
    rest = seconds % 60
    hours, minutes = divmod(int(seconds) // 60, 60)
    parts = [
        f"{hours} h" * bool(hours),
        f"{minutes} min" * bool(minutes),
        f"{number(rest)} s" * bool(rest),
    ]
    return " ".join(filter(None, parts)) or "0 min"


def _length(spans: Iterable[Span]) -> Decimal:
    total = sum((end - start for start, end in spans), timedelta())
    return Decimal(total // timedelta(milliseconds=1)) / 1000


def _without(spans: Iterable[Span], gaps: Iterable[Span]) -> list[Span]:
    left = list(spans)
    for since, until in gaps:
        pieces = ((start, min(end, since)) for start, end in left)
        after = ((max(start, until), end) for start, end in left)
        left = sorted(span for span in (*pieces, *after) if span[0] < span[1])
    return left


def interruptions(reports: Sequence[Report], join_within: Callable[[Report], int]) -> list[Credit]:
    """Merge reports that overlap. Time when the whole circuit was down is not also a leg's."""
    merged: list[Credit] = []
    ordered = sorted(reports, key=lambda r: (r.leg, r.surrendered, r.start, r.end, r.id))
    for (leg, _), run in groupby(ordered, lambda r: (r.leg, r.surrendered)):
        taken = [
            span for credit in merged if credit.first.leg in ("", leg) for span in credit.spans
        ]
        groups: list[list[Report]] = []
        for report in run:
            reach = timedelta(seconds=join_within(report))
            if groups and report.start - reach <= max(r.end for r in groups[-1]):
                groups[-1].append(report)
            else:
                groups.append([report])
        for group in groups:
            gaps = [*taken, *(pause for report in group for pause in report.pauses)]
            merged.append(
                Credit(group, _without([(group[0].start, max(r.end for r in group))], gaps))
            )
    return sorted(merged, key=lambda credit: (credit.first.start, credit.first.leg))


def work_out(
    reports: Sequence[Report],
    product: Product,
    facts_of: Callable[[Report], Facts],
    under_floor: Callable[[Credit], str] = lambda credit: "",
) -> list[Credit]:
    """`under_floor` says why an amount, with the others of its cause, is too small to give."""

    def schedule(report: Report) -> Units | None:
        facts = facts_of(report)
        if report.surrendered:
            return facts.rules.surrendered
        return next(
            (u for u in facts.rules.units if u.fits(product, report.option, facts.legacy)), None
        )

    done: list[Credit] = []
    for credit in interruptions(reports, lambda r: getattr(schedule(r), "join_within_seconds", 0)):
        facts, units = facts_of(credit.first), schedule(credit.first)
        fitting = (
            g for g in facts.rules.guarantees if g.fits(product, credit.first.option, facts.legacy)
        )
        guarantees = [] if credit.first.surrendered else [g for g in fitting if _offers(g, product)]
        _earn(credit, facts, units, guarantees, product, done, facts_of)
        if credit.first.diverted and facts.rules.diverted and "direct" in product.names:
            _divert(credit, facts, facts.rules.diverted, units, product)
        credit.cents = to_cents(credit.amount)
        if credit.cents and (why := under_floor(credit)):
            credit.cents = 0
            credit.steps.append(why)
        _cap(credit, facts, done, facts_of, any(g.once == "in_30_days" for g in guarantees))
        done.append(credit)
    return done


def _offers(guarantee: Guarantee, product: Product) -> bool:
    return any(
        s.percent is not None or product.pick(s.amounts) is not None for s in guarantee.steps
    )


def _earn(
    credit: Credit,
    facts: Facts,
    units: Units | None,
    guarantees: Sequence[Guarantee],
    product: Product,
    done: Sequence[Credit],
    facts_of: Callable[[Report], Facts],
) -> None:
    seconds: Decimal | None = credit.seconds
    for rule in guarantees:
        had = (other for other in (*done, credit) if rule.name in other.guarantees)
        used_up = any(_counts_as_once(rule, other.first, credit.first, facts_of) for other in had)
        before = _recent_seconds(credit, done, rule.within_hours)
        reached = [step for step in rule.steps if step.is_reached(before + credit.seconds)]
        if not reached:
            continue
        step = reached[-1]
        if rule.units == "added_to_threshold" and seconds is not None:
            seconds = min(
                seconds, max(Decimal(0), (step.over_seconds or step.from_seconds) - before)
            )
        if used_up:
            continue
        if step.percent is None:
            amount, text = Fraction(product.pick(step.amounts) or 0), ""
        else:
            base = (
                facts.booked[1]
                if facts.booked
                else facts.monthly(credit.first.leg, rule.of_element)
            )
            amount, text = base * step.percent / 100, f", {step.percent}% of {price(base)}"
        credit.amount, credit.clause = credit.amount + amount, rule.clause
        credit.guarantees.add(rule.name)
        credit.steps.append(f"{price(amount)} under the {rule.name}{text}")
        if rule.units == "replaced":
            seconds = None

    if seconds is not None:
        _add_units(credit, facts, units, seconds)


def _counts_as_once(
    rule: Guarantee, earlier: Report, now: Report, facts_of: Callable[[Report], Facts]
) -> bool:
    if rule.once == "a_period":
        return facts_of(earlier).period == facts_of(now).period
    if rule.once == "in_30_days":
        return now.start - earlier.start < _THIRTY_DAYS
    return now.start - earlier.end < timedelta(hours=rule.within_hours)


def _recent_seconds(credit: Credit, done: Sequence[Credit], hours: int) -> Decimal:
    """The time lost to earlier outages in the hours that end when this one does."""
    if not hours or not credit.spans:
        return Decimal(0)
    since = credit.spans[-1][1] - timedelta(hours=hours)
    spans = (span for other in done if other.first.leg == credit.first.leg for span in other.spans)
    return _length((max(start, since), end) for start, end in spans if end > since)


def _add_units(credit: Credit, facts: Facts, rule: Units | None, seconds: Decimal) -> None:
    if rule is None:
        credit.steps.append("the tariff gives this service no credit by time")
        return
    credit.clause = credit.clause or rule.clause
    base, divisor = facts.monthly(credit.first.leg), rule.divisor
    if facts.booked:
        unit, base, _ = facts.booked
        divisor = (rule.daily_divisor if unit == "day" else rule.hourly_divisor) or 0
    units = rule.count(seconds)
    if not base or not divisor:
        credit.steps.append(
            "it has no charge that the tariff credits; measured usage earns nothing"
        )
    elif not units:
        credit.steps.append("too short to earn a unit")
    else:
        credit.amount += base * units / divisor
        each = duration(Decimal(rule.unit_seconds))
        credit.steps.append(f"{count(units, 'unit')} of {each} × {price(base)} ÷ {divisor}")


def diverted_minutes(rule: Diverted, *, seconds: Decimal, units: int, trunks: int) -> Decimal:
    if rule.kind == "greater":
        return rule.minutes_a_unit * units * trunks
    days, rest = divmod(seconds / 60, 1440)
    return (days * rule.most_minutes_a_day + min(rest, Decimal(rule.most_minutes_a_day))) * trunks


def _divert(
    credit: Credit, facts: Facts, rule: Diverted, units: Units | None, product: Product
) -> None:
    if credit.seconds <= rule.over_seconds or (
        rule.needs_tandem_trunks and not facts.has_tandem_trunks
    ):
        return
    counted = units.count(credit.seconds) if units else 0
    minutes = diverted_minutes(rule, seconds=credit.seconds, units=counted, trunks=product.channels)
    rate = facts.tandem_rate(rule.miles)
    amount, text = Fraction(minutes) * rate, f"{number(minutes)} diverted minutes × {price(rate)}"
    if rule.kind == "added":
        credit.amount += amount
        credit.steps.append(f"and {text}")
    elif amount > credit.amount:
        credit.amount, credit.clause = amount, rule.clause
        credit.steps.append(f"{text}, which is greater")


def _cap(
    credit: Credit,
    facts: Facts,
    done: Sequence[Credit],
    facts_of: Callable[[Report], Facts],
    rolling: bool,
) -> None:
    start, leg = credit.first.start, credit.first.leg
    done = [other for other in done if facts_of(other.first).booking == facts.booking]
    windows = {"this period": [c for c in done if facts_of(c.first).period == facts.period]}
    if rolling:
        windows["30 days"] = [c for c in done if start - c.first.start < _THIRTY_DAYS]
    for name, others in windows.items():
        for part in sorted({"", leg}):
            whole = to_cents(facts.booked[2] if facts.booked else facts.monthly(part))
            room = max(0, whole - sum(c.cents for c in others if part in ("", c.first.leg)))
            if credit.cents > room:
                credit.cents = room
                credit.steps.append(
                    f"held to {dollars(room)}, as credits in {name} cannot exceed {dollars(whole)}"
                )
