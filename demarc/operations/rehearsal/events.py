"""Each event of a story, as a call to the service that a person would use."""

import io
import itertools
from datetime import date
from typing import TypeVar

from demarc.accounts.models import Account, Circuit
from demarc.billing.models import Bill, Deposit
from demarc.billing.services import deposits, outage_log, payments
from demarc.core import clock
from demarc.core.errors import Refusal
from demarc.core.money import to_cents
from demarc.disputes.models import Claim
from demarc.disputes.services import claims
from demarc.notices.models import Notice
from demarc.notices.services import enforcement, sending
from demarc.operations.rehearsal import story
from demarc.orders.models import Order
from demarc.orders.services import completion, intake, leaving, missed, prices, supplements
from demarc.tariffs.models import Jurisdiction
from demarc.usage.calls.layouts import HEADER
from demarc.usage.services import importing, reports

T = TypeVar("T")
CIC, END_OFFICE = "0999", "RHRSXXXADS0"


def _there(found: T | None, what: str) -> T:
    if found is None:
        raise Refusal(f"There is no {what}.")
    return found


class Events:
    def __init__(self, account: Account, told: story.Story) -> None:
        self.account, self.story = account, told
        self.orders: dict[str, Order] = {}
        self.claims: dict[str, Claim] = {}
        self._call_ids = itertools.count(1)

    def _bill(self, day: date) -> Bill:
        return _there(self.account.bills.filter(date=day).first(), f"bill of {day}")

    def _order(self, event: story.OnOrder) -> Order:
        return _there(self.orders.get(event.order), f"order {event.order}")

    def _circuit(self, event: story.OnCircuit) -> Circuit:
        found = self.account.circuits.filter(ecckt=event.circuit).last()
        return _there(found, f"circuit {event.circuit} in service")

    def pay(self, event: story.Pay) -> None:
        bill = self._bill(event.bill)
        cents = bill.item.open_cents if event.amount is None else to_cents(event.amount)
        payments.record_payment(
            account=self.account, cents=cents, bill=bill, received_date=event.received, by=None
        )

    def return_payment(self, event: story.OnBill) -> None:
        kept = self.account.payments.filter(bill=self._bill(event.bill), returned_date=None)
        payment = _there(kept.order_by("received_date", "pk").last(), "payment on that bill")
        payments.return_payment(payment=payment, reason="It bounced.", by=None)

    def send_notice(self, event: story.SendNotice) -> None:
        drafts = self.account.notices.filter(status=Notice.Status.DRAFTED).order_by("-reason")
        notice = _there(drafts.first(), "draft notice to send")
        sending.send_notice(notice=notice, delivery=event.delivery, tracking="rehearsed", by=None)

    def enforce(self, event: story.Enforce) -> None:
        sent = self.account.notices.live().exclude(last_day=None).order_by("last_day")
        notice = _there(sent.first(), "live notice that was sent")
        enforcement.enforce_notice(notice=notice, action=event.action, by=None)

    def dispute(self, event: story.Dispute) -> None:
        self.claims[event.id] = claims.log_claim(
            bill=self._bill(event.bill),
            cents=to_cents(event.amount),
            number=event.id,
            grounds="Rehearsed.",
            by=None,
        )

    def decide(self, event: story.Decide) -> None:
        claim = _there(self.claims.get(event.dispute), f"dispute {event.dispute}")
        claims.decide_claim(
            claim=claim, upheld=to_cents(event.upheld), decision="Rehearsed.", by=None
        )

    def request_deposit(self, event: story.WithAmount) -> None:
        estimate = None
        if not self.account.circuits.exists():
            ordered = self.account.orders.filter(status__in=Order.PENDING)
            costs = (cost for order in ordered for cost in prices.estimate(order))
            estimate = sum(cost.cents or 0 for cost in costs if cost.text.startswith("Each month"))
        cents = to_cents(event.amount)
        deposits.request_deposit(account=self.account, cents=cents, estimate=estimate, by=None)

    def receive_deposit(self, event: story.WithAmount) -> None:
        asked = self.account.deposits.filter(status=Deposit.Status.REQUESTED).first()
        deposit = _there(asked, "request for a deposit")
        deposits.receive_deposit(deposit=deposit, cents=to_cents(event.amount), by=None)

    def return_deposit(self, event: story.Event) -> None:
        held = [deposit for deposit in self.account.deposits.all() if deposit.held_cents]
        for deposit in _there(held or None, "deposit held"):
            deposits.return_deposit(deposit=deposit, by=None)

    def order(self, event: story.Order) -> None:
        if event.id in self.orders:
            raise Refusal(f"There is an order {event.id} already.")
        fitting = 100 * (self.account.tariff.jurisdiction == Jurisdiction.INTERSTATE)
        self.orders[event.id] = intake.take_order(
            account=self.account,
            pon=f"ORDER-{len(self.orders) + 1}",
            reference=event.id,
            interstate_percent=fitting
            if event.interstate_percent is None
            else event.interstate_percent,
            short_interval_agreed=True,
            by=None,
            **event.model_dump(
                include={
                    "product",
                    "service_date",
                    "monthly",
                    "installation",
                    "miles",
                    "term_years",
                }
            ),
        )

    def confirm(self, event: story.OnOrder) -> None:
        intake.confirm_order(order=self._order(event), ecckts=[event.order], by=None)

    def design_change(self, event: story.OnOrder) -> None:
        supplements.change_design(order=self._order(event), description="Rehearsed.", by=None)

    def cancel(self, event: story.OnOrder) -> None:
        supplements.cancel_order(order=self._order(event), by=None)

    def change_date(self, event: story.ChangeDate) -> None:
        order = self._order(event)
        moved = supplements.change_service_date(order=order, to=event.to, by=None)
        if moved != order:
            self.orders[f"{event.order}-reissued"] = moved

    def not_ready(self, event: story.NotReady) -> None:
        supplements.record_not_ready(order=self._order(event), choice=event.choice, by=None)

    def complete(self, event: story.Complete) -> None:
        order = self._order(event)
        reasons = missed.exclusions(order) if event.excused else {}
        excuse = "no-access" if "no-access" in reasons else next(iter(reasons), "")
        completion.complete_order(order=order, exclusion=excuse, by=None)

    def disconnect(self, event: story.OnCircuit) -> None:
        leaving.disconnect_circuit(circuit=self._circuit(event), end_date=event.date, by=None)

    def outage(self, event: story.Outage) -> None:
        zone = self.account.tariff.time_zone
        start, end = (clock.read_moment(text, zone) for text in (event.start, event.to))
        # A story may tell the whole of an outage on the day that it began.
        with clock.set_to(max(clock.now(), end)):
            outage_log.log_outage(
                circuits=[self._circuit(event)], start_at=start, end_at=end, by=None
            )

    def calls(self, event: story.Calls) -> None:
        noon = clock.at(event.date, zone=self.account.tariff.time_zone).isoformat(" ")
        numbers = [(number or "").replace(",", "") for number in (event.calling, event.called)]
        rest = ",".join(
            [noon, f"{event.seconds:f}", event.direction, *numbers, CIC, END_OFFICE, event.route]
        )
        rows = "".join(f"{n},{rest}\n" for n in itertools.islice(self._call_ids, event.count))
        importing.import_calls(file=io.BytesIO((HEADER + rows).encode()), name=f"{event.date}.csv")

    def report_piu(self, event: story.ReportPiu) -> None:
        reports.report_factor(account=self.account, percent=event.piu, by=None)
