"""Turn frames of text into calls, and say what is wrong with each row that is not one."""

import re
from dataclasses import dataclass

import polars as pl

from demarc.usage.calls import values
from demarc.usage.calls.layouts import NEEDED, OURS, Layout
from demarc.usage.calls.splitting import EXTRA

LONGEST_CALL_DAYS = 31
TOLL_FREE = [800, 833, 844, 855, 866, 877, 888]
TRAFFIC = pl.Enum(["fgd", "fga", "fgb", "toll_free", "700"])
_SERVICES = {**dict.fromkeys(TOLL_FREE, "toll_free"), 700: "700"}
# The kind of traffic that dialing each area code makes, where it makes one.
_DIALED = pl.Series([_SERVICES.get(code) for code in range(1000)], dtype=TRAFFIC)
_DIRECTIONS = {
    "o": True,
    "orig": True,
    "originating": True,
    "t": False,
    "term": False,
    "terminating": False,
}
_NO_FAULTS = pl.DataFrame(schema={"line": pl.UInt32, "reason": pl.String})
_ROUTES = {"tandem": True, "t": True, "direct": False, "d": False}
_YES_OR_NO = {
    **dict.fromkeys(("y", "yes", "true", "1"), True),
    **dict.fromkeys(("n", "no", "false", "0", ""), False),
}
_GROUPS = {"a": "fga", "fga": "fga", "b": "fgb", "fgb": "fgb"}


@dataclass
class Cleaned:
    rows: pl.DataFrame
    # Which of the rows are answered calls.
    answered: pl.Series
    rejected: pl.DataFrame


def _fits(tests: dict[str, str]) -> pl.Expr:
    def pattern(glob: str) -> str:
        return "^" + ".*".join(pl.escape_regex(part) for part in glob.split("*")) + "$"

    return pl.all_horizontal(
        pl.lit(True), *(pl.col(n).fill_null("").str.contains(pattern(g)) for n, g in tests.items())
    )


def _with_layout(text: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    absent = [pl.lit(None, pl.String).alias(name) for name in OURS if name not in text.columns]
    text = text.with_columns(absent)
    if layout.skip:
        text = text.filter(~_fits(layout.skip))
    fields = {name: pl.col(name) for name in OURS}
    for mapped, table in layout.values.items():
        fields[mapped] = fields[mapped].str.strip_chars().replace(table)
    for name in layout.derived:
        ruled = [
            pl.when(_fits(r.when)).then(pl.lit(r.set[name])) for r in layout.rules if name in r.set
        ]
        fields[name] = pl.coalesce(
            *ruled, fields[name], pl.lit(layout.defaults.get(name), pl.String)
        )
    if "start_date" in text.columns:
        fields["start_time"] = pl.concat_str("start_date", "start_time", separator=" ")
    if "answer_time" in text.columns:
        fields["start_time"] = pl.coalesce("answer_time", fields["start_time"])
    return text.with_columns(**fields)


def _cic(text: str) -> int | None:
    found = re.fullmatch(r"'?=?\"?([0-9]{1,4})(\.0+)?\"?", text)
    return int(found[1]) if found else None


def _clli(text: str) -> str | None:
    return text.upper() if re.fullmatch(r"[A-Za-z0-9 ]{1,11}", text) else None


def clean(text: pl.DataFrame, layout: Layout, zone: str, places: pl.Series) -> Cleaned:
    """`places` holds the state of each area code from 0 to 999."""
    fields = [name for name in text.columns if name != "line"]
    if text["start_time"].null_count() or text["duration_seconds"].str.len_bytes().min() == 0:
        text = text.filter(pl.any_horizontal(pl.col(fields).str.strip_chars() != ""))
    text = _with_layout(text, layout)
    read = pl.DataFrame(
        {
            "line": text["line"],
            "call_id": text["call_id"].str.strip_chars(" \t"),
            "start": values.instants(text["start_time"], zone, layout.time_format),
            "millis": values.millis(text["duration_seconds"], layout.duration),
            "originating": values.flags(text["direction"], _DIRECTIONS),
            "calling": values.phone_numbers(text["calling_number"]),
            "called": values.phone_numbers(text["called_number"]),
            "cic": values.coded(text["cic"], _cic, pl.UInt16()),
            "clli": values.coded(text["end_office"], _clli, pl.Categorical()),
            "tandem": values.flags(text["route"], _ROUTES),
            "ip": text["ip_end_user"].is_not_null() & values.flags(text["ip_end_user"], _YES_OR_NO),
            "traffic": values.coded(
                text["feature_group"], lambda v: _GROUPS.get(v.lower()), TRAFFIC
            ),
        }
    ).rechunk()
    if "other_leg" in text.columns:
        read = read.with_columns(other_leg=text["other_leg"])
    ragged = (
        text[EXTRA].str.strip_chars().str.len_bytes() > 0
        if EXTRA in text.columns and text[EXTRA].count()
        else pl.lit(False)
    )
    unanswered = pl.col("millis") == 0
    if "answer_time" in text.columns:
        unanswered |= pl.lit(text["answer_time"].is_null())
    faults = {
        "it has more cells than the header": ragged,
        "start_time is not a day and time in the source's time zone": pl.col("start").is_null(),
        f"duration_seconds is not a number from 0 to {LONGEST_CALL_DAYS} days": ~pl.col("millis")
        .is_between(0, LONGEST_CALL_DAYS * 86_400_000)
        .fill_null(False),
        "direction is not O or T": pl.col("originating").is_null() & ~unanswered,
        "cic is not up to four digits": pl.col("cic").is_null() & ~unanswered,
        "end_office is not a CLLI": pl.col("clli").is_null() & ~unanswered,
        "route is not direct or tandem": pl.col("tandem").is_null() & ~unanswered,
        "ip_end_user is not Y or N": pl.col("ip").is_null() & ~unanswered,
    }
    bad = pl.any_horizontal(faults.values()).fill_null(False)
    bad_rows, answered = read.select(bad=bad, answered=~bad & ~unanswered)
    rejected = _NO_FAULTS
    if bad_rows.any():
        causes = {**_gaps(text, layout, unanswered), **faults}
        reason = pl.coalesce(pl.when(test).then(pl.lit(why)) for why, test in causes.items())
        rejected = read.select("line", reason=reason).filter(bad_rows)
    return Cleaned(_classified(read, places), answered, rejected)


def _gaps(text: pl.DataFrame, layout: Layout, unanswered: pl.Expr) -> dict[str, pl.Expr]:
    """Why a bad row lacks a field altogether, which says more than that the field is wrong."""
    gaps = {}
    for name in NEEDED:
        ruled = name in layout.derived and name not in layout.columns
        why = f"no rule of the source gives its {name}" if ruled else f"it has no {name}"
        gaps[why] = pl.lit(text[name].is_null()) & (~unanswered).fill_null(True)
    return gaps


def _classified(calls: pl.DataFrame, places: pl.Series) -> pl.DataFrame:
    """Only the far end matters: the near one is in the end office's state."""
    far = pl.when("originating").then("called").otherwise("calling")
    # Area code 0 stands for abroad.
    area = calls.select((far // 10_000_000).clip(0, 999).cast(pl.UInt32)).to_series()
    dialed = pl.when("originating").then(_DIALED.gather(area))
    return calls.with_columns(
        pl.col("millis").cast(pl.UInt32, strict=False),
        far=places.gather(area),
        traffic=pl.coalesce(dialed, "traffic", pl.lit("fgd", TRAFFIC)),
    )
