"""From a file to one frame of calls for each UTC day, in bounded memory.

The first pass cleans a block at a time and sorts the calls by day, spilling to disk past a set
size. The second takes a day at a time, so a call is compared only with calls of its own day,
however many months are stored.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date
from pathlib import Path
from typing import IO, TypeVar

import polars as pl

from demarc.core.errors import Refusal
from demarc.core.reading import streams
from demarc.usage.calls import cleaning, splitting
from demarc.usage.calls.layouts import Layout

T = TypeVar("T")
R = TypeVar("R")
MOST_BAD_ROWS = 100_000
MOST_DAYS = 3660
_MOST_CALLS_HELD = 10_000_000
_THREADS = 2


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


class Spill:
    """A file that has been read, waiting in memory and in a scratch folder."""

    def __init__(self, folder: Path) -> None:
        self.answered = self.unanswered = self.rejected = 0
        self.bad_rows: list[pl.DataFrame] = []
        self._folder, self._held = folder, 0
        # Each piece's lines count from its block's first, which is kept beside it.
        self._pieces: dict[date, list[tuple[int, pl.DataFrame]]] = defaultdict(list)
        self._paths: dict[date, list[Path]] = defaultdict(list)
        self._counts: Counter[date] = Counter()

    @property
    def days(self) -> list[date]:
        return sorted(self._counts)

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
        def sort(block: bytes) -> tuple[int, cleaning.Cleaned, dict[tuple[date], pl.DataFrame]]:
            text = cut(block).with_row_index("line")
            cleaned = cleaning.clean(text, layout, zone, places)
            if cleaned.rejected.height:
                record = splitting.lines_of(block).gather(cleaned.rejected["line"])
                cleaned.rejected = cleaned.rejected.with_columns(record=record.str.slice(0, 1000))
            dated = cleaned.calls.with_columns(day=pl.col("start").dt.date())
            return text.height, cleaned, dated.partition_by("day", as_dict=True, include_key=False)

        size = streams.size_of(file)
        blocks, cut, line = splitting.blocks_of(file, kind, layout)
        for lines, cleaned, by_day in in_parallel(sort, blocks):
            self._count(cleaned, line)
            for (day,), calls in by_day.items():
                self._keep(day, line, calls)
            line += lines
            progress(file.tell() / size)
        if self.rejected and not self.answered and not self.unanswered:
            line, reason, _ = self.bad_rows[0].row(0)
            raise Refusal(f"No row is a call. On line {line}, {reason}. Is this the right source?")

    def _count(self, cleaned: cleaning.Cleaned, line: int) -> None:
        if cleaned.rejected.height and self.rejected < MOST_BAD_ROWS:
            bad = cleaned.rejected.head(MOST_BAD_ROWS - self.rejected)
            self.bad_rows.append(bad.with_columns(pl.col("line") + line))
        self.answered += cleaned.calls.height
        self.unanswered += cleaned.unanswered
        self.rejected += cleaned.rejected.height

    def _keep(self, day: date, line: int, calls: pl.DataFrame) -> None:
        self._pieces[day].append((line, calls))
        self._counts[day] += calls.height
        self._held += calls.height
        if len(self._counts) > MOST_DAYS:
            raise Refusal(f"The calls fall on over {MOST_DAYS:,} different days. Split the file.")
        # A file that has once overflowed leaves room for its larger days.
        if self._held > (_MOST_CALLS_HELD // 4 if self._paths else _MOST_CALLS_HELD):
            self._spill()

    def _spill(self) -> None:
        def write(day: date) -> tuple[date, Path]:
            path = self._folder / f"{day}-{self.answered}-{self._counts[day]}.arrow"
            _joined(self._pieces.pop(day)).write_ipc(path)
            return day, path

        for day, path in in_parallel(write, list(self._pieces)):
            self._paths[day].append(path)
        self._held = 0

    def calls_of(self, day: date) -> pl.DataFrame:
        frames = [pl.read_ipc(path) for path in self._paths.get(day, ())]
        return pl.concat(frames + ([_joined(self._pieces[day])] if day in self._pieces else []))

    def each_day(self, work: Callable[[date], R]) -> Iterator[R]:
        """Two days at a time, unless one alone takes much of the memory."""
        large = max(self._counts.values(), default=0) > _MOST_CALLS_HELD // 10
        return map(work, self.days) if large else in_parallel(work, self.days)


def _joined(pieces: list[tuple[int, pl.DataFrame]]) -> pl.DataFrame:
    lines = pl.concat([frame["line"] + first for first, frame in pieces])
    return pl.concat([frame for _, frame in pieces], rechunk=True).with_columns(lines.rechunk())
