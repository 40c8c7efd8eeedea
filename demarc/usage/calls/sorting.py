"""Calls put in order of time, in bounded memory.

Time is cut into slots of three hours, numbered from 1970. Calls arrive in runs, each sorted by slot,
and leave in batches, each some slots of one UTC day taken from every run.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from itertools import accumulate
from pathlib import Path

import polars as pl

_SLOT = timedelta(hours=3)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SLOTS_A_DAY = timedelta(days=1) // _SLOT
# A batch is one slot, however large, or as many as have at most this many calls.
_MOST_IN_A_BATCH = 600_000


@dataclass(frozen=True)
class Batch:
    slots: range
    calls: int = 0

    @property
    def start_at(self) -> datetime:
        return _EPOCH + self.slots.start * _SLOT

    @property
    def end_at(self) -> datetime:
        return _EPOCH + self.slots.stop * _SLOT

    @property
    def day(self) -> date:
        return self.start_at.date()

    def widened(self) -> "Batch":
        return Batch(range(self.slots.start - 1, self.slots.stop + 1))


def batches(counts: Counter[int]) -> list[Batch]:
    """Batches that cover the slots, given each one's count of calls."""
    found: list[Batch] = []
    for slot, calls in sorted(counts.items()):
        first = slot
        same_day = found and found[-1].slots.start // _SLOTS_A_DAY == slot // _SLOTS_A_DAY
        if same_day and found[-1].calls + calls <= _MOST_IN_A_BATCH:
            last = found.pop()
            first, calls = last.slots.start, last.calls + calls
        found.append(Batch(range(first, slot + 1), calls))
    return found


class Run:
    """Calls sorted by slot, in memory until `move_to` puts them in a file."""

    def __init__(self, calls: pl.DataFrame, keep: pl.Series | None = None) -> None:
        slots = (calls["start"].to_physical() // (_SLOT.seconds * 1000)).cast(pl.Int32)
        rows = slots.to_frame("slot").with_row_index()
        rows = (rows if keep is None else rows.filter(keep)).group_by("slot").agg("index")
        rows = rows.sort("slot")
        self.counts = dict(zip(rows["slot"], rows["index"].list.len(), strict=True))
        self.calls = calls[rows["index"].explode()] if self.counts else calls.clear()
        self._path: Path | None = None
        self._place(list(self.counts.values()))

    def _place(self, sizes: list[int]) -> None:
        """Note where each slot starts, and its size: in rows, or in bytes once in a file."""
        places = zip(accumulate(sizes, initial=0), sizes, strict=False)
        self._places = dict(zip(self.counts, places, strict=True))

    def move_to(self, path: Path) -> "Run":
        sizes = []
        with path.open("wb") as file:
            for place in self._places.values():
                sizes.append(
                    file.write(self.calls.slice(*place).write_ipc_stream(None).getbuffer())
                )
        self.calls, self._path = self.calls.clear(), path
        self._place(sizes)
        return self

    def pieces(self, batch: Batch) -> list[pl.DataFrame]:
        places = [self._places[slot] for slot in batch.slots if slot in self._places]
        if not places:
            return []
        if self._path is None:
            return [self.calls.slice(places[0][0], sum(size for _, size in places))]
        with self._path.open("rb") as file:
            file.seek(places[0][0])
            return [pl.read_ipc_stream(file.read(size)) for _, size in places]
