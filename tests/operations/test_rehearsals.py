import json
import subprocess
import sys
from pathlib import Path

import pytest

from demarc.core.errors import BadFile
from demarc.operations.rehearsal import rehearse

CASES = Path(__file__).parent.parent / "cases"


@pytest.mark.parametrize("case", sorted(CASES.glob("*.yaml")), ids=lambda path: path.stem)
def test_worked_case(db, case):
    assert rehearse(case).unmet == []


def test_an_unmet_expectation_is_named(db, tmp_path):
    story = tmp_path / "wrong.yaml"
    story.write_text((CASES / "bill-due-november-snet.yaml").read_text().replace("11-11", "11-10"))
    assert rehearse(story).unmet == ["bill 2026-10-10 due: expected 2026-11-10, found 2026-11-11"]


def test_every_fault_in_a_story_has_its_line(db, tmp_path):
    story = tmp_path / "bad.yaml"
    story.write_text(
        "tariff: snet-fcc\nbill_day: 32\nstart: 2026-01-05\nuntil: 2026-01-06\ncolour: red\n"
        "events:\n- {date: 2026-01-05, do: pey}\n- {date: 2026-01-05, do: pay, bill: soon}\n"
    )
    with pytest.raises(BadFile) as bad:
        rehearse(story)
    assert sorted(fault.place.rpartition(":")[2] for fault in bad.value.faults) == [
        "2",
        "5",
        "7",
        "8",
    ]
    assert "did you mean `pay`" in str(bad.value)


@pytest.mark.parametrize(
    ("event", "fault"),
    [
        ("do: outage, circuit: c1, from: noon, to: '2026-01-06 13:00'", "a day and time"),
        ("do: order, id: o1, product: ds9, service_date: 2026-01-20", "no product `ds9`"),
    ],
)
def test_a_slip_in_an_event_is_a_fault_and_no_refusal(db, tmp_path, event, fault):
    story = tmp_path / "slip.yaml"
    story.write_text(
        "tariff: snet-fcc\nbill_day: 5\nstart: 2026-01-05\nuntil: 2026-01-07\n"
        "circuits: [{id: c1, product: ds1, since: 2024-01-05, monthly: '100.00'}]\n"
        f"events:\n- {{date: 2026-01-06, {event}}}\n"
    )
    with pytest.raises(BadFile, match=f":7.*{fault}"):
        rehearse(story)


def test_the_command_prints_json_and_leaves_the_live_database_alone(tmp_path):
    command = [
        sys.executable,
        "-m",
        "demarc",
        "rehearse",
        CASES / "order-disconnect.yaml",
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, env={"DEMARC_HOME": tmp_path}, check=True)
    (line,) = json.loads(done.stdout)["bills"][1]["lines"]
    assert (line["amount"], line["working"]) == ("-533.33", "−$1,000.00 × 16 days ÷ 30")
    assert not (tmp_path / "demarc.sqlite3").exists()
