"""BAI2 balance reports, as banks really write them. Control totals must agree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from demarc.billing.bank import Statement, Transaction, six_digit_day
from demarc.core.effects import warn
from demarc.core.errors import BadFile, Fault
from demarc.core.money import dollars

_RETURNS = {"555", "557"}
_METHODS = {
    "115": "check",
    "301": "check",
    "175": "check",
    "195": "wire",
    "142": "ach",
    "165": "ach",
}
# Some banks put several records on one line.
_NEXT_RECORD = re.compile(r"(?<=/)\s+(?=(?:0[123]|16|49|88|9[89]),)")
_FOLLOWS = {
    "01": {""},
    "02": {"01", "98"},
    "03": {"02", "49"},
    "16": {"03", "16"},
    "49": {"03", "16"},
    "98": {"02", "49"},
    "99": {"01", "98"},
}


@dataclass
class _Record:
    line: int
    parts: list[str]

    @property
    def code(self) -> str:
        return self.parts[0][:2]

    def fault(self, message: str) -> BadFile:
        return BadFile([Fault(f"line {self.line}", message)])


def _records(text: str) -> list[_Record]:
    records: list[_Record] = []
    for number, line in enumerate(text.split("\n"), start=1):
        for part in filter(None, map(str.strip, _NEXT_RECORD.split(line))):
            if re.match(r"(0[123]|16|49|9[89]),", part):
                records.append(_Record(number, [part]))
            elif records:
                records[-1].parts.append(part.removeprefix("88,"))
    return records


def _fields(record: _Record) -> list[str]:
    return ",".join(part.rstrip().removesuffix("/") for part in record.parts).split(",")[1:]


def _day(text: str) -> date:
    return six_digit_day(text.strip())


def _cents(text: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{0,15}", text.strip()):
        raise ValueError(f"`{text[:20]}` is not an amount")
    return int(text.strip() or 0)


def _availability(fields: Iterator[str]) -> tuple[date | None, int]:
    """Read a funds type and what follows it: a value date, or days until all is available."""
    kind = next(fields, "").strip().upper()
    if kind == "V":
        day, _ = next(fields, ""), next(fields, "")
        return _day(day), 0
    if kind == "S":
        amounts = [_cents(next(fields, "")) for _ in range(3)]
        return None, max((days for days, cents in enumerate(amounts) if cents), default=0)
    if kind == "D":
        pairs = [
            (_cents(next(fields, "")), next(fields, ""))
            for _ in range(min(_cents(next(fields, "")), 99))
        ]
        return None, min(max((days for days, _ in pairs), default=0), 30)
    return None, int(kind) if kind in ("1", "2") else 0


class _Reader:
    def __init__(self) -> None:
        self.statement = Statement([])
        self.sums = dict.fromkeys(("49", "98", "99"), 0)
        self.day, self.currency, self.account = date.min, "USD", ""

    def take(self, record: _Record) -> None:
        fields = [*_fields(record), *[""] * 6] if record.code != "16" else _fields(record)
        if record.code == "02":
            if fields[2].strip() not in ("", "1"):
                raise record.fault(
                    "this group is a deletion, correction or test, which is not read"
                )
            self.day, self.currency = _day(fields[3]), fields[5].strip() or "USD"
        elif record.code == "03":
            self.account, currency = fields[0].strip(), (fields[1].strip() or self.currency).upper()
            if currency != "USD":
                raise record.fault(
                    f"this account is in {currency[:10]}, and only US dollars are taken"
                )
            summary = iter(fields[2:])
            # Blank type codes are skipped, as some banks end a line with one comma too many.
            for _type in filter(str.strip, summary):
                self._add(_cents(next(summary, "")))
                next(summary, "")
                _availability(summary)
        elif record.code == "16":
            self._detail(iter(fields))
        elif record.code in self.sums:
            stated, found = _cents(fields[0]), self.sums[record.code]
            if stated != found:
                raise record.fault(
                    f"the control total is {dollars(stated)}, and the amounts make {dollars(found)}"
                )
            self.sums[record.code] = 0

    def _add(self, cents: int) -> None:
        self.sums = {code: total + cents for code, total in self.sums.items()}

    def _detail(self, fields: Iterator[str]) -> None:
        kind, cents = next(fields, "").strip(), _cents(next(fields, ""))
        self._add(cents)
        valued, days = _availability(fields)
        bank, customer = next(fields, "").strip(), next(fields, "").strip()
        text = " ".join(f"{customer} {','.join(fields)}".split())
        if not re.fullmatch(r"[0-9]{3}", kind):
            raise ValueError(f"`{kind[:20]}` is not a type code")
        if cents > 0 and (kind in _RETURNS or "100" <= kind <= "399"):
            signed = -cents if kind in _RETURNS else cents
            found = Transaction(
                valued or self.day,
                signed,
                _METHODS.get(kind, "other"),
                "",
                bank or customer,
                text,
                self.account,
                days,
            )
            self.statement.transactions.append(found)
        else:
            self.statement.others += 1


def read(text: str) -> Statement:
    reader, records, last = _Reader(), _records(text), ""
    for record in records:
        if last not in _FOLLOWS[record.code] and (last, record.code) != ("99", "01"):
            raise record.fault(
                f"record {record.code} cannot follow {f'record {last}' if last else 'nothing'}"
            )
        try:
            reader.take(record)
        except ValueError as error:
            raise record.fault(f"record {record.code} cannot be read: {error}") from error
        last = record.code
    if last != "99":
        raise BadFile([Fault("", "The file has no 99 trailer, so it is cut short.")])
    stated, counted = [*_fields(records[-1]), "", ""][2].strip(), sum(len(r.parts) for r in records)
    if stated.isdecimal() and int(stated) != counted:
        warn(
            f"The trailer counts {int(stated)} records, and there are {counted}. The amounts agree."
        )
    return reader.statement
