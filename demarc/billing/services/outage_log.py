"""Logging and correcting outages. Each change says at once what it earns."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime
from typing import Any

from demarc.accounts.models import Account, Circuit, User
from demarc.accounts.services.accounts import locked, recheck_from, record
from demarc.billing.models import Outage, Pause
from demarc.billing.services.outages import Reckoning, already_billed
from demarc.core import clock, words
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import Refusal

Stretch = tuple[datetime, datetime, str]


def _with_riders(circuits: Sequence[Circuit], at: datetime) -> list[Circuit]:
    """A multiplexed facility takes down all that rides it, on whatever account."""
    found, wave = dict.fromkeys(circuits), list(circuits)
    while wave:
        riders = Circuit.objects.in_service(
            clock.local(at, wave[0].account.tariff.time_zone).date()
        )
        wave = [rider for rider in riders.filter(rides__in=wave) if rider not in found]
        found |= dict.fromkeys(wave)
    return list(found)


def _cause_began(outage: Outage) -> datetime:
    """Outages under one ticket share the least credit, so a change to one reopens them all."""
    same = Outage.objects.filter(ticket=outage.ticket).exclude(ticket="")
    return min([outage.start_at, *same.order_by("start_at").values_list("start_at", flat=True)[:1]])


@contextmanager
def _changing(
    outage: Outage, circuits: Sequence[Circuit], text: str, by: User | None
) -> Iterator[None]:
    accounts = list(Account.objects.filter(pk__in={c.account_id for c in circuits}).order_by("pk"))
    with ExitStack() as locks:
        for account in accounts:
            locks.enter_context(locked(account))
        if outage.pk:
            outage.refresh_from_db()
        before = _cause_began(outage)
        yield
        outage.options |= {str(circuit.pk): circuit.option for circuit in circuits}
        outage.options = {pk: option for pk, option in outage.options.items() if option}
        outage.save(update_fields=["options"])
        for account in accounts:
            other = bool(by and by.carrier_id and by.carrier_id != account.carrier_id)
            start = clock.local(min(before, _cause_began(outage)), account.tariff.time_zone)
            recheck_from(account, start.date())
            when = words.moment(clock.local(outage.start_at, account.tariff.time_zone))
            record(account, f"The outage of {when} on {account} {text}.", by, internal=other)
            own = account.circuits.filter(outages=outage)
            reckoning = Reckoning(account, own)
            for circuit in own:
                cents, clause, working = reckoning.explain(outage, circuit)
                announce(Effect(f"Credit on {circuit}", -cents, clause, working, internal=other))
                if given := already_billed(outage, circuit):
                    less = f"Less what earlier bills credited on {circuit}"
                    announce(Effect(less, -given, internal=other))


def _check(outage: Outage, circuits: Sequence[Circuit]) -> None:
    if outage.end_at and outage.end_at <= outage.start_at:
        raise Refusal("The repair must come after the report.", field="end_at")
    if (outage.end_at or outage.start_at) > clock.now():
        raise Refusal(
            "That time is still to come.", field="end_at" if outage.end_at else "start_at"
        )
    for circuit in circuits:
        day = clock.local(outage.start_at, circuit.account.tariff.time_zone).date()
        if not Circuit.objects.in_service(day).filter(pk=circuit.pk).exists():
            raise Refusal(f"{circuit} was not in service on {words.day(day)}.", field="start_at")
        if outage.leg and not circuit.elements.filter(leg=outage.leg).exists():
            legs = sorted(set(circuit.elements.exclude(leg="").values_list("leg", flat=True)))
            has = f"Its legs are {words.listed(legs)}." if legs else "It is not multipoint."
            raise Refusal(f"{circuit} has no leg {outage.leg}. {has}", field="leg")
        if (
            circuit.account.standing == Account.Standing.SUSPENDED
            and outage.fault == Outage.Fault.COMPANY
        ):
            warn(
                f"{circuit.account} is suspended. If this outage is the suspension, choose that as its fault."
            )


def _set_pauses(outage: Outage, pauses: Sequence[Stretch]) -> None:
    outage.pauses.all().delete()
    for start, end, reason in pauses:
        if not outage.start_at <= start < end <= (outage.end_at or end):
            raise Refusal(
                "Each stretch must end after it starts, within the outage.", field="pauses"
            )
        Pause.objects.create(outage=outage, start_at=start, end_at=end, reason=reason)


def log_outage(
    *,
    circuits: Sequence[Circuit],
    start_at: datetime,
    by: User | None,
    pauses: Sequence[Stretch] = (),
    **details: Any,
) -> Outage:
    if not circuits:
        raise Refusal("Choose the circuits that were down.", field="circuits")
    zone = circuits[0].account.tariff.time_zone
    outage = Outage(start_at=start_at, time_zone=zone, by=by, **details)
    still_down = Outage.objects.filter(circuits__in=circuits, end_at=None, withdrawn=False).first()
    if still_down and outage.end_at is None:
        raise Refusal(f"{still_down} is already open on that circuit.", field="circuits")
    down = list(circuits) if outage.leg else _with_riders(circuits, start_at)
    with _changing(outage, down, "is logged", by):
        _check(outage, circuits)
        outage.save()
        outage.circuits.set(down)
        _set_pauses(outage, pauses)
    return outage


def add_circuit(*, outage: Outage, circuit: Circuit, by: User | None) -> None:
    down = [circuit] if outage.leg else _with_riders([circuit], outage.start_at)
    with _changing(outage, down, f"also took down {circuit}", by):
        _check(outage, [circuit])
        outage.circuits.add(*down)


def correct_outage(
    *, outage: Outage, by: User | None, pauses: Sequence[Stretch] = (), **details: Any
) -> None:
    """Mend or confirm an outage. Any difference in its credit goes on the next bill."""
    circuits = list(outage.circuits.all())
    with _changing(outage, circuits, "is corrected", by):
        for name, value in details.items():
            setattr(outage, name, value)
        _check(outage, [c for c in circuits if c.rides not in circuits])
        outage.save()
        _set_pauses(outage, pauses)


def withdraw_outage(*, outage: Outage, reason: str, by: User | None) -> None:
    with _changing(outage, list(outage.circuits.all()), f"is withdrawn ({reason})", by):
        if outage.withdrawn:
            raise Refusal(f"{outage} is already withdrawn.")
        outage.withdrawn = True
        outage.save()
