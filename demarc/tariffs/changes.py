"""What a new document changes in a tariff, and from which date."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from demarc.core.blocks import Row, Table
from demarc.core.money import price
from demarc.tariffs import files
from demarc.tariffs.files import Document
from demarc.tariffs.rules.base import Wanted
from demarc.tariffs.rules.tariff import Rules, element_name

_MOST_ROWS = 1000


def _flat(value: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        value = dict(enumerate(value, start=1))
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _flat(inner, f"{path}.{key}")
    else:
        yield path, ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _values(document: Document, rules: Rules, day: date) -> dict[str, str]:
    found, terms = dict(_flat(document["products"], "products")), rules.on(day)
    for name, layers in document["sections"].items():
        standing = [body for since, body in files.section_versions(layers) if since <= str(day)]
        found |= _flat(standing[-1], name) if standing else ()
    for name in rules.supplied:
        if (value := terms.get(Wanted(name))) is not None:
            found[name] = f"{value:f}"
    for key in rules.rates:
        if row := terms.find_rate(*key):
            found[element_name(*key)] = price(row.rate or 0) + f" + {price(row.fixed)}" * bool(
                row.fixed
            )
    return found


def changes(old: Document, new: Document) -> Table:
    sides = [(document, files.build(document)) for document in (old, new)]
    dated = (
        v for _, r in sides for part in (r.sections, r.rates, r.supplied) for v in part.values()
    )
    rows: list[Row] = []
    standing: dict[str, tuple[str, str]] = {}
    for day in sorted({since for versions in dated for since, _ in versions}):
        was, now = (_values(document, rules, day) for document, rules in sides)
        pairs = {
            name: (was.get(name, "None"), now.get(name, "None")) for name in sorted({*was, *now})
        }
        differing = {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
        since = day if day.year > 1900 else "Always"
        rows += [
            [since, name, *pair] for name, pair in differing.items() if standing.get(name) != pair
        ]
        standing = differing
    note = f"And {len(rows) - _MOST_ROWS:,} more." if len(rows) > _MOST_ROWS else ""
    return Table(
        "What changes",
        ["From", "What", "Was", "Becomes"],
        rows[:_MOST_ROWS],
        "No rule or rate changes.",
        note,
    )
