"""The rehearsal file."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, ValidationError, create_model

from demarc.billing.models import Kind
from demarc.core import clock, yamlfile
from demarc.core.errors import BadFile, Fault, Refusal
from demarc.core.yamlfile import Placed, faults_of, locate, suggestion
from demarc.tariffs.rules.base import Count, Day, Figure, Percent, Strict
from demarc.tariffs.rules.periods import bill_date_on_or_after

MOST_DAYS = 3660


def _whole_cents(amount: Decimal) -> Decimal:
    if amount * 100 % 1:
        raise ValueError("should be whole cents")
    return amount


def _a_time(text: str) -> str:
    try:
        clock.read_moment(text, "UTC")
    except Refusal as refusal:
        raise ValueError("should be a day and time such as 2026-03-05 14:30") from refusal
    return text


LocalTime = Annotated[str, AfterValidator(_a_time)]
Amount = Annotated[Figure, AfterValidator(_whole_cents)]
Signed = Annotated[Decimal, Field(allow_inf_nan=False)]
Name = Annotated[str, Field(min_length=1, max_length=40)]


class Event(Strict):
    date: Day
    do: str


class OnBill(Event):
    bill: Day


class Pay(OnBill):
    amount: Amount | None = None
    received: Day | None = None


class Dispute(OnBill):
    id: Name
    amount: Amount


class Decide(Event):
    dispute: Name
    upheld: Amount


class SendNotice(Event):
    delivery: Literal["overnight", "certified"]


class Enforce(Event):
    action: Literal["refuse_orders", "discontinue"]


class WithAmount(Event):
    amount: Amount


class Service(Strict):
    id: Name
    product: str
    monthly: Amount | None = None
    miles: Annotated[int, Field(ge=0, le=9999)] = 0
    term_years: Annotated[int, Field(ge=0, le=30)] | None = None


class Circuit(Service):
    since: Day


class Order(Event, Service):
    service_date: Day
    installation: Amount | None = None
    interstate_percent: Percent | None = None


class OnOrder(Event):
    order: Name


class ChangeDate(OnOrder):
    to: Day


class NotReady(OnOrder):
    choice: Literal["cancel", "start_billing"] = "cancel"


class Complete(OnOrder):
    excused: bool = False


class OnCircuit(Event):
    circuit: Name


class Outage(OnCircuit):
    start: LocalTime = Field(alias="from")
    to: LocalTime


class Calls(Event):
    count: Annotated[int, Field(ge=1, le=5_000_000)]
    seconds: Figure
    direction: Literal["originating", "terminating"]
    route: Literal["direct", "tandem"] = "direct"
    calling: str | None = ""
    called: str | None = ""


class ReportPiu(Event):
    piu: Percent


EVENTS: dict[str, type[Event]] = {
    "pay": Pay,
    "return_payment": OnBill,
    "send_notice": SendNotice,
    "enforce": Enforce,
    "dispute": Dispute,
    "decide": Decide,
    "request_deposit": WithAmount,
    "receive_deposit": WithAmount,
    "return_deposit": Event,
    "order": Order,
    "confirm": OnOrder,
    "design_change": OnOrder,
    "cancel": OnOrder,
    "change_date": ChangeDate,
    "not_ready": NotReady,
    "complete": Complete,
    "disconnect": OnCircuit,
    "outage": Outage,
    "calls": Calls,
    "report_piu": ReportPiu,
}


class Minutes(Strict):
    intrastate: int | None = None
    interstate: int | None = None
    voip: int | None = None


class _ExpectedBill(Strict):
    due: Day | None = None
    minutes: Minutes | None = None
    total: Signed | None = None


_KINDS: dict[str, Any] = dict.fromkeys(Kind.values, (Signed | None, None))
ExpectedBill = create_model("ExpectedBill", __base__=_ExpectedBill, **_KINDS)


class ExpectedNotice(Strict):
    status: str | None = None
    days: int | None = None
    sent: Day | None = None
    last_day: Day | None = None
    amount: Signed | None = None


class ExpectedOrder(Strict):
    status: str


class ExpectedDeposit(Strict):
    held: Signed | None = None
    interest_paid: Signed | None = None


class Expect(Strict):
    bills: dict[Day, ExpectedBill] = {}
    notices: list[ExpectedNotice] | None = None
    orders: dict[str, ExpectedOrder] = {}
    deposit: ExpectedDeposit | None = None
    refused: list[int] = []


class Pvu(Strict):
    originating: Percent = 0
    terminating: Percent = 0


class Story(Strict):
    title: str = ""
    tariff: Any
    bill_day: Annotated[int, Field(ge=1, le=31)]
    start: Day
    until: Day
    circuits: list[Circuit] = []
    unpaid: list[Day] = []
    sent: dict[Day, Day] = {}
    established_credit: bool = True
    piu: Percent | None = None
    pvu: Pvu = Pvu()
    tandem_miles: Annotated[Count, Field(le=5000)] = 0
    events: list[Any] = []
    expect: Expect | None = None


def read(path: Path) -> tuple[Story, Placed]:
    document = yamlfile.parse(yamlfile.read_text(path), name=str(path))
    faults: list[Fault] = []
    listed = document.get("events")
    events = [
        _event(document, n, faults) for n in range(len(listed) if isinstance(listed, list) else 0)
    ]
    try:
        given = {key: value for key, value in document.items() if value is not None}
        told = Story.model_validate(given).model_copy(update={"events": events})
    except ValidationError as error:
        raise BadFile(faults_of(error, document) + faults) from error
    if faults := faults or _inconsistencies(told, document):
        raise BadFile(faults)
    return told, document


def _event(document: Placed, number: int, faults: list[Fault]) -> Event | None:
    body, place = document["events"][number], locate(document, ["events", number])
    verb = str(body.get("do")) if isinstance(body, dict) else ""
    place = getattr(body, "place", place)
    if verb not in EVENTS:
        faults.append(
            Fault(
                place,
                f"event {number + 1}: `do` is not known (found `{verb}`){suggestion(verb, EVENTS)}",
            )
        )
        return None
    try:
        return EVENTS[verb].model_validate(body)
    except ValidationError as error:
        faults += faults_of(error, body, under=f"event {number + 1}", place=place)
        return None


def _inconsistencies(told: Story, document: Placed) -> list[Fault]:
    def is_bill_date(day: date) -> bool:
        return told.start <= day <= told.until and bill_date_on_or_after(day, told.bill_day) == day

    faults = []
    if not 0 <= (told.until - told.start).days <= MOST_DAYS:
        faults.append(
            Fault(document.places["until"], f"until should be 0 to {MOST_DAYS} days after start")
        )
    for key, days in (("unpaid", told.unpaid), ("sent", list(told.sent))):
        wrong = [day for day in days if not is_bill_date(day)]
        faults += [
            Fault(document.places[key], f"{key}: {day} is not a bill date played") for day in wrong
        ]
    if any(sent < day for day, sent in told.sent.items()):
        faults.append(Fault(document.places["sent"], "sent: a bill cannot be sent before its date"))
    names = {"circuit": {c.id for c in told.circuits}, "order": set[str](), "dispute": set[str]()}
    for event in told.events:
        for kind in {"order": ("order", "circuit"), "dispute": ("dispute",)}.get(event.do, ()):
            names[kind] |= {event.id, f"{event.id}-reissued"}
    for number, event in enumerate(told.events):
        place, name = document["events"][number].place, f"event {number + 1}"
        if not told.start <= event.date <= told.until:
            faults.append(Fault(place, f"{name}: its date is not among the days played"))
        for kind, known in names.items():
            if getattr(event, kind, None) not in (None, *known):
                faults.append(Fault(place, f"{name}: there is no {kind} `{getattr(event, kind)}`"))
    return faults
