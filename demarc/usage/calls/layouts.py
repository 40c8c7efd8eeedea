"""How a switch's records map to a call. A layout is data that an analyst can correct."""

import difflib
import re
from typing import Literal, get_args

from pydantic import ValidationError

from demarc.core import yamlfile
from demarc.core.errors import BadFile, Fault
from demarc.tariffs.rules.base import Strict

Field = Literal[
    "call_id",
    "start_time",
    "duration_seconds",
    "direction",
    "calling_number",
    "called_number",
    "cic",
    "end_office",
    "route",
    "feature_group",
    "ip_end_user",
]
NEEDED = ("start_time", "duration_seconds", "direction", "cic", "end_office")
HEADER = "call_id,start_time,duration_seconds,direction,calling_number,called_number,cic,end_office,route\n"
OURS: tuple[str, ...] = get_args(Field)

_ALSO_READ = ("start_date", "answer_time", "other_leg")

_DERIVED = """
# These records name no carrier, direction or office. Give them as defaults, or by rules: the
# first rule that fits sets a field. In `when`, * stands for any text.
defaults: {route: direct}
rules:
  - when: {account_code: "0288", context: from-*}
    set: {cic: "0288", direction: terminating, end_office: MACNMOXADS0}
"""
_STARTERS = {
    "csv": """# Our own CSV needs nothing here. For another switch's, name its heading for each field:
# columns: {start_time: Connect time, duration_seconds: Secs, cic: Carrier}
# values: {direction: {OUT: originating, IN: terminating}}
# defaults: {end_office: MACNMOXADS0, route: direct}
columns: {}
""",
    "asterisk": """# Each field's place in the row, counting from 1.
columns:
  {account_code: 1, calling_number: 2, called_number: 3, context: 4, channel: 6,
   destination_channel: 7, start_time: 10, answer_time: 11, duration_seconds: 14, call_id: 17}
"""
    + _DERIVED,
    "freeswitch": """# Each field's place in the row, counting from 1. A call's two legs count once.
columns:
  {calling_number: 2, called_number: 3, context: 4, start_time: 5, answer_time: 6,
   duration_seconds: 9, call_id: 11, other_leg: 12, account_code: 13}
"""
    + _DERIVED,
    "fixed": """# EMI category 11 as one public reader has it. It is unconfirmed: check it against your switch.
# Each field's first and last position, counting from 1.
columns:
  {record_id: 1-6, start_date: 7-12, calling_number: 15-24, called_number: 30-39, direction: 40-40,
   trunk_group: 41-44, cic: 46-49, routing_method: 51-51, start_time: 55-60,
   duration_seconds: 61-67, feature_group: 146-146}
time_format: "%y%m%d %H%M%S"
duration: mmmmsst  # Another reader takes it as seconds and tenths: write `tenths` for that.
skip: {record_id: "2024*"}
values: {direction: {"1": originating}}  # Add your switch's code for terminating calls.
defaults: {route: direct}
rules:
  - when: {trunk_group: "0001"}
    set: {end_office: MACNMOXADS0, route: tandem}
""",
}


class Derivation(Strict):
    when: dict[str, str]
    set: dict[Field, str]


class Layout(Strict):
    columns: dict[str, str] = {}
    time_format: str = ""
    duration: Literal["seconds", "tenths", "milliseconds", "minutes", "mmmmsst"] = "seconds"
    skip: dict[str, str] = {}
    values: dict[Field, dict[str, str]] = {}
    defaults: dict[Field, str] = {}
    rules: tuple[Derivation, ...] = ()

    @property
    def derived(self) -> set[Field]:
        return {*self.defaults, *(field for rule in self.rules for field in rule.set)}


def starter(kind: str) -> str:
    return _STARTERS.get(kind, "")


def read(text: str, kind: str) -> Layout:
    document = yamlfile.parse(text or starter(kind), name="line")
    try:
        layout = Layout.model_validate(document)
    except ValidationError as error:
        raise BadFile(yamlfile.faults_of(error, document)) from error
    faults = []
    shape = {"csv": r".+", "fixed": r"[1-9]\d{0,3}-[1-9]\d{0,3}"}.get(kind, r"[1-9]\d{0,2}")
    for name, where in layout.columns.items():
        backwards = kind == "fixed" and re.fullmatch(shape, where) and span(where)[1] < 1
        if not re.fullmatch(shape, where) or backwards or not re.fullmatch(r"[a-z_]+", name):
            faults.append(
                Fault(
                    yamlfile.locate(document, ["columns", name]),
                    f"`{name}: {where}` is no place in a record",
                )
            )
    known = {*layout.columns, *(OURS if kind == "csv" else ())}
    tested = {*layout.skip, *(name for rule in layout.rules for name in rule.when)}
    for name in sorted(set(layout.columns) - tested - {*OURS, *_ALSO_READ}):
        close = difflib.get_close_matches(name, (*OURS, *_ALSO_READ), n=1, cutoff=0.85)
        # The other formats' starters name columns for rules that are still to be written.
        if close or kind == "csv":
            hint = f"; did you mean `{close[0]}`?" if close else ", and no rule tests it"
            faults.append(
                Fault(
                    yamlfile.locate(document, ["columns", name]), f"`{name}` is not a field{hint}"
                )
            )
    if layout.time_format and "%" not in layout.time_format:
        place = yamlfile.locate(document, ["time_format"])
        faults.append(Fault(place, 'time_format takes codes such as "%d/%m/%Y %H:%M:%S"'))
    for name in tested - known:
        faults.append(Fault("", f"`{name}` is tested, and is not among the columns"))
    faults += [
        Fault("", f"nothing gives `{name}`")
        for name in NEEDED
        if name not in known | layout.derived
    ]
    if faults:
        raise BadFile(faults)
    return layout


def span(where: str) -> tuple[int, int]:
    """Positions such as 15-24, as an offset and a length."""
    first, last = map(int, where.split("-"))
    return first - 1, last - first + 1
