"""A tariff as of one day, each value beside its clause."""

import json
from collections.abc import Iterator
from datetime import date
from typing import Any

from demarc.core import words
from demarc.core.blocks import Badge, Cell, Group, Row, Table
from demarc.core.money import price
from demarc.tariffs import files
from demarc.tariffs.models import Revision
from demarc.tariffs.rules.base import Wanted
from demarc.tariffs.rules.tariff import SECTIONS, Terms, element_name


def revision_tables(revision: Revision, day: date) -> Iterator[Table]:
    return tables(json.loads(revision.document), revision.rules.on(day))


def tables(document: files.Document, terms: Terms) -> Iterator[Table]:
    wanted = [[name, _supplied(name, terms)] for name in files.wanted_names(document)]
    yield Table("Values that the company supplies", ["Name", "Value"], wanted)
    for name in SECTIONS:
        versions = files.section_versions(document["sections"].get(name, []))
        if standing := [body for since, body in versions if since <= terms.day.isoformat()]:
            origin = document["origins"][name]
            title = words.label(name) + ("" if origin == document["id"] else f" (from {origin})")
            yield Table(title, ["Rule", "Value", "Clause"], list(_rules(standing[-1], terms)))
    rates: list[Row] = []
    for key in sorted(terms.rules.rates):
        if row := terms.find_rate(*key):
            rate = price(row.rate or 0) + (f" + {price(row.fixed)} fixed" if row.fixed else "")
            rates.append([element_name(*key), rate, row.unit, row.effective, row.clause])
    columns = ["Element", ">Rate", "Per", "Since", "Clause"]
    yield Table("Rates", columns, rates, empty="None on this day. Circuits need contract prices.")
    products = [
        [
            p.code,
            p.name,
            "; ".join(
                f"{part.element} {part.variant}".strip()
                for part in (*p.monthly, *p.installation, *p.per_order)
            ),
        ]
        for p in terms.rules.products.values()
    ]
    yield Table("Products", ["Code", "Name", "Rate elements"], products)


def _rules(section: dict[str, Any], terms: Terms) -> Iterator[Row]:
    for name, body in section.items():
        for rule in body if isinstance(body, list) else [body]:
            if not isinstance(rule, dict):
                yield [words.label(name), _text(rule, terms), ""]
            elif set(rule) == {"clause"}:
                yield Group(words.label(name))
                yield ["Applies", "Yes", rule["clause"]]
            else:
                yield Group(words.label(name))
                for key, value in rule.items():
                    if key != "clause":
                        yield [words.label(key), _text(value, terms), rule.get("clause", "")]


def _supplied(name: str, terms: Terms) -> Cell:
    value = terms.get(Wanted(name))
    return Badge("Not supplied", "warn") if value is None else f"{value:f}"


def _text(value: Any, terms: Terms) -> str:
    if isinstance(value, dict):
        inner = (
            f"{k} ({_text(v, terms)})" if isinstance(v, dict) else f"{k}: {_text(v, terms)}"
            for k, v in value.items()
        )
        return ", ".join(inner)
    if isinstance(value, list):
        return ("; " if value and isinstance(value[0], dict) else ", ").join(
            _text(item, terms) for item in value
        )
    if value.startswith("supplied "):
        name = value.removeprefix("supplied ")
        found = terms.get(Wanted(name))
        return f"{name}, not supplied" if found is None else f"{found:f} ({name})"
    return {"true": "Yes", "false": "No"}.get(value, value)
