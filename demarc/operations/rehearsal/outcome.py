"""What a story came to: as data, as a statement, and against what was expected."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from demarc.accounts.models import Account
from demarc.billing.models import Bill
from demarc.core.blocks import Noted, Row, Table, Total
from demarc.core.money import plain
from demarc.operations.rehearsal.story import Expect
from demarc.orders.models import Order

Result = dict[str, Any]


def result(
    account: Account, orders: dict[str, Order], refused: list[Result], exceptions: list[str]
) -> Result:
    deposits = list(account.deposits.all())
    statuses = dict(account.orders.values_list("pk", "status"))
    return {
        "bills": [_bill(bill) for bill in account.bills.order_by("date")],
        "notices": [
            {
                "status": notice.state,
                "days": notice.days,
                "sent": notice.sent_date and str(notice.sent_date),
                "last_day": notice.last_day and str(notice.last_day),
                "amount": plain(notice.cents),
                "reason": notice.reason,
            }
            for notice in account.notices.order_by("pk")
        ],
        "orders": {name: {"status": statuses[order.pk]} for name, order in orders.items()},
        "deposit": {
            "held": plain(sum(deposit.held_cents for deposit in deposits)),
            "interest_paid": plain(sum(deposit.interest_cents for deposit in deposits)),
        },
        "refused": sorted(refused, key=lambda refusal: refusal["event"]),
        "exceptions": exceptions,
    }


def _bill(bill: Bill) -> Result:
    return {
        "date": str(bill.date),
        "due": str(bill.due_date),
        "lines": [
            {
                "kind": line.kind,
                "amount": plain(line.cents),
                "clause": line.clause,
                "working": line.working,
                "description": line.description,
            }
            for line in bill.lines.all()
        ],
        "minutes": {"intrastate": 0, "interstate": 0, "voip": 0} | bill.facts.get("minutes", {}),
    }


def _sum(bill: Result, kind: str = "total") -> Decimal:
    lines = (line for line in bill["lines"] if kind in ("total", line["kind"]))
    return sum((Decimal(line["amount"]) for line in lines), Decimal("0.00"))


def _compare(where: str, expected: BaseModel, found: Result) -> Iterator[str]:
    for name in sorted(expected.model_fields_set):
        want, got = getattr(expected, name), found.get(name)
        if isinstance(want, BaseModel):
            yield from _compare(f"{where} {name}", want, found[name])
        elif (want != Decimal(str(got))) if isinstance(want, Decimal) else (str(want) != str(got)):
            yield f"{where} {name}: expected {want}, found {got}"


def unmet(expect: Expect | None, found: Result) -> Iterator[str]:
    if expect is None:
        return
    bills = {bill["date"]: bill for bill in found["bills"]}
    expected: Any
    for day, expected in expect.bills.items():
        if bill := bills.get(str(day)):
            sums = {name: _sum(bill, name) for name in expected.model_fields_set}
            yield from _compare(f"bill {day}", expected, sums | bill)
        else:
            yield f"there is no bill of {day}. {' '.join(found['exceptions'])}".strip()
    if expect.notices is not None:
        if len(expect.notices) != len(found["notices"]):
            yield f"expected {len(expect.notices)} notices, found {len(found['notices'])}"
        for number, pair in enumerate(zip(expect.notices, found["notices"], strict=False), start=1):
            yield from _compare(f"notice {number}", *pair)
    for name, order in expect.orders.items():
        yield from _compare(f"order {name}", order, found["orders"].get(name, {}))
    if expect.deposit:
        yield from _compare("deposit", expect.deposit, found["deposit"])
    refused = {refusal["event"]: refusal["reason"] for refusal in found["refused"]}
    for number in sorted(set(refused) ^ set(expect.refused)):
        yield f"event {number} was {f'refused: {refused[number]}' if number in refused else 'not refused'}"


def statement(found: Result) -> Iterator[Table]:
    for bill in found["bills"]:
        rows: list[Row] = [
            [Noted(line["description"], f"  {line['working']}"), line["clause"], line["amount"]]
            for line in bill["lines"]
        ]
        rows.append(Total(["Total", "", str(_sum(bill))]))
        yield Table(
            f"Bill of {bill['date']}, due {bill['due']}", ["Item", "Clause", ">Amount"], rows
        )
    keys = ["reason", "status", "days", "sent", "last_day", "amount"]
    notices = [[notice[key] for key in keys] for notice in found["notices"]]
    yield Table("Notices", ["For", "Status", "Days", "Sent", "Last day", ">Amount"], notices)
    yield Table(
        "Orders", ["Order", "Status"], [[k, v["status"]] for k, v in found["orders"].items()]
    )
    deposit = list(found["deposit"].values())
    yield Table("Deposit", [">Held", ">Interest paid"], [deposit] * (deposit != ["0.00", "0.00"]))
    yield Table("Refused", ["Event", "Why"], [[r["event"], r["reason"]] for r in found["refused"]])
    yield Table(
        "Exceptions in the nightly cycle", ["Why"], [[text] for text in found["exceptions"]]
    )
