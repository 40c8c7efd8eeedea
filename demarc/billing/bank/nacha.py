"""NACHA files. Each batch's and the file's control totals must agree."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from demarc.billing.bank import Statement, Transaction, six_digit_day
from demarc.core.errors import BadFile, Fault

_WIDTH = 94
# Where a control record holds each figure.
_CONTROLS = {
    "8": {
        "entry count": (4, 10),
        "entry hash": (10, 20),
        "debit total": (20, 32),
        "credit total": (32, 44),
    },
    "9": {
        "entry count": (13, 21),
        "entry hash": (21, 31),
        "debit total": (31, 43),
        "credit total": (43, 55),
    },
}
_FOLLOWS = {"1": "-", "5": "18", "6": "567", "7": "67", "8": "567", "9": "18"}


def _records(text: str) -> Iterator[tuple[int, str]]:
    """Some files have no line breaks, and some lose their trailing spaces."""
    lines = [line.rstrip() for line in text.split("\n")]
    records = [line[at : at + _WIDTH] for line in lines for at in range(0, len(line), _WIDTH)]
    for number, record in enumerate(records, start=1):
        if record != "9" * _WIDTH:
            yield number, record.ljust(_WIDTH)


class _Reader:
    def __init__(self) -> None:
        self.statement = Statement([])
        self.sums: dict[str, Counter[str]] = {"8": Counter(), "9": Counter()}
        self.day, self.payer = date.min, ""
        self.entry: list[str] = []

    def take(self, record: str) -> None:
        if record[0] != "7":
            self._finish_entry()
        if record[0] == "5":
            if record[50:53] == "IAT" and record[66:69] != "USD":
                raise ValueError(f"this batch is in {record[66:69]}, and only US dollars are taken")
            self.day = six_digit_day(record[69:75], "the effective date, at positions 70 to 75,")
            self.payer = record[4:20].strip()
        elif record[0] in "67":
            self.entry.append(record)
            figures = {"entry count": 1}
            if record[0] == "6":
                side = "credit total" if record[2] < "5" else "debit total"
                figures |= {"entry hash": int(record[3:11]), side: int(record[29:39])}
            for sums in self.sums.values():
                sums.update(figures)
        elif record[0] in _CONTROLS:
            for name, (start, end) in _CONTROLS[record[0]].items():
                stated, found = (
                    int(record[start:end]),
                    self.sums[record[0]][name] % 10 ** (end - start),
                )
                if stated != found:
                    raise ValueError(f"the {name} is {stated}, and the entries make {found}")
            self.sums[record[0]].clear()

    def _finish_entry(self) -> None:
        if not self.entry:
            return
        entry, *addenda = self.entry
        self.entry, cents, trace = [], int(entry[29:39]), entry[79:94].strip()
        # Remittance runs on from one addendum to the next, so they are joined unstripped.
        text = f"{entry[39:54].strip()} {''.join(a[3:83] for a in addenda if a[1:3] == '05')}"
        returned = next((a for a in addenda if a[1:3] == "99"), "")
        if returned and cents:
            cents, trace, text = -cents, returned[6:21].strip(), f"Returned, {returned[3:6]}"
        elif entry[2] != "2" or not cents:
            self.statement.others += 1
            return
        found = Transaction(
            self.day, cents, "ach", self.payer, trace, " ".join(text.split()), entry[12:29].strip()
        )
        self.statement.transactions.append(found)


def read(text: str) -> Statement:
    reader, last = _Reader(), "-"
    for number, record in _records(text):
        try:
            if last not in _FOLLOWS.get(record[0], ""):
                raise ValueError(f"a record of type {record[0]} cannot come here")
            reader.take(record)
        except ValueError as error:
            message = (
                "a number or date in it cannot be read" if "literal" in str(error) else str(error)
            )
            raise BadFile([Fault(f"record {number}", message)]) from error
        last = record[0]
    if last != "9":
        raise BadFile([Fault("", "The file has no control record at its end, so it is cut short.")])
    return reader.statement
