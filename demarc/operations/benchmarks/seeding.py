"""Many plain accounts, made quickly."""

from datetime import date
from decimal import Decimal

from demarc.accounts.models import Account, Carrier, Circuit, Company, RateElement
from demarc.core.dates import DAY
from demarc.core.db import insert_rows
from demarc.tariffs.models import Tariff
from demarc.tariffs.services import load_tariff

FIRST_BILL = date(2021, 1, 5)
_TARIFF = """
id: benchmark
extends: spectra-mo
supplied: {deposit_interest_rate: 0.06}
"""


def seed(accounts: int, circuits: int) -> Tariff:
    """Each circuit has one element at a contract price that no other circuit has."""
    Company.objects.create(pk=1, name="Benchmark Telephone", address="-", remittance="-")
    tariff = load_tariff(text=_TARIFF, name="benchmark").tariff
    carriers = Carrier.objects.bulk_create(
        Carrier(name=f"Carrier {n}", acna="".join(chr(65 + n // 26**p % 26) for p in range(3)))
        for n in range(min(accounts, 26**3))
    )
    made = Account.objects.bulk_create(
        Account(
            ban=f"BAN{n:07}",
            carrier=carriers[n % len(carriers)],
            tariff=tariff,
            bill_day=FIRST_BILL.day,
            opened_date=FIRST_BILL,
            next_bill_date=FIRST_BILL,
            delivery=Account.Delivery.POST,
        )
        for n in range(accounts)
    )
    since, through = "2020-01-05", str(FIRST_BILL - DAY)
    texts = ("reference", "premises", "option")
    for at, account in enumerate(made):
        ids = range(at * circuits + 1, (at + 1) * circuits + 1)
        insert_rows(
            Circuit,
            (
                "id",
                "account_id",
                "ecckt",
                "product",
                "miles",
                "installed_date",
                "start_date",
                *texts,
            ),
            ((pk, account.pk, f"DS1/{pk:08}", "ds1", 0, since, since, "", "", "") for pk in ids),
        )
        insert_rows(
            RateElement,
            (
                "circuit_id",
                "element",
                "variant",
                "quantity",
                "contract_price",
                "switched",
                "leg",
                "start_date",
                "billed_through",
            ),
            (
                (
                    pk,
                    "monthly-charge",
                    "",
                    1,
                    str(Decimal(10_000 + pk) / 100),
                    False,
                    "",
                    since,
                    through,
                )
                for pk in ids
            ),
        )
    return tariff
