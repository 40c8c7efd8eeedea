import json
import os
import subprocess
import sys
import time
from datetime import date, datetime
from pathlib import Path
from statistics import median
from typing import Any

import polars as pl

from demarc.accounts.models import Account, Office
from demarc.core.dates import add_months
from demarc.operations.benchmarks.seeding import seed
from demarc.usage.models import Factor
from demarc.usage.services import areas
from demarc.usage.services.importing import import_calls

METHOD = """\
A CSV in our own format: one month of calls in no order, for 12 carriers at 8 end offices, with 3%
unanswered and 0.1% repeats. Timed: the whole import, to stored, de-duplicated, summed and
committed. The floor is a bare streaming Polars scan, in a process of its own, that only sums the
same file by carrier, office and jurisdiction, from the same area-code table; the median of three.
With --months, that many earlier files are imported first."""

_CARRIERS, _OFFICES, _CHUNK = 12, 8, 500_000
_AREAS = [314, 417, 573, 636, 660, 816, 913, 212, 312, 415, 617, 800, 416]
_FLOOR = """
import json, sys, time, polars as pl
states = json.loads(sys.argv[2])
started = time.perf_counter()
text = dict.fromkeys(("calling_number", "called_number", "cic"), pl.String)
ends = [pl.col(name).str.slice(0, 3).replace_strict(states, default=None) for name in list(text)[:2]]
calls = pl.scan_csv(sys.argv[1], schema_overrides=text)
in_state = (ends[0] == ends[1]).alias("in_state")
sums = calls.group_by("cic", "end_office", in_state).agg(pl.col("duration_seconds").sum())
sums.collect(engine="streaming")
print(time.perf_counter() - started)
"""


def _write(path: Path, records: int, month: date) -> None:
    row = pl.col("row")
    call = pl.when(row % 1000 == 999).then(row - 500).otherwise(row)

    def pick(salt: int, among: int) -> pl.Expr:
        return (call.hash(salt) % among).cast(pl.Int64)

    near, originating = 6_602_000_000 + pick(1, 10**6), pick(2, 2) == 0
    far = (
        pl.lit(pl.Series(_AREAS)).gather(pick(3, len(_AREAS))) * 10**7 + 2_000_000 + pick(4, 10**6)
    )
    start = pl.lit(datetime.combine(month, datetime.min.time())) + pl.duration(
        seconds=pick(5, 28 * 86_400)
    )
    columns = {
        "call_id": f"C{month:%y%m}" + call.cast(pl.String),
        "start_time": start,
        "duration_seconds": pl.when(pick(6, 100) < 3).then(0).otherwise((pick(7, 6000) + 1) / 10),
        "direction": pl.when(originating).then(pl.lit("O")).otherwise(pl.lit("T")),
        "calling_number": pl.when(originating).then(near).otherwise(far),
        "called_number": pl.when(originating).then(far).otherwise(near),
        "cic": "0" + (pick(8, _CARRIERS) + 100).cast(pl.String),
        "end_office": "BNCHMOXADS" + pick(9, _OFFICES).cast(pl.String),
        "route": pl.when(pick(10, 2) == 0).then(pl.lit("tandem")).otherwise(pl.lit("direct")),
    }
    with path.open("wb") as file:
        for first in range(0, records, _CHUNK):
            rows = pl.select(row=pl.int_range(first, min(first + _CHUNK, records)))
            rows.select(**columns).write_csv(
                file,
                include_header=not first,
                datetime_format="%Y-%m-%d %H:%M:%S",
                float_precision=1,
            )
        os.fsync(file.fileno())  # Or the system would still be writing it during the import.


def run(folder: Path, *, records: int, months: int) -> dict[str, Any]:
    seed(_CARRIERS, 0)
    tandem = Office.objects.create(clli="BNCHMOXA01T", kind="tandem", state="MO", v=0, h=0)
    for n in range(_OFFICES):
        Office.objects.create(clli=f"BNCHMOXADS{n}", state="MO", v=10 * n, h=30, tandem=tandem)
    for n, account in enumerate(Account.objects.all()):
        account.carrier.codes.create(kind="CIC", code=f"0{100 + n}")
        days = dict.fromkeys(("received_date", "start_date", "usage_date"), date(2020, 1, 1))
        Factor.objects.create(account=account, percent=40, **days)
    path = folder / "calls.csv"
    for month in range(months + 1):
        _write(path, records, add_months(date(2021, 4, 1), month))
        started = time.perf_counter()
        with path.open("rb") as file:
            imported = import_calls(file=file, name=path.name)
        seconds = time.perf_counter() - started
    states = json.dumps({code: place for code, place in enumerate(areas.places()) if place})
    scan = [sys.executable, "-c", _FLOOR, str(path), states]
    floor = median(
        float(subprocess.run(scan, capture_output=True, check=True).stdout) for _ in range(3)
    )
    return {
        "seconds": round(seconds, 2),
        "floor_seconds": round(floor, 2),
        "floor_ratio": round(seconds / floor, 2),
        "records": records,
        "records_per_second": round(records / seconds),
        "earlier_months": months,
        **imported.counts,
    }
