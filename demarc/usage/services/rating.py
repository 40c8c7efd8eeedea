"""From daily sums to priced minutes. Seconds are summed, then split, and only then rounded."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from django.db.models import Max, Min, Q, QuerySet, Sum

from demarc.accounts.models import Account, Office
from demarc.accounts.services.circuits import miles_between
from demarc.core.errors import Refusal
from demarc.core.money import half_up, number, percent
from demarc.tariffs.models import Tariff
from demarc.tariffs.rules import usage
from demarc.tariffs.rules.usage import Path, UnitPrice
from demarc.usage.models import Factor, Routing, Usage
from demarc.usage.services.factors import Factors, rules_for_splitting

KNOWN = ("intrastate", "interstate")
_KEYS = (
    *("office", "direction", "route", "traffic", "ip", "jurisdiction"),
    *("held", "piu", "pvu", "routing"),
)


class Group(NamedTuple):
    """Like calls over days on which no rate and no factor changes."""

    office: int
    direction: str
    route: str
    traffic: str
    ip: bool
    jurisdiction: str
    held: str
    piu: int | None
    pvu: Decimal | None
    routing: int | None
    first: date
    last: date
    calls: int
    millis: int


class Price(NamedTuple):
    tariff: Tariff
    unit: UnitPrice


@dataclass
class Bucket:
    """The time that is rounded as one. `share` is intrastate, interstate or voip."""

    office: Office
    direction: str
    route: str
    traffic: str
    share: str
    prices: tuple[Price, ...]
    first: date = date.max
    last: date = date.min
    millis: Fraction = Fraction(0)
    calls: Fraction = Fraction(0)
    notes: dict[str, None] = field(default_factory=dict)

    @property
    def minutes(self) -> int:
        return half_up(self.millis.numerator, self.millis.denominator * 60_000)

    @property
    def queries(self) -> int:
        return half_up(self.calls.numerator, self.calls.denominator)


class Rater:
    """Rates some of one account's usage: what one bill takes, or took.

    A measured share comes from `among`, where the rows are only a part of that.
    """

    def __init__(
        self, account: Account, rows: QuerySet[Usage], *, among: QuerySet[Usage] | None = None
    ) -> None:
        self.account, self.rows, self.factors = account, rows, Factors(account)
        self._among = rows if among is None else among
        self._routings: dict[tuple[int, int | None], Routing] = {}
        self._prices: dict[tuple[object, ...], tuple[Price, ...]] = {}

    @cached_property
    def offices(self) -> dict[int, Office]:
        return {office.pk: office for office in Office.objects.select_related("tandem")}

    def _change_dates(self) -> set[date]:
        days = self.factors.change_dates() | {self.account.companion_date or date.min}
        for tariff in filter(None, (self.account.tariff, self.account.companion)):
            days |= {since for versions in tariff.rules.sections.values() for since, _ in versions}
            for element in usage.ELEMENTS:
                days |= tariff.rules.change_dates(element)
        return days

    def groups(self) -> list[Group]:
        span = self.rows.aggregate(first=Min("day"), last=Max("day"))
        if span["first"] is None:
            return []
        cuts = sorted(day for day in self._change_dates() if span["first"] < day <= span["last"])
        found = []
        for since, until in zip([span["first"], *cuts], [*cuts, date.max], strict=True):
            rows = self.rows.filter(day__gte=since, day__lt=until).values_list(*_KEYS)
            sums = rows.annotate(a=Min("day"), z=Max("day"), n=Sum("calls"), ms=Sum("millis"))
            found += [
                Group._make((*row[:-2], *map(int, row[-2:]))) for row in sums.order_by(*_KEYS)
            ]
        return found

    def rows_of(self, group: Group) -> QuerySet[Usage]:
        like = {key: getattr(group, key) for key in _KEYS}
        return self.rows.filter(day__range=(group.first, group.last), **like)

    def obstacle(self, group: Group) -> str:
        """Why the group cannot be billed, if it cannot."""
        if group.route == "tandem" and self.offices[group.office].tandem is None:
            return Usage.Held.TANDEM
        piu, pvu = self.factors_of(group)
        if group.jurisdiction not in KNOWN and piu is None:
            return Usage.Held.FACTOR
        try:
            for share, part in _split(group, piu, pvu, Fraction(1)).items():
                capped = share == "intrastate" and group.jurisdiction not in KNOWN
                if part or capped:
                    self.prices(group, share)
        except Refusal:
            return Usage.Held.RATE
        return ""

    def factors_of(self, group: Group) -> tuple[int | None, Decimal]:
        """The PIU and the PVU: those that it was billed with, or else those that govern."""
        if group.pvu is not None:
            return group.piu, group.pvu
        office = self.offices[group.office]
        pvu = self.factors.pvu(group.direction, group.first, office=office, usage=True, ip=group.ip)
        piu = None if group.jurisdiction in KNOWN else self._piu(group, office)
        return piu, (Decimal(pvu.numerator * 100) / pvu.denominator).quantize(Decimal("0.0001"))

    def _piu(self, group: Group, office: Office) -> int | None:
        day, rules = group.first, self.account.terms(group.first).jurisdiction
        if group.traffic == "700" and rules.service_700:
            return self.factors.for_700(day, office, rules.service_700.percent)
        if report := self.factors.find(Factor.Kind.PIU, day, office=office, usage=True):
            return report.percent
        if (ordered := self.factors.ordered_piu(office, day)) is not None:
            return ordered
        if rules.measured and (group.direction == "terminating" or group.traffic == "toll_free"):
            share = measured_share(self._among.filter(office=office, direction="originating"))
            if share is None and group.direction == "terminating":
                return rules.measured.else_terminating_percent
            if share is None and office.lata:
                near = Usage.objects.filter(office__lata=office.lata, day__range=(day, group.last))
                share = measured_share(near.filter(direction="originating"))
            if share is not None:
                return share
        return self.factors.first_report(office=office)

    def routing_of(self, group: Group) -> Routing:
        """The routing that it was billed with, or else the office's own, which is not yet saved."""
        key, office = (group.office, group.routing), self.offices[group.office]
        if key not in self._routings and group.routing:
            self._routings[key] = Routing.objects.get(pk=group.routing)
        elif key not in self._routings:
            self._routings[key] = Routing(
                office_ours=office.ours,
                tandem_ours=bool(office.tandem and office.tandem.ours),
                miles=miles_between(office, office.tandem),
                billing_percent=office.billing_percent,
                single_bill=office.single_bill,
            )
        return self._routings[key]

    def mark_billed(self, groups: list[Group], day: date) -> None:
        """Keep with the calls what they were rated by."""
        factors = [self.factors_of(group) for group in groups]
        for group, (piu, pvu) in zip(groups, factors, strict=True):
            routing = self.routing_of(group)
            if routing.pk is None:
                routing.save()
            rows = self.rows_of(group._replace(held=""))
            rows.update(billed_date=day, piu=piu, pvu=pvu, routing=routing)

    def prices(self, group: Group, share: str) -> tuple[Price, ...]:
        """Empty where no tariff here prices the share."""
        key = (*group[:4], group.routing, group.first, share)
        if key not in self._prices:
            self._prices[key] = self._look_up(group, share)
        return self._prices[key]

    def _look_up(self, group: Group, share: str) -> tuple[Price, ...]:
        day, routing = group.first, self.routing_of(group)
        tariffs = {
            t.jurisdiction: t for t in (self.account.companion_on(day), self.account.tariff) if t
        }
        path = Path(
            direction=group.direction,
            tandem_routed=group.route == "tandem",
            traffic=group.traffic,
            office_ours=routing.office_ours,
            tandem_ours=routing.tandem_ours,
            miles=routing.miles,
            billing_percent=routing.billing_percent,
            single_bill=routing.single_bill,
        )

        def under(jurisdiction: str) -> tuple[Price, ...]:
            tariff = tariffs.get(jurisdiction)
            units = usage.unit_prices(tariff.rules.on(day), path) if tariff else ()
            return tuple(Price(tariff, unit) for unit in units if tariff)

        found = under("intrastate" if share == "intrastate" else "interstate")
        rule = rules_for_splitting(self.account, day).voip
        if share == "voip" and found and rule and rule.lower_rate and (own := under("intrastate")):
            return min(found, own, key=lambda prices: sum(price.unit.amount for price in prices))
        return found

    def buckets(self, groups: list[Group]) -> Iterator[Bucket]:
        by_piu, cap_note = self.share_split_by_piu(groups)
        found: dict[tuple[object, ...], Bucket] = {}
        for group in groups:
            piu, pvu = self.factors_of(group)
            capped = group.direction == "terminating" and group.jurisdiction not in KNOWN
            for share, part in _split(group, piu, pvu, by_piu if capped else Fraction(1)).items():
                if not part:
                    continue
                office, prices = self.offices[group.office], self.prices(group, share)
                key = (office.clli, *group[1:4], share, prices)
                bucket = found.setdefault(key, Bucket(office, *group[1:4], share, prices))
                bucket.first, bucket.last = (
                    min(bucket.first, group.first),
                    max(bucket.last, group.last),
                )
                bucket.millis += group.millis * part
                bucket.calls += group.calls * part
                notes = [
                    f"unknown minutes split by PIU {piu}" * (group.jurisdiction not in KNOWN),
                    cap_note * capped,
                    _pvu_note(group, pvu) * bool(pvu and share != "interstate"),
                ]
                bucket.notes |= dict.fromkeys(filter(None, notes))
        yield from (
            found[key] for key in sorted(found, key=lambda key: (key[:5], found[key].first))
        )

    def share_split_by_piu(self, groups: list[Group]) -> tuple[Fraction, str]:
        """Of unknown terminating time, the share within the tariff's cap. The rest is intrastate."""
        times: dict[bool, int] = defaultdict(int)
        for group in groups:
            if group.direction == "terminating":
                times[group.jurisdiction in KNOWN] += group.millis
        rule = (
            rules_for_splitting(self.account, max(g.last for g in groups)).unknown_cap
            if groups
            else None
        )
        if not rule or times[False] * 100 <= rule.percent * (times[True] + times[False]):
            return Fraction(1), ""
        unknown = Fraction(times[False], times[True] + times[False])
        note = f"{percent(round(unknown, 4))} unknown, so what is over {rule.percent}% is intrastate ({rule.clause})"
        return Fraction(rule.percent, 100) / unknown, note


def _split(group: Group, piu: int | None, pvu: Decimal, by_piu: Fraction) -> dict[str, Fraction]:
    if group.jurisdiction in KNOWN:
        interstate = Fraction(group.jurisdiction == "interstate")
    else:
        interstate = by_piu * (piu or 0) / 100
    voip = (1 - interstate) * Fraction(pvu) / 100
    return {"intrastate": 1 - interstate - voip, "interstate": interstate, "voip": voip}


def _pvu_note(group: Group, pvu: Decimal) -> str:
    if group.ip and pvu == 100:
        return "all calls of the company's own IP end users"
    return f"PVU {number(pvu)}%"


def measured_share(rows: QuerySet[Usage]) -> int | None:
    """The interstate percentage of the time whose jurisdiction is known."""
    sums = rows.aggregate(
        known=Sum("millis", filter=Q(jurisdiction__in=KNOWN), default=0),
        interstate=Sum("millis", filter=Q(jurisdiction="interstate"), default=0),
    )
    return half_up(100 * int(sums["interstate"]), int(sums["known"])) if sums["known"] else None
