"""Importing a call file. Its sums and counts are stored in one transaction, or not at all."""

import io
import secrets
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import IO

import polars as pl
from django.conf import settings
from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import transaction

from demarc.accounts.models import Account, User
from demarc.core import clock, effects
from demarc.core.db import next_number
from demarc.usage.calls import days, layouts, listing, pipeline
from demarc.usage.models import CallFile, Part, Source
from demarc.usage.services import areas, suspense, tally

Progress = Callable[[float], None]
_FIRST_PASS = 0.6


class _Overtaken(Exception):
    """Another import stored, or backed out, calls of the same days meanwhile."""


@dataclass
class _Prepared:
    compared_with: set[int]
    parts: dict[date, tuple[str, pl.DataFrame]] = field(default_factory=dict)
    repeats: int = 0
    bad_rows: str = ""

    def discard(self) -> None:
        for path in (self.bad_rows, *(path for path, _ in self.parts.values())):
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
    return list(Part.objects.filter(day__in=spill.days, file__status=CallFile.Status.DONE))


def _prepare(spill: pipeline.Spill, progress: Progress) -> _Prepared:
    earlier, directory = _stored_parts(spill), tally.Directory()
    prepared, folder = _Prepared({part.pk for part in earlier}), f"calls/{secrets.token_hex(8)}"
    bad_rows = list(spill.bad_rows)

    def keep(day: date) -> pl.DataFrame:
        calls = spill.calls_of(day)
        seen = (tally.read_part(part, days.IDENTITY) for part in earlier if part.day == day)
        repeated = calls["line"].is_in(days.repeats(calls, seen).implode())
        if not repeated.all():
            new, output = calls.filter(~repeated).drop("other_leg", strict=False), io.BytesIO()
            new.write_parquet(output, compression="snappy", statistics=False)
            path = default_storage.save(f"{folder}/{day}.parquet", File(output))
            prepared.parts[day] = path, directory.sums(new, day)
        why = pl.lit("a repeat of a call already read")
        return calls.filter(repeated).select("line", reason=why, record="call_id")

    for done, repeats in enumerate(spill.each_day(keep), start=1):
        bad_rows.append(repeats.head(max(0, pipeline.MOST_BAD_ROWS - prepared.repeats)))
        prepared.repeats += repeats.height
        progress(_FIRST_PASS + (0.95 - _FIRST_PASS) * done / len(spill.days))
    if spill.rejected or prepared.repeats:
        table = listing.as_text(pl.concat(bad_rows).sort("line")).write_csv(include_bom=True)
        prepared.bad_rows = default_storage.save(
            f"{folder}/bad-rows.csv", ContentFile(table.encode())
        )
    return prepared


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
    record.save()
    touched: set[int] = set()
    for day, (path, sums) in sorted(prepared.parts.items()):
        tally.store_sums(Part.objects.create(file=record, day=day, path=path), sums)
        touched |= set(sums["account_id"].drop_nulls().unique())
    for account in Account.objects.filter(pk__in=touched).select_related("tariff", "companion"):
        suspense.review(account)
    suspense.recount([record.pk])
    record.refresh_from_db()
    return True
