"""What an action did, in words and amounts.

Services announce each consequence as they bring it about. A preview runs the very same service and
rolls it back, so what a person is shown beforehand cannot differ from what then happens.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from django.db import transaction


@dataclass(frozen=True)
class Effect:
    text: str
    cents: int | None = None
    clause: str = ""
    working: str = ""
    warning: bool = False
    internal: bool = False
    # A price that is not charged yet, and so is left out of any total.
    estimate: bool = False


_heard: ContextVar[list[Effect] | None] = ContextVar("effects", default=None)
_previewing: ContextVar[bool] = ContextVar("previewing", default=False)


def announce(effect: Effect) -> None:
    if (heard := _heard.get()) is not None:
        heard.append(effect)


def is_heard() -> bool:
    """Whether anyone is listening, so that it is worth working out what to say."""
    return _heard.get() is not None


def warn(text: str) -> None:
    announce(Effect(text, warning=True))


@contextmanager
def listening() -> Iterator[list[Effect]]:
    heard: list[Effect] = []
    token = _heard.set(heard)
    try:
        yield heard
    finally:
        _heard.reset(token)


@contextmanager
def rolled_back() -> Iterator[None]:
    """Undo, on leaving, all that the block wrote to the database."""
    token = _previewing.set(True)
    try:
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
    finally:
        _previewing.reset(token)


def previewing() -> bool:
    """Whether the work in hand will be rolled back, so that writing a file would be waste."""
    return _previewing.get()


def preview(action: Callable[[], object]) -> list[Effect]:
    """What the action would do now. Raises its Refusal if it would be refused."""
    with listening() as heard, rolled_back():
        action()
    return heard
