"""Storing a part's daily sums against the accounts that they belong to."""

from collections import defaultdict
from datetime import UTC, date
from functools import cache

import polars as pl
from django.conf import settings
from django.core.files.storage import default_storage

from demarc.accounts.models import Account, CarrierCode, Office
from demarc.core import clock
from demarc.core.db import insert_rows
from demarc.usage.calls import days
from demarc.usage.models import Part, Usage

_COLUMNS = (
    *("part_id", "account_id", "office_id", "cic", "clli", "day", "direction", "route"),
    *("traffic", "jurisdiction", "calls", "millis", "held"),
)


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
        """A UTC day's calls as rows of Usage, without their part."""
        sums = days.sums(calls, day, self.states, self.zones)
        owners = []
        for since, number, clli in sums.select("since", "cic", "clli").unique().iter_rows():
            cic = f"{number:04}"
            account, held = self.find(cic, clli)
            local = clock.local(
                since.replace(tzinfo=UTC), account.tariff.time_zone if account else ""
            )
            ids = (account.pk, self.offices[clli].pk) if account else (None, None)
            owners.append((since, number, clli, *ids, cic, local.date().isoformat(), held))
        schema = {name: sums.schema[name] for name in ("since", "cic", "clli")}
        schema |= {"account_id": pl.Int64(), "office_id": pl.Int64()}
        schema |= dict.fromkeys(("code", "day", "held"), pl.String())
        rows = sums.join(
            pl.DataFrame(owners, schema=schema, orient="row"), on=["since", "cic", "clli"]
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


def store_sums(part: Part, sums: pl.DataFrame) -> None:
    insert_rows(Usage, _COLUMNS, sums.with_columns(part_id=part.pk).select(_COLUMNS).iter_rows())
