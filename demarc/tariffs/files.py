"""Read a tariff file: follow `extends` and `borrow`, check it all, and build its rules.

A file is first resolved into one plain document that needs no other file. That document is what a
revision stores, so loading another tariff later can never change what an old bill was priced by.
"""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, TypeAdapter, ValidationError, field_validator

from demarc.core import clock, yamlfile
from demarc.core.errors import BadFile, Fault
from demarc.core.yamlfile import Placed, faults_of, locate, suggestion
from demarc.tariffs.rules.base import Day, Figure, Strict
from demarc.tariffs.rules.products import Product
from demarc.tariffs.rules.tariff import SECTIONS, Rate, Rules

Document = dict[str, Any]
Finder = Callable[[str], Document | None]

DATA = Path(__file__).parent / "data"
SHIPPED = ("att-mo", "snet-fcc", "spectra-mo", "swbt-fcc")
_HEAD = ("id", "name", "jurisdiction", "time_zone", "state")
_KEYS = (*_HEAD, "format", "extends", "borrow", "supplied", "products", "rates", "sections")
# The rates that a section's own rules charge, which come with it when it is borrowed.
_SECTION_RATES = {"ordering": ("ordering", "service-date-change", "design-change")}
_ALWAYS = "1900-01-01"
_DAY: TypeAdapter[date] = TypeAdapter(Day)


class _Head(Strict):
    id: str = Field(pattern=r"^[a-z][a-z0-9-]{1,39}$")
    name: str = Field(min_length=1, max_length=200)
    jurisdiction: Literal["interstate", "intrastate"]
    time_zone: str
    state: str = Field("", pattern=r"^([A-Z]{2})?$")

    @field_validator("time_zone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        if name not in clock.zones():
            raise ValueError("should be a time zone such as America/Chicago")
        return name


class _Supplied(Strict):
    effective: Day = date.fromisoformat(_ALWAYS)
    value: Figure


@cache
def shipped(tariff_id: str) -> Document | None:
    if tariff_id not in SHIPPED:
        return None
    name = f"{tariff_id}.yaml"
    return resolve(yamlfile.parse(yamlfile.read_text(DATA / name), name=name), shipped)


@cache
def _catalogue() -> Placed:
    return yamlfile.parse(yamlfile.read_text(DATA / "products.yaml"), name="products.yaml")


def resolve(file: Placed, find: Finder) -> Document:
    """The file as one self-contained document. Raises BadFile with every fault in it."""
    faults: list[Fault] = []

    def fault(path: list[str], message: str) -> None:
        faults.append(Fault(locate(file, path), f"{'.'.join(path)} {message}"))

    def other(path: list[str], name: Any) -> Document:
        found = find(name) if isinstance(name, str) else None
        if found is None:
            fault(path, f"names no known tariff (found `{name}`){suggestion(str(name), SHIPPED)}")
        return found or {}

    def part(key: str, kind: type[Any]) -> Any:
        if file.get(key) is None or isinstance(file[key], kind):
            return file.get(key) or kind()
        fault([key], "should be a list" if kind is list else "should be `name: value` lines")
        return kind()

    for key in file:
        if key not in _KEYS:
            hint = "; put it under `sections`" if key in SECTIONS else suggestion(key, _KEYS)
            fault([key], f"is not a known key{hint}")
    if file.get("format", "1") != "1":
        fault(["format"], "should be 1")
    base = other(["extends"], file["extends"]) if "extends" in file else {}
    whole = _merged({key: base[key] for key in _HEAD[1:] if key in base}, file, only=_HEAD)
    whole["sections"] = dict(base.get("sections", {}))
    whole["origins"] = dict(base.get("origins", {}))
    whole["rates"] = base.get("rates", [])
    whole["supplied"] = _merged(base.get("supplied", {}), part("supplied", dict))
    whole["products"] = _merged(base.get("products", _catalogue()), part("products", dict))

    for name, source in part("borrow", dict).items():
        lender = other(["borrow", name], source)
        if name == "rates":
            whole["rates"] = lender.get("rates", [])
        elif name in lender.get("sections", {}):
            whole["sections"][name] = lender["sections"][name]
            whole["origins"][name] = lender["origins"][name]
            lacking = set(_SECTION_RATES.get(name, ())) - {row["element"] for row in whole["rates"]}
            whole["rates"] = [
                *whole["rates"],
                *(r for r in lender["rates"] if r["element"] in lacking),
            ]
        elif lender:
            fault(["borrow", name], f"is not a section of {source}{suggestion(name, SECTIONS)}")
    for name, body in part("sections", dict).items():
        layers = body if isinstance(body, list) else [body]
        if name not in SECTIONS:
            fault(["sections", name], f"is not a known section{suggestion(name, SECTIONS)}")
        elif not all(isinstance(layer, dict) for layer in layers):
            fault(["sections", name], "should hold `name: value` lines")
        else:
            whole["sections"][name] = [*whole["sections"].get(name, []), *layers]
            whole["origins"].setdefault(name, str(file.get("id")))
    whole["rates"] = _with_rates(whole["rates"], part("rates", list), faults)

    wanted = {*wanted_names(whole), *_shipped_names(file)}
    for name in part("supplied", dict):
        if name not in wanted:
            fault(["supplied", name], f"is asked for by no rule{suggestion(name, wanted)}")
    try:
        build(whole)
    except BadFile as bad:
        inherited_missing = "extends" in file and not base
        faults += [f for f in bad.faults if not (inherited_missing and "is missing" in f.message)]
    if faults:
        raise BadFile(sorted(faults, key=lambda f: [n.zfill(9) for n in f.place.split(":")]))
    return whole


def wanted_names(document: Document, keys: str = "") -> list[str]:
    """The values that a tariff's rules leave to be supplied: all, or under the keys of a pattern."""
    under = f"'(?:{keys})': " if keys else ""
    return sorted(set(re.findall(under + r"'supplied (\w+)'", repr(document["sections"]))))


def _shipped_names(file: Placed) -> Iterator[str]:
    """A value that only another shipped tariff asks for is harmless, and common in shared files."""
    if file.get("supplied"):
        for tariff_id in SHIPPED:
            yield from wanted_names(shipped(tariff_id) or {})


def _with_rates(inherited: list[Any], own: list[Any], faults: list[Fault]) -> list[Any]:
    """The file's own sheet replaces an inherited one of the same dates."""

    def sheet(row: Any) -> tuple[str, ...]:
        keys = ("element", "variant", "effective", "issued")
        return tuple(str(row.get(key) or "") for key in keys) if isinstance(row, dict) else ()

    seen: set[tuple[str, ...]] = set()
    for row in own:
        if sheet(row) in seen and isinstance(row, Placed):
            faults.append(Fault(row.place, "rates has this element and these dates twice"))
        seen.add(sheet(row))
    replaced = {key[:3] for key in seen}
    return [*(row for row in inherited if sheet(row)[:3] not in replaced), *own]


def _merged(below: dict[str, Any], above: dict[str, Any], only: tuple[str, ...] = ()) -> Placed:
    """`above` laid over `below`, key by key; a null removes a key."""
    result = Placed(getattr(above, "place", "") or getattr(below, "place", ""))
    result.update(below)
    result.places = {**getattr(below, "places", {}), **getattr(above, "places", {})}
    for key, value in above.items():
        if only and key not in only:
            continue
        if value is None:
            result.pop(key, None)
        elif isinstance(value, dict) and isinstance(result.get(key), dict):
            result[key] = _merged(result[key], value)
        else:
            result[key] = value
    return result


def section_versions(layers: list[dict[str, Any]]) -> Iterator[tuple[str, Placed]]:
    """A section as it stands from each date: the layers then in force, later over earlier."""
    for since in sorted({str(layer.get("effective", _ALWAYS)) for layer in layers}):
        standing = Placed()
        for layer in layers:
            if str(layer.get("effective", _ALWAYS)) <= since:
                standing = _merged(standing, layer)
        standing.pop("effective", None)
        yield since, standing


def build(document: Document) -> Rules:
    faults: list[Fault] = []
    top = getattr(document, "place", "")

    def check(kind: Any, value: Any, under: str, place: str = top) -> Any:
        try:
            return kind.validate_python(value) if kind is _DAY else kind.model_validate(value)
        except ValidationError as error:
            faults.extend(faults_of(error, value, under=under, place=place))
            return None

    head = check(_Head, _merged({}, document, only=_HEAD), "")
    sections = {
        name: [
            (check(_DAY, since, f"{name}.effective", body.place), check(SECTIONS[name], body, name))
            for since, body in section_versions(layers)
        ]
        for name, layers in document["sections"].items()
    }
    supplied = {
        name: [
            check(_Supplied, row, f"supplied.{name}", locate(document, ["supplied", name]))
            for row in (value if isinstance(value, list) else [{"value": value}])
        ]
        for name, value in document["supplied"].items()
    }
    products = {
        code: check(
            Product,
            _merged({"code": code}, body) if isinstance(body, dict) else body,
            f"products.{code}",
        )
        for code, body in document["products"].items()
    }
    rows = [check(Rate, row, "rates") for row in document["rates"]]
    if faults:
        raise BadFile(faults)
    rates: dict[tuple[str, str], Any] = {}
    for row in sorted(rows, key=lambda row: (row.effective, row.issued or date.min)):
        rates.setdefault((row.element, row.variant), []).append((row.effective, row))
    return Rules(
        **head.model_dump(),
        sections=dict(sections),
        origins=document["origins"],
        rates=rates,
        supplied={k: sorted((r.effective, r.value) for r in v) for k, v in supplied.items()},
        products=products,
    )
