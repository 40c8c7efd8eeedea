"""Read YAML for tariffs and rehearsals: every scalar as text, every value with its place."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from demarc.core.errors import BadFile, Fault

MOST_BYTES = 2_000_000
_MOST_DEPTH = 20
# How many times its own size a file may grow to, once its aliases are written out.
_MOST_GROWTH = 10
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Placed(dict[str, Any]):
    """A mapping that remembers the file and line of itself and of each key."""

    def __init__(self, place: str = "") -> None:
        super().__init__()
        self.place = place
        self.places: dict[str, str] = {}


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return decode(file.read(MOST_BYTES + 1), name=str(path))
    except OSError as error:
        raise BadFile([Fault(str(path), f"cannot be read: {error.strerror}")]) from error


def decode(data: bytes, *, name: str) -> str:
    if len(data) > MOST_BYTES:
        raise BadFile([Fault(name, f"is over the limit of {MOST_BYTES // 10**6} MB")])
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadFile([Fault(f"{name}:{line}", "is not UTF-8; save the file as UTF-8")]) from error


def parse(text: str, *, name: str) -> Placed:
    try:
        _check_size(text, name)
        root = yaml.compose(text, Loader=_Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or "it holds characters that text may not"
        place = f"{name}:{mark.line + 1}" if mark else name
        raise BadFile([Fault(place, f"is not valid YAML: {problem}")]) from error
    faults: list[Fault] = []
    document = _build(root, name, faults) if root else None
    if not isinstance(document, Placed):
        faults.append(Fault(name, "should be a list of `key: value` lines"))
    if faults or not isinstance(document, Placed):
        raise BadFile(faults)
    return document


@dataclass
class _Extent:
    anchor: str | None = None
    size: int = 1
    depth: int = 0


def _check_size(text: str, name: str) -> None:
    """Refuse a file that would be too deep or too large with its aliases written out."""
    named: dict[str | None, _Extent] = {}
    around, most = [_Extent()], _MOST_GROWTH * len(text) + 10_000
    for event in yaml.parse(text, Loader=_Loader):
        place = f"{name}:{event.start_mark.line + 1}" if event.start_mark else name
        done = None
        if isinstance(event, yaml.CollectionStartEvent):
            around.append(_Extent(event.anchor, depth=1))
        elif isinstance(event, yaml.CollectionEndEvent):
            done = named[around[-1].anchor] = around[-1]
            around.pop()
        elif isinstance(event, yaml.ScalarEvent):
            done = named[event.anchor] = _Extent(size=1 + len(event.value))
        elif isinstance(event, yaml.AliasEvent) and not (done := named.get(event.anchor)):
            raise BadFile([Fault(place, f"`*{event.anchor}` names no finished value above it")])
        inner = around[-1]
        if done:
            inner.size, inner.depth = inner.size + done.size, max(inner.depth, done.depth + 1)
        if len(around) - 1 + (done.depth if done else 0) > _MOST_DEPTH:
            raise BadFile([Fault(place, f"is nested more than {_MOST_DEPTH} deep")])
        if inner.size > most:
            raise BadFile([Fault(place, f"its aliases make it over {_MOST_GROWTH} times as large")])


def _build(node: yaml.Node, name: str, faults: list[Fault]) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_build(item, name, faults) for item in node.value]
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag.endswith(":null") else node.value
    mapping = Placed(f"{name}:{node.start_mark.line + 1}")
    for key, value in sorted(node.value, key=lambda pair: pair[0].tag.endswith(":merge")):
        place = f"{name}:{key.start_mark.line + 1}"
        if key.tag.endswith(":merge") and isinstance(value, yaml.MappingNode):
            for inherited, item in _build(value, name, faults).items():
                mapping.setdefault(inherited, item)
                mapping.places.setdefault(inherited, place)
        elif not isinstance(key, yaml.ScalarNode):
            faults.append(Fault(place, "a key should be a plain word"))
        elif key.value in mapping:
            faults.append(Fault(place, f"`{key.value}` is given twice"))
        else:
            mapping[key.value] = _build(value, name, faults)
            mapping.places[key.value] = place
    return mapping


def locate(document: Any, path: Sequence[str | int], *, place: str = "") -> str:
    """The file and line of a value, or of the nearest thing around it."""
    for step in path:
        if isinstance(document, Placed):
            place = document.places.get(str(step)) or document.place or place
        if (isinstance(document, dict) and step in document) or (
            isinstance(document, list) and isinstance(step, int) and step < len(document)
        ):
            document = document[step]  # type: ignore[index]
    return document.place if isinstance(document, Placed) and not place else place


def faults_of(
    error: ValidationError, document: Any, *, under: str = "", place: str = ""
) -> list[Fault]:
    """Pydantic's complaints about a document, each with its line and in plain words."""
    faults = []
    for problem in error.errors():
        path = ".".join(str(step) for step in (under, *problem["loc"]) if isinstance(step, str))
        if problem["type"] == "extra_forbidden":
            message = "is not a known key"
        elif problem["type"] == "missing":
            message = "is missing"
        else:
            message = problem["msg"].removeprefix("Value error, ").replace("Input should", "should")
            message = message.partition(", unable to parse")[0].replace(
                "valid integer", "whole number"
            )
            if isinstance(problem["input"], str):
                message += f" (found `{problem['input'][:60]}`)"
        where = locate(document, problem["loc"], place=place)
        faults.append(Fault(where, f"{path.strip('.')} {message}".strip()))
    return faults


def suggestion(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f"; did you mean `{close[0]}`?" if close else ""
