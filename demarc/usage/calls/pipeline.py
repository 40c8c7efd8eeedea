"""From a file to batches of calls, in bounded memory.

The first pass cleans a block at a time and sorts the calls by time, spilling to disk past a set
size. The second takes a batch at a time, so a call is compared only with calls of its own hours,
however many months are stored.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import IO, TypeVar

import polars as pl

from demarc.core.errors import Refusal
from demarc.core.reading import streams
from demarc.usage.calls import cleaning, sorting, splitting
from demarc.usage.calls.layouts import Layout
from demarc.usage.calls.sorting import Batch, Run

T = TypeVar("T")
R = TypeVar("R")
MOST_BAD_ROWS = 100_000
MOST_DAYS = 3660
_MOST_BYTES_HELD = 540 * 2**20
_BYTES_IN_A_SPILL = 100 * 2**20
# One more than the cores that are kept busy, since each waits now and then for Python's lock.
_THREADS = 3


def in_parallel(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """Results in order, reading only a little ahead. Polars works without Python's lock."""
    with ThreadPoolExecutor(_THREADS) as pool:
        running: deque[Future[R]] = deque()
        for item in items:
            running.append(pool.submit(work, item))
            if len(running) > _THREADS:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def detached(rows: pl.DataFrame) -> pl.DataFrame:
    """A copy of a few rows. Uncopied, their text would keep its whole block in memory."""
    return pl.DataFrame(rows.to_dict(as_series=False), schema=rows.schema)


class Spill:
    """A file that has been read, waiting in memory and in a scratch folder."""

    def __init__(self, folder: Path) -> None:
        self.answered = self.unanswered = self.rejected = 0
        self.bad_rows: list[pl.DataFrame] = []
        self.batches: list[Batch] = []
        self._folder = folder
        self._held: deque[Run] = deque()
        self._spilled: list[Run] = []

    def read(
        self,
        file: IO[bytes],
        *,
        kind: str,
        layout: Layout,
        zone: str,
        places: pl.Series,
        progress: Callable[[float], None],
    ) -> None:
        def sort(block: bytes) -> tuple[int, cleaning.Cleaned, Run]:
            text = cut(block).with_row_index("line")
            cleaned = cleaning.clean(text, layout, zone, places)
            if cleaned.rejected.height:
                record = splitting.lines_of(block).gather(cleaned.rejected["line"])
                cleaned.rejected = cleaned.rejected.with_columns(record=record.str.slice(0, 1000))
            return text.height, cleaned, Run(cleaned.rows, cleaned.answered)

        size, counts, held = streams.size_of(file), Counter[int](), 0
        blocks, cut, line = splitting.blocks_of(file, kind, layout)
        for lines, cleaned, run in in_parallel(sort, blocks):
            self._count(cleaned, line)
            run.calls = run.calls.with_columns(run.calls["line"] + line)
            line += lines
            counts.update(run.counts)
            self._held.append(run)
            held += int(run.calls.estimated_size())
            # A file that has once overflowed leaves the memory to its larger batches.
            if held > (_BYTES_IN_A_SPILL if self._spilled else _MOST_BYTES_HELD):
                self._spill()
                held = 0
            progress(file.tell() / size)
        if self.rejected and not self.answered and not self.unanswered:
            line, reason, _ = self.bad_rows[0].row(0)
            raise Refusal(f"No row is a call. On line {line}, {reason}. Is this the right source?")
        self.batches = sorting.batches(counts)
        if len({batch.day for batch in self.batches}) > MOST_DAYS:
            raise Refusal(f"The calls fall on over {MOST_DAYS:,} different days. Split the file.")

    def _count(self, cleaned: cleaning.Cleaned, line: int) -> None:
        if cleaned.rejected.height and self.rejected < MOST_BAD_ROWS:
            bad = cleaned.rejected.head(MOST_BAD_ROWS - self.rejected)
            self.bad_rows.append(detached(bad.with_columns(pl.col("line") + line)))
        answered = int(cleaned.answered.sum())
        self.answered += answered
        self.unanswered += cleaned.rows.height - answered - cleaned.rejected.height
        self.rejected += cleaned.rejected.height

    def _spill(self) -> None:
        while self._held:
            frames, size = [], 0
            while self._held and size <= _BYTES_IN_A_SPILL:
                frames.append(self._held.popleft().calls)
                size += int(frames[-1].estimated_size())
            path = self._folder / f"{len(self._spilled)}.arrows"
            self._spilled.append(Run(pl.concat(frames, rechunk=True)).move_to(path))

    def calls_of(self, batch: Batch) -> pl.DataFrame:
        runs = (*self._spilled, *self._held)
        return pl.concat([piece for run in runs for piece in run.pieces(batch)], rechunk=True)

    def each_batch(self, work: Callable[[Batch], R]) -> Iterator[R]:
        """Several at a time, unless one alone takes much of the memory."""
        large = any(batch.calls > 1_000_000 for batch in self.batches)
        return map(work, self.batches) if large else in_parallel(work, self.batches)
