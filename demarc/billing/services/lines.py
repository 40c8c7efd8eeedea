"""Bill lines before they are stored, and each jurisdiction's share of a charge."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from enum import IntEnum, auto
from fractions import Fraction
from typing import NamedTuple

from demarc.accounts.models import Account
from demarc.billing.models import Charge, Kind, Line
from demarc.core import money
from demarc.core.errors import Refusal
from demarc.core.money import dollars
from demarc.tariffs.models import Jurisdiction, Tariff


class Draft(NamedTuple):
    """A line's columns, in the order in which they are inserted."""

    kind: str
    key: str
    description: str
    cents: int
    clause: str
    working: str
    jurisdiction: str
    revision_id: int | None
    circuit_id: int | None = None
    element: str = ""
    first_date: date | None = None
    last_date: date | None = None
    posted_earlier: bool = False


def as_draft(line: Line | Charge) -> Draft:
    return Draft(*(getattr(line, name) for name in Draft._fields))


def less_billed(owed: Draft, billed: int | None) -> Iterator[Draft]:
    """The line that brings what was billed up, or down, to what is owed."""
    if billed is None:
        yield owed
    elif owed.cents != billed:
        working = f"{owed.working} = {dollars(owed.cents)}, less {dollars(billed)} already billed"
        yield owed._replace(cents=owed.cents - billed, working=working)


@dataclass(frozen=True)
class Share:
    """The part of a charge that one tariff prices."""

    tariff: Tariff
    part: Fraction
    note: str = ""
    voip: bool = False
    # A tariff whose rate applies instead, if it is lower.
    or_tariff: Tariff | None = None

    @property
    def name(self) -> str:
        return "voip" if self.voip else self.tariff.jurisdiction


def shares(
    account: Account, day: date, *, switched: bool, piu: int | None, pvu: Fraction = Fraction(0)
) -> list[Share]:
    """Special access is wholly the account's tariff's. Switched access is split by the PIU."""
    if not switched:
        return [Share(account.tariff, Fraction(1))]
    if piu is None:
        raise Refusal(f"Switched access needs a PIU, and {account} has none on file.", field="piu")
    companion = account.companion_on(day)
    found = []
    for tariff in filter(None, (account.tariff, companion)):
        percent = piu if tariff.jurisdiction == Jurisdiction.INTERSTATE else 100 - piu
        note = f" × {percent}% {tariff.jurisdiction} (PIU {piu}"
        note += ")" if companion else "; the rest is not billed here)"
        if percent or not companion:
            found.append(Share(tariff, Fraction(percent, 100), "" if percent == 100 else note))
    if not pvu:
        return found
    tariffs = {tariff.jurisdiction: tariff for tariff in (account.tariff, companion) if tariff}
    state, federal = tariffs.get("intrastate"), tariffs.get("interstate")
    found = [
        Share(s.tariff, s.part * (1 - pvu), f"{s.note} less {money.percent(pvu)} VoIP")
        if s.tariff == state
        else s
        for s in found
    ]
    if state and federal:
        rule = state.rules.on(day).jurisdiction.voip
        note = f" × {100 - piu}% intrastate × {money.percent(pvu)} VoIP"
        lower = state if rule and rule.lower_rate else None
        found.append(Share(federal, Fraction(100 - piu, 100) * pvu, note, True, lower))
    return found


def sum_of(lines: Iterable[Draft]) -> int:
    return sum(line.cents for line in lines)


class Section(IntEnum):
    MONTHLY_CHARGES = auto()
    USAGE = auto()
    OTHER_CHARGES_AND_CREDITS = auto()
    LATE_CHARGES = auto()
    ADJUSTMENTS = auto()


_SECTIONS: dict[str, Section] = {
    Kind.RECURRING: Section.MONTHLY_CHARGES,
    Kind.USAGE: Section.USAGE,
    Kind.LATE_CHARGE: Section.LATE_CHARGES,
}


def section_of(line: Line | Draft) -> Section:
    if line.posted_earlier:
        return Section.ADJUSTMENTS
    return _SECTIONS.get(line.kind, Section.OTHER_CHARGES_AND_CREDITS)


def in_bill_order(lines: Iterable[Draft]) -> list[Draft]:
    """By section, with each circuit's monthly charges together and in date order."""

    def place(line: Draft) -> tuple[Section, int | None, date | None]:
        if line.kind == "recurring":
            return Section.MONTHLY_CHARGES, line.circuit_id, line.first_date
        return section_of(line), 0, date.min

    return sorted(lines, key=place)
