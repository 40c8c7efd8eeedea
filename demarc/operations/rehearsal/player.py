"""Setting the stage for a story, and playing its days."""

from datetime import date
from pathlib import Path
from typing import Any

from django.db import transaction

from demarc.accounts.models import Account, Carrier, Company, Contact, Office
from demarc.accounts.services import accounts, circuits
from demarc.billing.services import delivery, payments
from demarc.core import clock, yamlfile
from demarc.core.dates import DAY, add_days
from demarc.core.errors import BadFile, Fault, Refusal
from demarc.core.yamlfile import Placed, suggestion
from demarc.operations import cycle
from demarc.operations.models import Problem
from demarc.operations.rehearsal import outcome
from demarc.operations.rehearsal.events import CIC, END_OFFICE, Events
from demarc.operations.rehearsal.story import Story
from demarc.tariffs import files
from demarc.tariffs import services as tariffs
from demarc.tariffs.models import Jurisdiction, Tariff
from demarc.tariffs.rules.periods import bill_date_on_or_after
from demarc.usage.models import Factor

_LONG_AGO = date(1984, 1, 1)


class Player:
    def __init__(self, story: Story, document: Placed, path: Path) -> None:
        self.story, self.document, self.path = story, document, path
        self.refused: list[dict[str, Any]] = []

    def play(self) -> dict[str, Any]:
        story, tariff = self.story, self._tariff()
        with clock.set_to(clock.at(story.start, zone=tariff.time_zone)):
            account = self._open(tariff)
        events = Events(account, story)
        for offset in range((story.until - story.start).days + 1):
            day = add_days(story.start, offset)
            with clock.set_to(clock.at(day, 23, 59, zone=tariff.time_zone)):
                self._play_day(account, events, day)
        with clock.set_to(clock.at(story.until, zone=tariff.time_zone)):
            problems = Problem.objects.order_by("pk").values_list("message", flat=True)
            return outcome.result(
                account, events.orders, self.refused, list(dict.fromkeys(problems))
            )

    def _tariff(self) -> Tariff:
        named, place = self.story.tariff, self.document.places["tariff"]
        if isinstance(named, Placed):
            named.setdefault("id", "rehearsed")
            named.places.setdefault("id", place)
            return tariffs.store_tariff(document=tariffs.resolve_tariff(named), source="").tariff
        if named in files.SHIPPED:
            return Tariff.objects.get(pk=named)
        if isinstance(named, str):
            for path in (self.path.parent / named, Path(named)):
                if path.is_file():
                    return tariffs.load_tariff(text=yamlfile.read_text(path), name=str(path)).tariff
        hint = suggestion(str(named), files.SHIPPED)
        raise BadFile(
            [Fault(place, f"tariff is no shipped id and no file (found `{named}`){hint}")]
        )

    def _open(self, tariff: Tariff) -> Account:
        story = self.story
        Company.objects.create(pk=1, name="Rehearsal Telephone")
        carrier = Carrier.objects.create(
            name="Rehearsal Carrier", acna="RHS", established_credit=story.established_credit
        )
        Contact.objects.create(
            carrier=carrier, role=Contact.Role.NOTICE, name="Notices", address="-"
        )
        carrier.codes.create(kind="CIC", code=CIC)
        place = {"name": "", "state": tariff.rules.state or "MO", "lata": "999"}
        tandem = Office.objects.create(clli="RHRSXXXA01T", kind="tandem", v=0, h=0, **place)
        # These coordinates are exactly that many miles from the tandem.
        v, h = 3 * story.tandem_miles, story.tandem_miles
        Office.objects.create(clli=END_OFFICE, tandem=tandem, v=v, h=h, **place)
        try:
            account = accounts.open_account(
                carrier=carrier,
                ban="REHEARSAL",
                tariff=tariff,
                bill_day=story.bill_day,
                opened_date=story.start,
                by=None,
            )
        except Refusal as refusal:
            raise BadFile([Fault(self.document.places["tariff"], str(refusal))]) from refusal
        for number, event in enumerate(story.events):
            if event.do == "order" and event.product not in tariff.rules.products:
                fault = f"event {number + 1}: the tariff has no product `{event.product}`"
                raise BadFile([Fault(self.document["events"][number].place, fault)])
        whole = 100 * (tariff.jurisdiction == Jurisdiction.INTERSTATE)
        for kind, percent in (
            (Factor.Kind.PIU, whole if story.piu is None else story.piu),
            (Factor.Kind.PVU_ORIGINATING, story.pvu.originating),
            (Factor.Kind.PVU_TERMINATING, story.pvu.terminating),
        ):
            dates = dict.fromkeys(("received_date", "start_date", "usage_date"), _LONG_AGO)
            Factor.objects.create(account=account, kind=kind, percent=percent, **dates)
        return account

    def _add_circuits(self, account: Account, day: date) -> None:
        first_bill = bill_date_on_or_after(self.story.start, self.story.bill_day)
        for number, circuit in enumerate(self.story.circuits):
            if max(circuit.since, self.story.start) != day:
                continue
            try:
                circuits.add_circuit(
                    account=account,
                    ecckt=circuit.id,
                    product=circuit.product,
                    start_date=circuit.since,
                    monthly=circuit.monthly,
                    miles=circuit.miles,
                    term_years=circuit.term_years,
                    billed_through=first_bill - DAY if circuit.since < first_bill else None,
                    by=None,
                )
            except Refusal as refusal:
                place = self.document["circuits"][number].place
                raise BadFile([Fault(place, f"circuit {circuit.id}: {refusal}")]) from refusal

    def _play_day(self, account: Account, events: Events, day: date) -> None:
        story = self.story
        self._add_circuits(account, day)
        self._post_bills(account, day)
        for number, event in enumerate(story.events, start=1):
            if event.date == day:
                try:
                    with transaction.atomic():
                        getattr(events, event.do)(event)
                except Refusal as refusal:
                    self.refused.append({"event": number, "reason": str(refusal)})
        due = account.bills.filter(due_date=day).exclude(date__in=story.unpaid)
        for bill in due.filter(item__open_cents__gt=0):
            payments.record_payment(account=account, cents=bill.item.open_cents, bill=bill, by=None)
        cycle.run_cycles(through=day)
        self._post_bills(account, day)

    def _post_bills(self, account: Account, day: date) -> None:
        for bill in delivery.unsent(account.bills.all()):
            if self.story.sent.get(bill.date, bill.date) <= day:
                delivery.mark_posted(bill=bill, posted_date=day, by=None)
