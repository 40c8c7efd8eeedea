"""Rates from a spreadsheet, laid over a tariff's own file."""

import json
from typing import Any

import yaml

from demarc.core import yamlfile
from demarc.core.errors import Refusal
from demarc.core.importing import Column, Importer, Values
from demarc.core.reading import cells
from demarc.tariffs import services
from demarc.tariffs.models import Proposal, Tariff


def _rate(text: str) -> str:
    return "withdrawn" if text.lower() == "withdrawn" else f"{cells.price(text):f}"


def _sheet(row: dict[str, Any]) -> tuple[str, ...]:
    return tuple(row.get(key) or "" for key in ("element", "variant", "effective", "issued"))


class Rates(Importer):
    kind, title, permission = "rates", "Add rates from a spreadsheet", "tariffs.load_tariff"
    columns = [
        Column(
            "element",
            lambda text: cells.text_up_to(60)(text.lower()),
            "channel-termination",
            "",
            True,
        ),
        Column("variant", cells.text_up_to(60), "DS1"),
        Column(
            "unit",
            lambda text: cells.text_up_to(30)(text.lower()),
            "month",
            "Such as month, mile-month, once or minute.",
            True,
        ),
        Column("effective", cells.day, "2026-07-01", "", True),
        Column(
            "issued",
            cells.day,
            "",
            "Of two sheets with one effective date, the later issue stands.",
        ),
        Column("rate", _rate, "142.00", "Or `withdrawn`.", True),
        Column("fixed", _rate, "", "A flat part billed with a per-mile rate."),
        Column("clause", cells.text_up_to(60), "7.5.9(A)", "", True),
    ]

    def __init__(self, by: Any, tariff: Tariff) -> None:
        super().__init__(by)
        self.tariff, self.proposal = tariff, Proposal()
        self.file = json.loads(json.dumps(yamlfile.parse(tariff.current.source, name=tariff.id)))
        self.rows = {_sheet(row): row for row in self.file.get("rates") or []}
        self.seen: set[tuple[str, ...]] = set()

    def load(self, row: Values) -> bool:
        rate = {name: str(value) for name, value in row.items()}
        if _sheet(rate) in self.seen:
            raise Refusal("An earlier row has this element and these dates.")
        self.seen.add(_sheet(rate))
        was, self.rows[_sheet(rate)] = self.rows.get(_sheet(rate)), rate
        return was != rate

    def finish(self) -> None:
        file = self.file | {"rates": list(self.rows.values())}
        text = yaml.safe_dump(
            file, sort_keys=False, default_flow_style=None, allow_unicode=True, width=200
        )
        self.proposal = services.propose_tariff(text=text, name="Rates from a spreadsheet")
