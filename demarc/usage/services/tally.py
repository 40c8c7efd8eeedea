"""Stored calls, and their daily sums against the accounts that they belong to."""

from collections import defaultdict
from contextlib import closing
from datetime import UTC, date, datetime
from functools import cache

import polars as pl
from django.conf import settings
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import TemporaryUploadedFile
from django.db.models import QuerySet

from demarc.accounts.models import Account, CarrierCode, Office
from demarc.core import clock
from demarc.core.dates import DAY
from demarc.core.db import insert_rows
from demarc.usage.calls import sums
from demarc.usage.models import CallFile, Part, Usage

_COLUMNS = (
    *("file_id", "account_id", "office_id", "cic", "clli", "day", "direction", "route"),
    *("traffic", "ip", "jurisdiction", "calls", "millis", "held"),
)


def parts_between(
    start_at: datetime, end_at: datetime, *, status: str = CallFile.Status.DONE
) -> QuerySet[Part]:
    """The parts that may have calls in that time; by default, of files that still count."""
    near = Part.objects.filter(start_at__range=(start_at - DAY, end_at), end_at__gt=start_at)
    return near.filter(file__status=status).order_by("start_at", "pk")


def write_part(calls: pl.DataFrame, name: str) -> str:
    """Store calls, and return their path. Local storage moves a temporary file, with no copy."""
    with closing(TemporaryUploadedFile("calls.parquet", None, None, None)) as file:
        scratch = file.temporary_file_path()
        calls.write_parquet(scratch, compression="lz4", statistics=False, row_group_size=2**20)
        return default_storage.save(name, file)


def read_part(part: Part, columns: list[str] | None = None) -> pl.DataFrame:
    with default_storage.open(part.path) as file:
        return pl.read_parquet(file.read(), columns=columns)


class Directory:
    """Who is billed for a CIC's calls at an end office, as the records stand now."""

    def __init__(self) -> None:
        self.offices = {office.clli: office for office in Office.objects.all()}
        self.states = {clli: office.state for clli, office in self.offices.items()}
        self._carriers = dict(CarrierCode.objects.filter(kind="CIC").values_list("code", "carrier"))
        self._accounts: dict[int, list[Account]] = defaultdict(list)
        live = Account.objects.filter(closed_date=None, carrier__codes__kind="CIC").distinct()
        for account in live.select_related("tariff"):
            self._accounts[account.carrier_id].append(account)
        tariffs = (account.tariff for found in self._accounts.values() for account in found)
        self.zones = {settings.TIME_ZONE, *(tariff.time_zone for tariff in tariffs)}
        self.find = cache(self._find)

    def _find(self, cic: str, clli: str) -> tuple[Account | None, str]:
        """The account, or why there is none."""
        if cic not in self._carriers:
            return None, Usage.Held.CIC.value
        if clli not in self.offices:
            return None, Usage.Held.OFFICE.value
        accounts = self._accounts[self._carriers[cic]]
        accounts = [account for account in accounts if account.takes_calls] or accounts
        if len(accounts) > 1:
            accounts = [a for a in accounts if a.tariff.rules.state == self.states[clli]]
        return (accounts[0], "") if len(accounts) == 1 else (None, Usage.Held.ACCOUNT.value)

    def sums(self, calls: pl.DataFrame, day: date) -> pl.DataFrame:
        """The sums of calls that all fall on one UTC day."""
        return sums.of_day(calls, day, self.states, self.zones)

    def rows(self, summed: pl.DataFrame) -> pl.DataFrame:
        """Sums as rows of Usage, without their file."""
        owners = []
        for number, clli in summed.select("cic", "clli").unique().iter_rows():
            account, held = self.find(cic := f"{number:04}", clli)
            ids = (account.pk, self.offices[clli].pk) if account else (None, None)
            zone = account.tariff.time_zone if account else settings.TIME_ZONE
            owners.append((number, clli, *ids, cic, zone, held))
        schema = {name: summed.schema[name] for name in ("cic", "clli")}
        schema |= {"account_id": pl.Int64(), "office_id": pl.Int64()}
        schema |= dict.fromkeys(("code", "zone", "held"), pl.String())
        days = [
            (since, zone, clock.local(since.replace(tzinfo=UTC), zone).date().isoformat())
            for since in summed["since"].unique()
            for zone in self.zones
        ]
        rows = summed.join(pl.DataFrame(owners, schema, orient="row"), on=["cic", "clli"])
        rows = rows.join(
            pl.DataFrame(days, ["since", "zone", "day"], orient="row"), on=["since", "zone"]
        )
        rows = rows.with_columns(
            pl.col("traffic", "jurisdiction").cast(pl.String),
            cic="code",
            direction=pl.when("originating")
            .then(pl.lit("originating"))
            .otherwise(pl.lit("terminating")),
            route=pl.when("tandem").then(pl.lit("tandem")).otherwise(pl.lit("direct")),
        )
        keys = [name for name in _COLUMNS[1:] if name not in ("calls", "millis")]
        return rows.group_by(keys).agg(pl.col("calls", "millis").sum()).sort("account_id", "day")


def store_sums(file: int, rows: pl.DataFrame) -> None:
    insert_rows(Usage, _COLUMNS, rows.with_columns(file_id=file).select(_COLUMNS).iter_rows())
