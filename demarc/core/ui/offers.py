"""What a page offers besides actions: files, further pages and buttons."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import IO, Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponseBase

from demarc.core.blocks import Block
from demarc.core.exports import download


@dataclass(frozen=True)
class Download:
    slug: str
    label: str
    make: Callable[..., tuple[str, bytes | IO[bytes]]]
    applies: Callable[[Any], bool] = lambda _: True
    # The query parameters that it reads. If any, `make` also takes the request, and the file is
    # linked from a page of its own.
    parameters: Mapping[str, forms.Field] = field(default_factory=dict, hash=False)

    def respond(self, request: HttpRequest, record: Any) -> HttpResponseBase:
        if not self.applies(record):
            raise Http404
        return download(*(self.make(record, request) if self.parameters else self.make(record)))


@dataclass(frozen=True)
class Subpage:
    """A further page about a record."""

    slug: str
    label: str
    blocks: Callable[[HttpRequest, Any], Iterable[Block]]
    applies: Callable[[Any], bool] = lambda _: True


@dataclass(frozen=True)
class Button:
    label: str
    url: str
    prominent: bool = False
    grave: bool = False
