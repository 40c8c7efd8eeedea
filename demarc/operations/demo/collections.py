"""Late payers, notices at every stage, disputes, deposits and adjustments."""

from decimal import Decimal

from demarc.accounts.services import accounts, circuits
from demarc.billing.models import Adjustment, Bill
from demarc.billing.services import adjustments, deposits, payments
from demarc.disputes.services import claims
from demarc.notices.models import Notice
from demarc.notices.services import enforcement, sending
from demarc.operations.demo.stage import DAYS, Demo
from demarc.orders.services import leaving
from demarc.tariffs.models import Tariff
from demarc.tariffs.services import load_tariff

_UNFINISHED_TARIFF = """id: demo-unfinished
name: "Demo: Spectra terms, with no interest rate supplied yet"
extends: spectra-mo
"""


def tell(demo: Demo) -> None:
    _notices(demo)
    _disputes(demo)
    _money(demo)


def _notices(demo: Demo) -> None:
    ops = demo.staff["ops"]

    def skips(acna: str, ago: int, others: int = -2) -> None:
        demo.pays[acna] = lambda bill: None if bill.date == demo.ago(ago) else others

    def live(acna: str) -> Notice:
        return demo.accounts[acna].notices.live().get(reason=Notice.Reason.NON_PAYMENT)

    def send(acna: str, ago: int, delivery: str) -> None:
        demo.on(ago)(
            lambda: sending.send_notice(
                notice=live(acna), delivery=delivery, tracking=f"DEMO{ago:08}", by=ops
            )
        )

    skips("CPR", 37)
    skips("DMY", 47, others=9)
    send("DMY", 6, "overnight")
    skips("FBL", 64)
    send("FBL", 24, "overnight")
    skips("MCK", 78)
    send("MCK", 42, "certified")
    demo.on(7)(
        lambda: enforcement.enforce_notice(notice=live("MCK"), action="refuse_orders", by=ops)
    )

    demo.pays["SPC"] = lambda bill: 24 if demo.ago(125) < bill.date <= demo.ago(94) else -2

    @demo.on(55)
    def _() -> None:
        if draft := demo.accounts["SPC"].notices.live().first():
            sending.send_notice(notice=draft, delivery="overnight", tracking="DEMO00000055", by=ops)


def _disputes(demo: Demo) -> None:
    rep, analyst = demo.staff["rep"], demo.staff["analyst"]

    def claim(acna: str, bill: Bill, number: str, grounds: str, *, complete: bool = True) -> None:
        line = bill.lines.filter(cents__gt=0).earliest("pk")
        claims.log_claim(
            bill=bill,
            cents=line.cents,
            lines=[line],
            number=number,
            grounds=grounds,
            complete=complete,
            by=rep,
        )

    def decide(acna: str, number: str, share: int, reasons: str) -> None:
        found = demo.accounts[acna].claims.get(number=number)
        claims.decide_claim(
            claim=found, upheld=found.cents * share // 100, decision=reasons, by=analyst
        )

    demo.on(95)(
        lambda: claim("IMG", demo.bill("IMG", 135), "IMG-C17", "One termination was never used.")
    )
    demo.on(80)(
        lambda: decide("IMG", "IMG-C17", 50, "Our records confirm one of the two terminations.")
    )
    demo.on(60)(
        lambda: claim(
            "NSC", demo.bill("NSC", 62), "NSC-88", "The rate is above the one we were quoted."
        )
    )
    demo.on(45)(
        lambda: decide("NSC", "NSC-88", 0, "The filed rate applies; no contract price was agreed.")
    )
    demo.on(11)(
        lambda: claim("IMG", demo.bill("IMG", 15), "IMG-C21", "We make the route 12 miles, not 25.")
    )
    demo.on(2)(
        lambda: claim("SPC", demo.bill("SPC", 10), "SPC-5", "Details to follow.", complete=False)
    )

    @demo.on(9)
    def _() -> None:
        found = demo.accounts["IMG"].claims.get(number="IMG-C21")
        claims.assign_claim(claim=found, owner=analyst, by=analyst)
        claims.add_message(claim=found, text="Which coordinates did you use?", by=analyst)
        claims.add_message(
            claim=found, text="Ours match the office table.", internal=True, by=analyst
        )


def _money(demo: Demo) -> None:
    analyst = demo.staff["analyst"]

    @demo.on(120)
    def _() -> None:
        deposit = deposits.request_deposit(account=demo.accounts["NSC"], cents=300_000, by=analyst)
        deposits.receive_deposit(deposit=deposit, cents=300_000, reference="Wire 4471", by=analyst)

    load_tariff(text=_UNFINISHED_TARIFF, name="demo-unfinished.yaml", by=analyst)

    @demo.on(DAYS)
    def _() -> None:
        """An account whose tariff lacks a value, and one whose service has ended."""
        for acna, tariff in (("PLC", "demo-unfinished"), ("NSC", "demo-att")):
            first = demo.accounts[acna]
            first.takes_calls = True
            first.save(update_fields=["takes_calls"])
            account = demo.accounts[f"{acna}2"] = accounts.open_account(
                carrier=first.carrier,
                ban=f"660-{acna}-0099",
                tariff=Tariff.objects.get(pk=tariff),
                bill_day=demo.today.day,
                by=analyst,
            )
            circuits.add_circuit(
                account=account,
                ecckt=f"DS1/999001/{acna}",
                product="ds1",
                start_date=account.today,
                monthly=Decimal(420),
                by=analyst,
            )
        deposit = deposits.request_deposit(account=account, cents=42_000, by=analyst)
        deposits.receive_deposit(deposit=deposit, cents=42_000, by=analyst)

    demo.on(50)(
        lambda: leaving.disconnect_circuit(
            circuit=demo.circuit("NSC2", "ds1"), end_date=demo.ago(50), by=analyst
        )
    )
    demo.pays["PLC"] = lambda bill: (
        3 if bill.account.ban.endswith("99") and bill.date > demo.ago(100) else -2
    )
    demo.on(3)(
        lambda: deposits.request_deposit(account=demo.accounts["MCK"], cents=100_000, by=analyst)
    )

    @demo.on(100)
    def _() -> None:
        account = demo.accounts["PLC"]
        bounced = account.payments.latest("received_date")
        payments.return_payment(payment=bounced, reason="Insufficient funds.", by=analyst)
        payments.record_payment(
            account=account, cents=bounced.cents, method="wire", reference="Wire 5120", by=analyst
        )

    demo.on(1)(
        lambda: adjustments.adjust(
            account=demo.accounts["SPC"],
            kind=Adjustment.Kind.CREDIT,
            cents=125_000,
            reason="Agreed settlement for the cable cut.",
            by=demo.staff["approver"],
        )
    )
