"""From a file to one frame of calls for each UTC day, in bounded memory.

The first pass cleans a block at a time and spills it to disk by day. The second takes a day at a
time, so a call is compared only with calls of its own day, however many months are stored.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path
from typing import IO

import polars as pl

from demarc.core.errors import Refusal
from demarc.core.reading import streams
from demarc.usage.calls import cleaning, splitting
from demarc.usage.calls.layouts import Layout

MOST_BAD_ROWS = 100_000
MOST_DAYS = 3660


class Spill:
    """A file that has been read, waiting in a scratch folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.answered = self.unanswered = self.rejected = 0
        self.bad_rows: list[pl.DataFrame] = []
        self.paths: dict[date, list[Path]] = defaultdict(list)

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
        size = streams.size_of(file)
        for number, (text, block, first) in enumerate(splitting.frames(file, kind, layout)):
            cleaned = cleaning.clean(text, layout, zone, places)
            if cleaned.rejected.height and self.rejected < MOST_BAD_ROWS:
                bad = cleaned.rejected.head(MOST_BAD_ROWS - self.rejected)
                record = splitting.lines_of(block).gather(bad["line"] - first).str.slice(0, 1000)
                self.bad_rows.append(bad.with_columns(record=record))
            self.answered += cleaned.calls.height
            self.unanswered += cleaned.unanswered
            self.rejected += cleaned.rejected.height
            dated = cleaned.calls.with_columns(day=pl.col("start").dt.date())
            for (day,), calls in dated.partition_by("day", as_dict=True, include_key=False).items():
                path = self.folder / f"{day}-{number}.arrow"
                calls.write_ipc(path)
                self.paths[day].append(path)
            if len(self.paths) > MOST_DAYS:
                raise Refusal(
                    f"The calls fall on over {MOST_DAYS:,} different days. Split the file."
                )
            progress(file.tell() / size)
        if self.rejected and not self.answered and not self.unanswered:
            line, reason, _ = self.bad_rows[0].row(0)
            raise Refusal(f"No row is a call. On line {line}, {reason}. Is this the right source?")

    def days(self) -> Iterator[tuple[date, pl.DataFrame]]:
        for day in sorted(self.paths):
            yield day, pl.concat(pl.read_ipc(path.read_bytes()) for path in self.paths[day])
