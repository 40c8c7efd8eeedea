"""Usage on a bill: new calls, corrections to calls already billed, and the calls behind a line."""

import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import IO, Any

import polars as pl
from django.db.models import Max, Min, Sum

from demarc.accounts.models import Account, Office
from demarc.billing.models import Kind, Line, LineCredit
from demarc.billing.services.lines import Draft, as_draft, less_billed, sum_of
from demarc.core import clock, words
from demarc.core.dates import DAY
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.tariffs.models import Tariff
from demarc.usage.calls import listing, sums
from demarc.usage.models import CallFile, Usage
from demarc.usage.services import suspense, tally
from demarc.usage.services.rating import Bucket, Group, Rater

_TRAFFIC = {"fgd": "", "fga": " FGA", "fgb": " FGB", "toll_free": " toll-free", "700": " 700"}


@dataclass
class NewUsage:
    rater: Rater
    groups: list[Group]
    lines: list[Draft] = field(default_factory=list)
    minutes: Counter[str] = field(default_factory=Counter)

    # Whether what is marked as held differs from what could not be rated.
    stale: bool = False

    def mark_billed(self, day: date) -> None:
        if self.stale:
            suspense.review_and_recount(self.rater.account)
        self.rater.mark_billed(self.groups, day)


def new_usage(account: Account, day: date) -> NewUsage:
    """All unbilled calls through the day before the bill date that can be rated."""
    rows = Usage.objects.filter(account=account, billed_date=None, day__lt=day)
    # An import may commit while the bill is being made; its calls wait for the next one.
    newest = rows.aggregate(pk=Max("pk"))["pk"]
    rater = Rater(account, rows.filter(pk__lte=newest) if newest else rows)
    groups = rater.groups() if newest else []
    usage = NewUsage(rater, [group for group in groups if not rater.obstacle(group)])
    for bucket in rater.buckets(usage.groups):
        usage.minutes[bucket.share] += bucket.minutes
        usage.lines += _lines(account, day, bucket)
    if held := sum(g.calls for g in groups) - sum(g.calls for g in usage.groups):
        warn(f"{words.count(held, 'call')} in suspense will wait for a later bill.")
    usage.stale = usage.groups != [group for group in groups if not group.held]
    return usage


def _lines(account: Account, bill_date: date, bucket: Bucket) -> Iterator[Draft]:
    office = bucket.office
    share = "VoIP" if bucket.share == "voip" else bucket.share
    what = f"{bucket.direction} {bucket.route}{_TRAFFIC[bucket.traffic]}, {share}"
    stem = [
        bill_date,
        office.pk,
        bucket.direction,
        bucket.route,
        bucket.traffic,
        bucket.share,
        bucket.first,
    ]
    notes = "".join(f"; {note}" for note in bucket.notes)

    def line(
        element: str, text: str, cents: int, clause: str, working: str, tariff: Tariff
    ) -> Draft:
        return Draft(
            Kind.USAGE,
            ":".join(map(str, ["usage", *stem, element])),
            f"{office.clli} {office.name}: {text}, {what}",
            cents,
            clause,
            working + notes,
            tariff.jurisdiction,
            tariff.revision_id,
            None,
            element,
            bucket.first,
            bucket.last,
        )

    charged = [price for price in bucket.prices if price.unit.amount] or bucket.prices[:1]
    for tariff, unit in charged:
        priced = unit.times(bucket.queries if unit.per_call else bucket.minutes)
        yield line(
            unit.element,
            words.label(unit.element),
            priced.cents,
            priced.clause,
            priced.working,
            tariff,
        )
    if not charged:
        working = f"{words.count(bucket.minutes, 'minute')}, which no tariff on this account prices"
        yield line("", "Not billed here", 0, "", working, account.tariff)


def owed_for(account: Account, bill_date: date) -> list[Draft]:
    """The calls that an earlier bill took, as they would be rated now."""
    rater = Rater(account, account.usage.filter(billed_date=bill_date))
    return [
        line
        for bucket in rater.buckets(rater.groups())
        for line in _lines(account, bill_date, bucket)
    ]


def corrections(account: Account, since: date) -> list[Draft]:
    """The differences on each bill from a date, after a back-out or a back-dated rate."""
    billed = Line.objects.filter(bill__account=account, bill__date__gte=since, kind=Kind.USAGE)
    totals: Counter[str] = Counter()
    known: dict[str, Draft] = {}
    for line in (line for line in billed if line.key >= f"usage:{since}"):
        totals[line.key] += line.cents
        known.setdefault(line.key, as_draft(line))
    credits = LineCredit.objects.filter(account=account, line__in=billed).values_list("line__key")
    credited = dict(credits.annotate(Sum("cents"))) if known else {}
    owed = {
        key: draft._replace(cents=0, working="these calls are no longer owed here")
        for key, draft in known.items()
    }
    for bill_date in sorted({key.split(":")[1] for key in known}):
        owed |= {draft.key: draft for draft in owed_for(account, date.fromisoformat(bill_date))}
    found: list[Draft] = []
    for key, draft in owed.items():
        # What a credit already gave back is not given again.
        if draft.cents < totals[key] and (given := credited.get(key, 0)):
            working = f"{draft.working}, + {dollars(given)} already credited"
            draft = draft._replace(cents=min(totals[key], draft.cents + given), working=working)
        found += (line for line in less_billed(draft, totals.get(key)) if line.cents)
    return [line._replace(description=f"{line.description}, corrected") for line in found]


def on_backed_out(*, account: Account, since: date, **_: Any) -> None:
    """Say what the next bill will give back."""
    try:
        lines = corrections(account, since)
    except Refusal as refusal:
        warn(f"The credit on {account} cannot be worked out yet. {refusal}")
    else:
        working = f"{words.count(len(lines), 'usage line')} corrected"
        announce(Effect(f"On the next bill of {account}", sum_of(lines), "", working))


def calls_csv(line: Line) -> tuple[str, IO[bytes]]:
    """The calls behind a usage line. Unknown ones are listed whole; the line bears their share."""
    if line.kind != Kind.USAGE:
        raise Refusal("That line is not for usage.")
    account = line.bill.account
    _, billed, office_pk, direction, route, traffic, share, *_ = line.key.split(":")
    office, zone = Office.objects.get(pk=office_pk), account.tariff.time_zone
    rows = account.usage.filter(
        billed_date=billed, office=office, direction=direction, route=route, traffic=traffic
    ).filter(day__range=(line.first_date, line.last_date))
    rows = rows.exclude(jurisdiction="intrastate" if share == "interstate" else "interstate")
    if share == "intrastate":
        rows = rows.exclude(pvu=100)
    output = tempfile.TemporaryFile()  # noqa: SIM115
    span = rows.aggregate(first=Min("day"), last=Max("day"))
    if span["first"] is None:
        raise Refusal("The calls behind this line have been backed out.")
    parts = tally.parts_between(
        clock.at(span["first"], 0, zone=zone), clock.at(span["last"] + DAY, 0, zone=zone)
    )
    for part in parts.filter(file__in=rows.values("file")):
        near = (part.start_at.date() - DAY, part.start_at.date() + DAY)
        wanted = rows.filter(file=part.file_id, day__range=near).values_list(
            "cic", "day", "jurisdiction", "ip"
        )
        if not wanted:
            continue
        calls = tally.read_part(part).filter(
            pl.col("traffic") == traffic,
            clli=wanted.values_list("clli", flat=True)[0],
            originating=direction == "originating",
            tandem=route == "tandem",
        )
        calls = calls.with_columns(
            sums.jurisdictions(calls, dict.fromkeys(calls["clli"].unique(), office.state))
        )
        chosen = pl.any_horizontal(
            (pl.col("cic") == int(cic))
            & (pl.col("jurisdiction") == jurisdiction)
            & (pl.col("ip") == ip)
            & pl.col("start").is_between(
                sums.midnight(day, zone), sums.midnight(day + DAY, zone), "left"
            )
            for cic, day, jurisdiction, ip in wanted
        )
        first = not output.tell()
        output.write(
            listing.for_reading(calls.filter(chosen), zone).write_csv(include_header=first).encode()
        )
    output.seek(0)
    gone = tally.parts_between(
        clock.at(line.first_date or span["first"], 0, zone=zone),
        clock.at((line.last_date or span["last"]) + DAY, 0, zone=zone),
        status=CallFile.Status.BACKED_OUT,
    )
    return f"calls-{line.bill}-{line.pk}{'-less-backed-out-files' * gone.exists()}.csv", output
