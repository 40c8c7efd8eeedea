"""Which state each area code is in: the shipped table, overridden by any NANPA report loaded."""

from functools import cache
from pathlib import Path

import polars as pl

from demarc.core.importing import Column, Importer, Values
from demarc.core.reading import cells
from demarc.usage.models import AreaCode

ABROAD = "--"


@cache
def _shipped() -> dict[int, str]:
    lines = (Path(__file__).parent.parent / "area_codes.txt").read_text().splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return {int(code): place for place, *codes in rows for code in codes}


def places() -> pl.Series:
    """The place of each code from 0 to 999; null where it is not geographic. Code 0 is abroad."""
    known = {0: ABROAD, **_shipped(), **dict(AreaCode.objects.values_list("code", "place"))}
    names = pl.Enum(sorted(set(known.values())))
    return pl.Series([known.get(code) or None for code in range(1000)], dtype=names)


class AreaCodes(Importer):
    kind, title, permission = "area-codes", "Load NANPA's area codes", "usage.import_calls"
    columns = [
        Column("NPA_ID", cells.whole(200, 999), "660", "NANPA's own report, as it comes.", True),
        Column("USE", cells.code, "G", "G is geographic."),
        Column("LOCATION", cells.text_up_to(200), "MO"),
        Column("COUNTRY", cells.text_up_to(200), "US"),
    ]
    headings = ("USE", "LOCATION", "COUNTRY")

    def load(self, row: Values) -> bool:
        code, place = row["NPA_ID"], ""
        if row.get("USE") == "G" and (country := row.get("COUNTRY", "").upper()):
            location = row.get("LOCATION", "").upper()
            place = ABROAD if country != "US" else {"CNMI": "MP"}.get(location, location)[:2]
        loaded = AreaCode.objects.filter(pk=code).first()
        if place == (loaded.place if loaded else _shipped().get(code, "")):
            return False
        AreaCode(code=code, place=place).save()
        return True
