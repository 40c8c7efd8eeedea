"""The demo's company and carriers, and the loop that plays their days."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from demarc.accounts import roles
from demarc.accounts.models import Account, Carrier, Circuit, Company, Contact, Office, User
from demarc.accounts.services import accounts, circuits
from demarc.billing.models import Bill
from demarc.billing.services import delivery, payments
from demarc.core import clock, outbox
from demarc.core.dates import DAY, add_days, add_months
from demarc.operations import cycle
from demarc.operations.serving import create_login
from demarc.tariffs.models import Tariff
from demarc.tariffs.services import load_tariff

DAYS = 184
Scene = Callable[[], object]

# ACNA, name, tariff, how many days ago one of its bills fell, and its circuits.
_CARRIERS = [
    (
        "BLU",
        "Bluebird Example Long Distance",
        "demo-spectra",
        12,
        "entrance-ds3 direct-ds1 direct-ds1",
    ),
    ("CPR", "Copperline Sample Telecom", "demo-snet", 37, "ds1 ds1 ds3"),
    ("DMY", "Dummy Creek Wireless", "demo-snet", 47, "ds1 ds1 ds1 dds"),
    ("FBL", "Fable Fiber", "demo-snet", 64, "ds3 ds1"),
    ("IMG", "Imaginary Interstate", "demo-snet", 20, "ds1 ds1 ds3 voice-grade"),
    ("MCK", "Mockingbird Networks", "demo-att", 78, "ds1 switched-ethernet"),
    ("NSC", "Nonesuch Communications", "demo-att", 8, "ds1 ds3 dedicated-ethernet"),
    ("PLC", "Placeholder Cable & Voice", "demo-spectra", 25, "entrance-ds1 direct-ds1 ds1"),
    ("SPC", "Specimen Transport", "demo-swbt", 16, "ds3 ds1 ds1"),
    ("UST", "Bureau of Fictional Affairs", "demo-att", 3, "ds1 voice-grade"),
]
_STAFF = [
    ("rep", "Robin", "Rep", roles.REP),
    ("analyst", "Alex", "Analyst", roles.ANALYST),
    ("approver", "Avery", "Approver", roles.ANALYST),
    ("ops", "Olive", "Ops", roles.OPS),
    ("auditor", "Audrey", "Auditor", roles.AUDITOR),
]


class Demo:
    def __init__(self) -> None:
        self.today = clock.today()
        self.logins = {"admin": create_login("admin", is_superuser=True)}
        self.accounts: dict[str, Account] = {}
        self.offices: list[Office] = []
        # Days after its due date on which a carrier pays a bill; None leaves it to a story.
        self.pays: dict[str, Callable[[Bill], int | None]] = defaultdict(lambda: lambda bill: -2)
        self._scenes: dict[date, list[Scene]] = defaultdict(list)
        for name, first, last, role in _STAFF:
            self.logins[name] = create_login(name, role=role, first_name=first, last_name=last)
        self.staff = {user.username: user for user in User.objects.all()}
        with clock.set_to(clock.at(self.ago(DAYS), 8)):
            self._company()
            for number, row in enumerate(_CARRIERS, start=1):
                self._carrier(number, *row)
        for name, acna in (("carrier", "BLU"), ("debtor", "DMY")):
            carrier = self.accounts[acna].carrier
            self.logins[name] = create_login(
                name,
                is_staff=False,
                carrier=carrier,
                portal_role="manager",
                first_name="Casey",
                last_name=name.title(),
                email=f"casey@{acna.lower()}.example",
            )

    def ago(self, days: int) -> date:
        return add_days(self.today, -days)

    def on(self, days_ago: int) -> Callable[[Scene], None]:
        """Decorates what people do on a day."""
        return self._scenes[self.ago(days_ago)].append

    def bill(self, acna: str, days_ago: int) -> Bill:
        """The carrier's bill of about that many days ago."""
        return self.accounts[acna].bills.filter(date__lte=self.ago(days_ago)).latest("date")

    def circuit(self, acna: str, product: str) -> Circuit:
        return self.accounts[acna].circuits.filter(product=product, end_date=None).earliest("pk")

    def _company(self) -> None:
        Company.objects.create(
            pk=1,
            name="Example Valley Telephone Company",
            address="1 Switchboard Square\nExampleton, MO 00000",
            phone="(660) 555-0100",
            email="access-billing@example.com",
            remittance="Example Valley Telephone, Lockbox 100, Exampleton, MO 00000\n"
            "ACH and wire: Bank of Nowhere, routing 000000000, account 0000100. Quote the bill number.",
            is_demo=True,
        )
        for path in sorted((Path(__file__).parent / "tariffs").glob("*.yaml")):
            load_tariff(text=path.read_text(), name=path.name, by=self.staff["analyst"])
        place = {"state": "MO", "lata": "524"}
        tandem = Office.objects.create(
            clli="EXMPMOXA01T", name="Exampleton tandem", kind="tandem", v=6900, h=3900, **place
        )
        for clli, name, v, h in (
            ("EXMPMOXADS0", "Exampleton", 6922, 3923),
            ("SMPLMOXADS0", "Sampleville", 6851, 3958),
            ("FBLEMOXADS0", "Fabletown", 6979, 3870),
        ):
            self.offices.append(
                Office.objects.create(clli=clli, name=name, v=v, h=h, tandem=tandem, **place)
            )

    def _carrier(
        self, number: int, acna: str, name: str, tariff: str, ago: int, products: str
    ) -> None:
        address = f"{number}00 Fictional Avenue\nNowhere, KS 00000"
        carrier = Carrier.objects.create(
            name=name, acna=acna, address=address, established_credit=acna != "NSC"
        )
        carrier.codes.create(kind="CIC", code=f"09{number:02}")
        carrier.codes.create(kind="OCN", code=f"99{number:02}")
        for role, desk in zip(
            Contact.Role.values, ("Accounts payable", "Legal notices", "Access orders"), strict=True
        ):
            email = f"{role}@{acna.lower()}.example"
            Contact.objects.create(
                carrier=carrier, role=role, name=desk, email=email, address=address
            )
        details: dict[str, Any] = {
            "government": acna == "UST",
            "delivery": "post" if acna == "UST" else "mail",
        }
        account = self.accounts[acna] = accounts.open_account(
            carrier=carrier,
            ban=f"660-{acna}-{number:04}",
            tariff=Tariff.objects.get(pk=tariff),
            bill_day=self.ago(ago).day,
            opened_date=self.ago(DAYS),
            by=self.staff["analyst"],
            **details,
        )
        for at, product in enumerate(products.split(), start=1):
            rules = account.tariff.rules
            on_plan = tariff == "demo-snet" and product == "ds1"
            circuits.add_circuit(
                account=account,
                ecckt=f"{product.upper()}/9{number:02}{at:03}/{acna}",
                product=product,
                start_date=add_days(add_months(self.today, -36), 40)
                if at == 1
                else add_months(self.today, -14 - at),
                billed_through=account.next_bill_date - DAY,
                monthly=Decimal(1450) if "ethernet" in product else None,
                term_years=3 if on_plan else None,
                piu=30 if rules.product(product).access == "switched" else None,
                a_office=self.offices[0],
                z_office=self.offices[1 + at % 2],
                by=self.staff["analyst"],
            )

    def play(self) -> None:
        for days_ago in range(DAYS, 0, -1):
            day = self.ago(days_ago)
            with clock.set_to(clock.at(day, 10, days_ago * 7 % 60)):
                self._pay_and_post(day)
                for scene in self._scenes[day]:
                    scene()
            with clock.set_to(min(clock.now(), clock.at(day + DAY, 0, 1))):
                cycle.run_cycles(through=day)
                outbox.send_waiting()
        for scene in self._scenes[self.today]:
            scene()

    def _pay_and_post(self, day: date) -> None:
        rep = self.staff["rep"]
        for bill in Bill.objects.filter(item__open_cents__gt=0).select_related(
            "account__carrier", "item"
        ):
            days = self.pays[bill.account.carrier.acna](bill)
            if days is not None and add_days(bill.due_date, days) == day:
                payments.record_payment(
                    account=bill.account,
                    cents=bill.item.open_cents,
                    bill=bill,
                    reference=f"ACH {70100 + bill.pk}",
                    by=rep,
                )
        for bill in delivery.unsent(Bill.objects.filter(date__lt=self.ago(10))):
            delivery.mark_posted(bill=bill, posted_date=day, by=rep)
