"""Importing a call file. Its sums and counts are stored in one transaction, or not at all."""

import secrets
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

import polars as pl
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from demarc.accounts.models import Account, User
from demarc.core import clock, effects, words
from demarc.core.dates import DAY, add_months
from demarc.core.db import next_number
from demarc.usage.calls import layouts, listing, pipeline, repeats
from demarc.usage.calls.sorting import Batch
from demarc.usage.models import CallFile, Part, Source
from demarc.usage.services import areas, suspense, tally

Progress = Callable[[float], None]
_FIRST_PASS = 0.6


class _Overtaken(Exception):
    """Another import stored, or backed out, calls of the same days meanwhile."""


@dataclass
class _Prepared:
    compared_with: set[int]
    parts: list[Part] = field(default_factory=list)
    rows: pl.DataFrame | None = None
    repeats: int = 0
    bad_rows: str = ""

    def discard(self) -> None:
        for path in (self.bad_rows, *(part.path for part in self.parts)):
            if path:
                default_storage.delete(path)


def import_calls(
    *,
    file: IO[bytes],
    name: str,
    source: Source | None = None,
    by: User | None = None,
    dry_run: bool = False,
    progress: Progress = lambda done: None,
) -> CallFile:
    """Import a file now. With no source it is our own CSV, in the company's time zone."""
    record = CallFile(name=name[-200:], source=source, by=by)
    load(record, file, progress, dry_run=dry_run)
    return record


def load(record: CallFile, file: IO[bytes], progress: Progress, *, dry_run: bool = False) -> None:
    source = record.source or Source(time_zone=settings.TIME_ZONE)
    with tempfile.TemporaryDirectory(prefix="demarc-calls-") as folder:
        spill = pipeline.Spill(Path(folder))
        spill.read(
            file,
            kind=source.format,
            layout=layouts.read(source.layout, source.format),
            zone=source.time_zone,
            places=areas.places(),
            progress=lambda done: progress(done * _FIRST_PASS),
        )
        while True:
            prepared, kept = _prepare(spill, progress), False
            try:
                with suppress(_Overtaken):
                    with effects.rolled_back() if dry_run else transaction.atomic():
                        stored = _commit(record, spill, prepared)
                    kept = stored and not dry_run
                    return
            finally:
                if not kept:
                    prepared.discard()


def _stored_parts(spill: pipeline.Spill) -> list[Part]:
    if not spill.batches:
        return []
    return list(tally.parts_between(spill.batches[0].start_at, spill.batches[-1].end_at))


def _repeated(
    spill: pipeline.Spill, batch: Batch, calls: pl.DataFrame, earlier: list[Part]
) -> pl.Series:
    seen = (
        tally.read_part(part, repeats.IDENTITY)
        for part in earlier
        if part.start_at < batch.end_at and batch.start_at < part.end_at
    )
    lines = repeats.repeated_lines(calls, seen)
    if "other_leg" in calls.columns:
        lines = pl.concat([lines, repeats.second_legs(calls, spill.calls_of(batch.widened()))])
    return calls["line"].is_in(lines.implode())


def _prepare(spill: pipeline.Spill, progress: Progress) -> _Prepared:
    earlier, directory = _stored_parts(spill), tally.Directory()
    prepared, folder = _Prepared({part.pk for part in earlier}), f"calls/{secrets.token_hex(8)}"
    bad_rows, sums = list(spill.bad_rows), []

    def keep(batch: Batch) -> pl.DataFrame:
        calls = spill.calls_of(batch)
        repeated = _repeated(spill, batch, calls, earlier)
        why = pl.lit("a repeat of a call already read")
        dropped = calls.select("line", "call_id").filter(repeated)
        if not repeated.all():
            calls = calls.drop("other_leg", strict=False).filter(~repeated)
            path = tally.write_part(calls, f"{folder}/{batch.start_at:%Y-%m-%dT%H}.parquet")
            prepared.parts.append(Part(start_at=batch.start_at, end_at=batch.end_at, path=path))
            sums.append(directory.sums(calls, batch.day))
        return dropped.select("line", reason=why, record="call_id")

    for done, dropped in enumerate(spill.each_batch(keep), start=1):
        if prepared.repeats < pipeline.MOST_BAD_ROWS:
            listed = dropped.head(pipeline.MOST_BAD_ROWS - prepared.repeats)
            bad_rows.append(pipeline.detached(listed))
        prepared.repeats += dropped.height
        progress(_FIRST_PASS + (0.95 - _FIRST_PASS) * done / len(spill.batches))
    prepared.rows = directory.rows(pl.concat(sums)) if sums else None
    if spill.rejected or prepared.repeats:
        table = listing.as_text(pl.concat(bad_rows).sort("line")).write_csv(include_bom=True)
        prepared.bad_rows = default_storage.save(
            f"{folder}/bad-rows.csv", ContentFile(table.encode())
        )
    return prepared


def _odd_dates(parts: list[Part]) -> str:
    """Calls that point to a switch's clock, or a source's date format, being wrong."""
    days, today = sorted(part.start_at.date() for part in parts), clock.today()
    if days and days[-1] > today + DAY:
        odd = f"in the future, as late as {words.day(days[-1])}"
    elif days and days[0] < add_months(today, -24):
        odd = f"over two years ago, as early as {words.day(days[0])}"
    else:
        return ""
    return f"Some calls are dated {odd}. If that is wrong, back the file out."


def _commit(record: CallFile, spill: pipeline.Spill, prepared: _Prepared) -> bool:
    next_number("call-import")  # Its row lock makes imports commit one at a time.
    finished = (CallFile.Status.DONE, CallFile.Status.BACKED_OUT)
    if record.pk and CallFile.objects.filter(pk=record.pk, status__in=finished).exists():
        return False
    if {part.pk for part in _stored_parts(spill)} != prepared.compared_with:
        raise _Overtaken
    record.status, record.progress, record.heard_at = CallFile.Status.DONE, 100, clock.now()
    record.read = spill.answered + spill.unanswered + spill.rejected
    record.unanswered, record.rejected = spill.unanswered, spill.rejected
    record.repeats, record.bad_rows = prepared.repeats, prepared.bad_rows
    record.message = _odd_dates(prepared.parts)
    if record.message:
        effects.warn(record.message)
    record.save()
    for part in prepared.parts:
        part.file = record
    Part.objects.bulk_create(prepared.parts)
    if prepared.rows is not None:
        tally.store_sums(record.pk, prepared.rows)
        touched = Account.objects.filter(pk__in=prepared.rows["account_id"].drop_nulls().unique())
        for account in touched.select_related("tariff", "companion"):
            suspense.review(account, of=record)
    suspense.recount([record.pk])
    record.refresh_from_db()
    return True
