"""The two ways in which Demarc says no."""

from collections.abc import Iterable
from dataclasses import dataclass


class Refusal(Exception):
    """The rules do not allow what was asked. The message is written for the person who asked."""

    def __init__(self, message: str, *, field: str = "", clause: str = "") -> None:
        super().__init__(f"{message} (clause {clause})" if clause else message)
        self.message = message
        self.field = field
        self.clause = clause
        # Further faults that were found at the same time.
        self.others: list[Refusal] = []


@dataclass(frozen=True)
class Fault:
    """Something wrong in a file, and where."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class BadFile(Refusal):
    """A file that cannot be used, with every fault found in it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(dict.fromkeys(faults))
        super().__init__("\n".join(map(str, self.faults)))
