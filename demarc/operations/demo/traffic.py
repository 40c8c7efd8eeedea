"""Calls at the filed Spectra rates, outages, an audit, bank money and a closed month."""

import io
import random
from datetime import date, timedelta
from functools import partial

from demarc.accounts.models import Office
from demarc.billing.bank import Transaction
from demarc.billing.models import LedgerCode
from demarc.billing.services import outage_log, receipts
from demarc.core import clock
from demarc.disputes.services import audits
from demarc.operations.demo.stage import DAYS, Demo
from demarc.operations.reports import closing
from demarc.usage.calls.layouts import HEADER
from demarc.usage.models import Source
from demarc.usage.services import importing, reports

_FAR = ["314", "314", "816", "573", "913", "212", "312", "800", ""]
_MISSING_DAYS_AGO = 9


def tell(demo: Demo) -> None:
    _calls(demo)
    _outages(demo)
    _accounting(demo)


def _day_of_calls(day: date, offices: list[Office], cics: list[str]) -> str:
    dice, rows = random.Random(day.toordinal()), []
    for number in range(dice.randint(500, 650) // (2 if day.weekday() > 4 else 1)):
        far, originating = dice.choice(_FAR), dice.random() < 0.5
        ends = [f"66055501{number % 100:02}", far and f"{far}55501{number % 97:02}"]
        fields = [
            f"{day:%y%m%d}-{number}",
            f"{day} {dice.randint(7, 17):02}:{dice.randint(0, 59):02}:{dice.randint(0, 59):02}",
            "0" if dice.random() < 0.06 else f"{dice.expovariate(1 / 900):.1f}",
            "O" if originating else "T",
            *(ends if originating else reversed(ends)),
            dice.choice(cics),
            dice.choice(offices).clli,
            "tandem" if originating else "direct",
        ]
        rows.append(",".join(fields) + "\n")
    return "".join(rows)


def _calls(demo: Demo) -> None:
    analyst = demo.staff["analyst"]

    def load(ago: int, span: int) -> None:
        days = [
            demo.ago(n) for n in range(ago + span, ago, -1) if n != _MISSING_DAYS_AGO and n <= DAYS
        ]
        text = "".join(
            _day_of_calls(day, demo.offices[:2], ["0901", "0901", "0908"]) for day in days
        )
        if not ago:
            text += (
                _day_of_calls(demo.ago(_MISSING_DAYS_AGO + 200), demo.offices[:1], ["0977"])[:4000]
                + "\n"
            )
        name = f"exampleton-{demo.ago(ago)}.csv"
        importing.import_calls(file=io.BytesIO((HEADER + text).encode()), name=name, by=analyst)

    for ago in range(0, DAYS, 6):
        demo.on(ago)(partial(load, ago, 6))
    for acna, percent in (("BLU", 35), ("PLC", 20), ("NSC", 40)):
        demo.on(DAYS)(
            partial(reports.report_factor, account=demo.accounts[acna], percent=percent, by=analyst)
        )
    demo.on(1)(lambda: reports.report_factor(account=demo.accounts["BLU"], percent=38, by=analyst))
    demo.on(12)(
        lambda: audits.request_audit(
            account=demo.accounts["NSC"],
            first_date=demo.ago(120),
            last_date=demo.ago(30),
            by=analyst,
        )
    )
    source = Source(name="emi-switch", format=Source.Format.FIXED)
    source.full_clean()
    source.save()


def _outages(demo: Demo) -> None:
    def down(
        acna: str, product: str, ago: int, minutes: int, cause: str, fault: str = "company"
    ) -> None:
        start = clock.at(demo.ago(ago + 1), 8, 15)
        end = None if fault == "unconfirmed" else start + timedelta(minutes=minutes)
        demo.on(ago)(
            lambda: outage_log.log_outage(
                circuits=[demo.circuit(acna, product)],
                start_at=start,
                end_at=end,
                ticket=f"T-{4000 - ago}",
                description=cause,
                fault=fault,
                by=demo.staff["rep"],
            )
        )

    down("IMG", "ds3", 33, 290, "A cable was cut.")
    down("IMG", "ds3", 24, 100, "A repeater failed.")
    down("NSC", "ds3", 17, 46, "A line card failed.")
    down("SPC", "ds1", 14, 180, "The carrier's own power failed.", "carrier")
    down("CPR", "ds1", 0, 0, "Errors on the line.", "unconfirmed")


def _accounting(demo: Demo) -> None:
    analyst = demo.staff["analyst"]
    codes = {
        "cash": "1130",
        "receivable": "1170",
        "deposits": "4040",
        "revenue": "5080",
        "interest": "7500",
        "write_offs": "5300",
    }
    LedgerCode.objects.bulk_create(
        LedgerCode(book=book, number=number) for book, number in codes.items()
    )

    @demo.on(0)
    def _() -> None:
        while (last := closing.open_month()[1]) < demo.ago(45):
            closing.close_month(last_date=last, by=analyst)
        owed = demo.bill("IMG", 0).charges_cents
        receipts.Intake("lockbox.bai", analyst).take(
            Transaction(demo.ago(1), owed, "check", "IMAGINARY INTERS", "20417")
        )
