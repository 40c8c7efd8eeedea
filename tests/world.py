"""Short ways to set a scene through the real services. Amounts are dollars; days are in 2026."""

import io
import itertools
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import Group

from demarc.accounts.models import Carrier, Company, Contact, Office, User
from demarc.accounts.services import accounts, circuits
from demarc.billing.services import adjustments, delivery, payments
from demarc.billing.services.books import check_books
from demarc.core import clock
from demarc.core.dates import DAY
from demarc.core.money import to_cents
from demarc.disputes.services import claims
from demarc.notices.services import sending
from demarc.operations import cycle
from demarc.orders.services import intake
from demarc.tariffs.models import Tariff
from demarc.tariffs.services import load_tariff
from demarc.usage.services.importing import import_calls

SPECTRA = "supplied: {deposit_interest_rate: 0.06, cancellation_percent: 50, expedite_charge: 300}"
CALL_HEADER = "call_id,start_time,duration_seconds,direction,calling_number,called_number,cic,end_office,route\n"


def day(text):
    return (
        text
        if isinstance(text, date)
        else date.fromisoformat(text if len(text) > 5 else f"2026-{text}")
    )


def cents(dollars):
    return to_cents(Decimal(str(dollars)))


def rate(element, amount, variant="", unit="month", effective="2020-01-01", fixed=0):
    return (
        f"\n  - {{element: {element}, variant: '{variant}', unit: {unit}, effective: {effective}, "
        f"rate: {amount}, fixed: {fixed}, clause: T}}"
    )


def total(bill, kind=None):
    """A bill's lines of one kind, or all of them, as dollars in text."""
    found = sum(line.cents for line in bill.lines.all() if kind in (None, line.kind))
    return f"{Decimal(found) / 100:.2f}"


def waiting(account, kind=None):
    found = sum(c.cents for c in account.charges.filter(bill=None) if kind in (None, c.kind))
    return f"{Decimal(found) / 100:.2f}"


class World:
    START = date(2026, 1, 5)

    def __init__(self):
        self.numbers = itertools.count(1)
        Company.objects.create(
            pk=1, name="Test Telephone", address="1 Test Way", remittance="Lockbox 1"
        )

    def jump(self, to):
        """Set the clock to noon, with no nights between."""
        clock._set_to.set(clock.at(day(to)))

    def go(self, to):
        """Play each night up to noon on a day. Bills are posted on their date."""
        while (today := clock.today()) < day(to):
            self.night()
            self.jump(today + DAY)

    def night(self):
        from demarc.billing.models import Bill

        cycle.run_cycles(through=clock.today())
        for bill in delivery.unsent(Bill.objects.all()):
            delivery.mark_posted(bill=bill, posted_date=clock.today(), by=None)

    def bill(self, account, on):
        """The bill of a day, playing on to it if need be."""
        self.go(day(on) + DAY)
        return account.bills.get(date=day(on))

    def tariff(self, extends, text="", name="own"):
        return load_tariff(text=f"id: {name}\nextends: {extends}\n{text}", name="own.yaml").tariff

    def carrier(self, name="Test Carrier", **fields):
        n = next(self.numbers)
        carrier = Carrier.objects.create(
            name=name, acna=f"A{chr(65 + n // 26)}{chr(65 + n % 26)}", **fields
        )
        Contact.objects.create(
            carrier=carrier,
            role="notice",
            name="Legal",
            address="2 Test Way",
            email="legal@example.com",
        )
        return carrier

    def account(self, tariff="snet-fcc", monthly=None, carrier=None, bill_day=5, **fields):
        if tariff == "spectra-mo":
            tariff = self.tariff(tariff, SPECTRA, "own-spectra")
        account = accounts.open_account(
            carrier=carrier or self.carrier(),
            ban=f"BAN-{next(self.numbers)}",
            tariff=Tariff.objects.get(pk=str(tariff)),
            bill_day=bill_day,
            by=None,
            **fields,
        )
        if monthly is not None:
            self.circuit(account, monthly)
        return account

    def circuit(self, account, monthly=None, product="ds1", since="2024-01-05", **fields):
        account.refresh_from_db()
        if day(since) < account.opened_date:
            fields.setdefault("billed_through", account.next_bill_date - DAY)
        return circuits.add_circuit(
            account=account,
            ecckt=f"C{next(self.numbers)}",
            product=product,
            start_date=day(since),
            monthly=None if monthly is None else Decimal(str(monthly)),
            by=None,
            **fields,
        )

    def user(self, role=None, carrier=None):
        name = f"user{next(self.numbers)}"
        user = User.objects.create(
            username=name,
            email=f"{name}@example.com",
            is_staff=not carrier,
            carrier=carrier,
            portal_role=role if carrier else "",
        )
        if role and not carrier:
            user.groups.add(Group.objects.get(name=role))
        return user

    def pay(self, account, amount, bill=None, received=None):
        return payments.record_payment(
            account=account,
            cents=cents(amount),
            bill=bill,
            received_date=received and day(received),
            by=None,
        )

    def adjust(self, account, kind, amount, by=None, **fields):
        return adjustments.adjust(
            account=account, kind=kind, cents=cents(amount), reason="Agreed.", by=by, **fields
        )

    def claim(self, bill, amount, **fields):
        return claims.log_claim(
            bill=bill, cents=cents(amount), **{"grounds": "Wrong.", "by": None} | fields
        )

    def decide(self, claim, upheld):
        claims.decide_claim(claim=claim, upheld=cents(upheld), decision="Checked.", by=None)

    def send(self, account, delivery="overnight"):
        notice = account.notices.get(status="drafted")
        sending.send_notice(notice=notice, delivery=delivery, tracking="1Z", by=None)
        return notice

    def order(self, account, product="ds1", due="01-30", confirm=True, **fields):
        whole = 100 * (account.tariff.jurisdiction == "interstate")
        fields = {
            "pon": f"PON{next(self.numbers)}",
            "miles": 0,
            "piu": whole,
            "interstate_percent": whole,
        } | fields
        for name in {"monthly", "installation"} & set(fields):
            fields[name] = Decimal(str(fields[name]))
        order = intake.take_order(
            account=account, product=product, service_date=day(due), by=None, **fields
        )
        if confirm:
            intake.confirm_order(order=order, by=None)
        return order

    def office(self, clli="MACNMOXADS0", miles=11, tandem_ours=True, **fields):
        place = {"name": "Test", "state": "MO", "lata": "524"}
        tandem = Office.objects.create(
            clli=f"TNDMMO{next(self.numbers):02}",
            kind="tandem",
            ours=tandem_ours,
            v=0,
            h=0,
            **place,
        )
        return Office.objects.create(
            clli=clli, tandem=tandem, v=3 * miles, h=miles, **place | fields
        )

    def call(
        self,
        start="2026-01-05 10:00:00",
        seconds=600,
        way="O",
        far="3142001000",
        route="direct",
        cic="0288",
        office="MACNMOXADS0",
    ):
        ends = ["6602001000", far][:: 1 if way == "O" else -1]
        return (
            ",".join(
                map(str, [f"C{next(self.numbers)}", start, seconds, way, *ends, cic, office, route])
            )
            + "\n"
        )

    def load(self, *rows, header=CALL_HEADER, source=None):
        return import_calls(
            file=io.BytesIO((header + "".join(rows)).encode()), name="calls.csv", source=source
        )

    def books_agree(self):
        return check_books() == []
