"""Play one account's story, day by day, through the same services and cycle as live work."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.db import transaction

from demarc.operations.rehearsal import outcome, story
from demarc.operations.rehearsal.player import Player


@dataclass(frozen=True)
class Played:
    title: str
    result: dict[str, Any]
    unmet: list[str]


def rehearse(path: Path) -> Played:
    """Play a file in the current database, which must hold no books, and leave nothing behind."""
    told, document = story.read(path)
    with transaction.atomic():
        result = Player(told, document, path).play()
        transaction.set_rollback(True)
    return Played(told.title, result, list(outcome.unmet(told.expect, result)))
