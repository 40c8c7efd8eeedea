"""Orders in every state, a quotation, a transfer and a commitment."""

from decimal import Decimal
from typing import Any

from demarc.operations.demo.stage import Demo
from demarc.orders.models import Order
from demarc.orders.services import (
    completion,
    intake,
    leaving,
    plans,
    quotes,
    supplements,
    transfers,
)


def tell(demo: Demo) -> None:
    rep = demo.staff["rep"]

    def order(pon: str) -> Order:
        return Order.objects.get(pon=pon)

    def place(
        pon: str, product: str, ago: int, due_ago: int, *, confirm: bool = True, **more: Any
    ) -> None:
        account = demo.accounts[pon[:3]]
        interstate = account.tariff.jurisdiction == "interstate"
        switched = account.tariff.rules.product(product).access == "switched"
        fields: dict[str, Any] = (
            {"piu": 30} if switched else {"interstate_percent": 80 if interstate else 5}
        )
        demo.on(ago)(
            lambda: intake.take_order(
                account=account,
                pon=pon,
                product=product,
                service_date=demo.ago(due_ago),
                a_office=demo.offices[0],
                z_office=demo.offices[1],
                actl="NWHRKSXAW01",
                by=rep,
                **(fields | more),
            )
        )
        if confirm:
            demo.on(ago - 1)(lambda: intake.confirm_order(order=order(pon), by=rep))

    def complete(pon: str, ago: int) -> None:
        demo.on(ago)(lambda: completion.complete_order(order=order(pon), by=rep))

    def move(pon: str, ago: int, to: int) -> None:
        demo.on(ago)(
            lambda: supplements.change_service_date(order=order(pon), to=demo.ago(to), by=rep)
        )

    place("BLU-1001", "entrance-ds1", 150, 130)
    move("BLU-1001", 140, 123)
    complete("BLU-1001", 123)
    place("BLU-1002", "fgd-tandem-trunk", 110, 90, quantity=6)
    complete("BLU-1002", 90)
    place("IMG-2001", "ds1", 70, 52, term_years=5)
    complete("IMG-2001", 49)
    place("PLC-3001", "entrance-ds1", 9, -6)
    move("PLC-3001", 0, -37)
    place("PLC-3002", "ds1", 42, 26, monthly=Decimal(385))
    demo.on(26)(
        lambda: supplements.record_not_ready(
            order=order("PLC-3002"), choice="start_billing", by=rep
        )
    )
    place("PLC-3003", "direct-ds1", 12, -14, quantity=3)
    place("BLU-1003", "entrance-ds3", 15, -20)
    demo.on(3)(lambda: supplements.cancel_order(order=order("BLU-1003"), spoken=True, by=rep))
    place("SPC-4001", "ds3", 28, -1)
    place("NSC-5001", "ds1", 6, -16, confirm=False)
    place("IMG-2002", "dds", 0, -25, confirm=False)
    place("SPC-4002", "ds1", 2, -20, confirm=False, interstate_percent=None)
    place("MCK-6001", "ds1", 40, 15, confirm=False)
    demo.on(39)(
        lambda: intake.refuse_order(
            order=order("MCK-6001"), reason="The account is in debt.", by=rep
        )
    )

    demo.on(58)(
        lambda: leaving.disconnect_circuit(
            circuit=demo.circuit("IMG", "ds1"), end_date=demo.ago(58), by=rep
        )
    )
    demo.on(20)(
        lambda: quotes.give_quote(
            quote=quotes.request_quote(
                account=demo.accounts["NSC"],
                description="A diverse route to Fabletown.",
                cents=45_000,
                by=rep,
            ),
            answer="$18,400 once and $960 a month, ready in 90 days.",
            by=rep,
        )
    )
    demo.on(4)(
        lambda: transfers.request_transfer(
            account=demo.accounts["SPC"], to_carrier=demo.accounts["IMG"].carrier, by=rep
        )
    )
    demo.on(10)(
        lambda: plans.start_commitment(account=demo.accounts["CPR"], years=3, level=40, by=rep)
    )
