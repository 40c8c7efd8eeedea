import gzip
import io
import os
import zipfile

import polars as pl
import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import Sum

from demarc.accounts.models import Office
from demarc.billing.services.usage import calls_csv
from demarc.core.errors import Refusal
from demarc.usage import tasks
from demarc.usage.calls import layouts, pipeline, sorting, splitting, values
from demarc.usage.models import CallFile, Source, Usage
from demarc.usage.services import files, importing, suspense
from demarc.usage.services.areas import AreaCodes
from tests.world import CALL_HEADER, day, total

CLEAN = (
    CALL_HEADER + "A,2026-01-13 08:52:32,483.4,O,6602001000,2122001000,0288,MACNMOXADS0,tandem\n"
    "B,2026-01-13 20:00:00,1200,T,3142001000,6602001000,0288,MACNMOXADS0,direct\n"
)
SUMS = {
    (day("01-13"), "originating", "tandem", "interstate", 483_400),
    (day("01-13"), "terminating", "direct", "intrastate", 1_200_000),
}


def sums():
    return set(
        Usage.objects.filter(held="").values_list(
            "day", "direction", "route", "jurisdiction", "millis"
        )
    )


def load(data, source=None):
    return importing.import_calls(
        file=io.BytesIO(data if isinstance(data, bytes) else data.encode()), name="f", source=source
    )


def zipped(text):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("calls.csv", text)
    return output.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace("483.4", "483,4"),
        "January's calls\n\n" + CLEAN.upper().replace("_", " ", 3) + "\n,,,,,,,,\n",
        CLEAN.replace("2026-01-13 08", "1/13/2026 8").replace(
            "2026-01-13 20:00:00", "2026-01-14T02:00:00Z"
        ),
        CLEAN.replace("2122001000", "+1 (212) 200-1000")
        .replace("3142001000", "13142001000")
        .replace("0288", "288"),
        "\n".join(
            ",".join(f'"{cell}"' for cell in reversed(row.split(","))) for row in CLEAN.splitlines()
        ),
        gzip.compress(CLEAN.encode()),
        zipped(CLEAN),
    ],
    ids=range(11),
)
def test_files_as_people_save_them(account, data):
    assert load(data).counts == {
        "read": 2,
        "billable": 2,
        "unanswered": 0,
        "repeats": 0,
        "suspense": 0,
        "rejected": 0,
    }
    assert sums() == SUMS


def test_a_stray_decimal_comma_does_not_put_decimal_points_in_doubt():
    typed = pl.Series(["1.200", "0.125", "4,5", "1,200"])
    assert values.millis(typed, "seconds").to_list() == [1200, 125, 4500, 1_200_000]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "empty"),
        (CLEAN.replace("cic", "carrier"), "`cic`"),
        (CLEAN.replace("2026-01-13", "13/01/2026"), "day before the month"),
        (CLEAN.replace("2122001000", "2.122E+09"), "rounded the phone numbers"),
        (gzip.compress(CLEAN.encode())[:-20], "damaged"),
        (
            gzip.compress(CALL_HEADER.encode() + (b" " * 9999 + b"\n") * 12_000),
            "200 times its size",
        ),
        (
            CLEAN.replace(",", ";").replace("483.4", "483,4").replace(";1200;", ";1.200;"),
            "1.200 can be read two ways",
        ),
        (
            CLEAN.replace(",", ";").replace("483.4", "483,4").replace(";1200;", ";12,345;"),
            "12,345 can be read two ways",
        ),
    ],
    ids=range(8),
)
def test_a_file_that_cannot_be_read_says_why(account, data, message):
    with pytest.raises(Refusal, match=message):
        load(data)
    assert not CallFile.objects.exists()


@pytest.mark.parametrize("small_blocks", [False, True])
def test_every_record_is_accounted_for(world, account, monkeypatch, small_blocks):
    if small_blocks:
        monkeypatch.setattr(splitting, "_BLOCK", 200)
        monkeypatch.setattr(pipeline, "_MOST_BYTES_HELD", 0)
        monkeypatch.setattr(pipeline, "_BYTES_IN_A_SPILL", 0)
    earlier, twice = world.call(), world.call()
    world.load(earlier)
    file = world.load(
        twice,
        "\n",
        '=mangled,"row\n',
        twice,
        earlier,
        world.call(seconds=0),
        world.call(cic="0999"),
        world.call(seconds=-1),
    )
    assert file.counts == {
        "read": 7,
        "billable": 1,
        "unanswered": 1,
        "repeats": 2,
        "suspense": 1,
        "rejected": 2,
    }
    rows = default_storage.open(file.bad_rows).read().decode("utf-8-sig").splitlines()
    assert [row.split(",")[0] for row in rows] == ["line", "4", "5", "6", "9"]
    assert "'=mangled" in rows[1]


def test_calls_with_no_id_are_told_apart_by_their_content(world, account):
    row = "," + world.call().partition(",")[2]
    assert world.load(row, row, row.replace("3142001000", "3142001001")).repeats == 1


@pytest.mark.parametrize(
    ("far", "jurisdiction"),
    [
        ("9132001000", "interstate"),
        ("4162001000", "interstate"),
        ("+4532001000", "interstate"),
        ("011442079460000", "interstate"),
        ("8882001000", "unknown"),
        ("5002001000", "unknown"),
        ("", "no_number"),
    ],
)
def test_jurisdiction_from_the_far_number(world, account, far, jurisdiction):
    world.load(world.call(far=far))
    assert Usage.objects.get().jurisdiction == jurisdiction


def test_nanpas_report_updates_the_table(world, account):
    report = b"File Date,11/26/2026\nNPA_ID,type_of_code,USE,LOCATION,COUNTRY\n999,General,G,MO,US\n660,General,G,MO,US\n"
    assert AreaCodes(None).run(io.BytesIO(report)).added == 1
    world.load(world.call(far="9992001000"))
    assert Usage.objects.get().jurisdiction == "intrastate"


def test_a_calls_day_is_the_tariffs(world, switched):
    world.office()
    switched("snet-fcc")
    world.load(world.call("2026-04-01T04:30:00Z"), world.call("2026-04-01T03:59:59Z"))
    assert sorted(Usage.objects.values_list("day", flat=True)) == [day("03-31"), day("04-01")]


def test_suspense_is_released_as_each_cause_is_mended(world, switched):
    file = world.load(world.call(route="tandem", far="8002001000"))
    reasons = [Usage.objects.get().held]
    account = switched(piu=None)
    for mend in (
        world.office,
        lambda: Office.objects.update(tandem=None),
        lambda: Office.objects.update(tandem=Office.objects.first()),
    ):
        suspense.release_suspense()
        reasons.append(Usage.objects.get().held)
        mend()
    world.circuit(account, product="fgd-trunk", piu=0)
    suspense.release_suspense()
    file.refresh_from_db()
    assert (reasons, file.billable, file.suspense) == (["cic", "office", "factor", "tandem"], 1, 0)


def test_a_billed_file_that_is_backed_out_is_credited_and_can_come_again(world, account):
    row = world.call(seconds=60_000)
    file = world.load(row)
    assert total(world.bill(account, "02-05"), "usage") == "46.88"
    files.back_out(file=file, reason="Wrong month.", by=None)
    assert total(world.bill(account, "03-05"), "usage") == "-46.88"
    world.load(row)
    assert total(world.bill(account, "04-05"), "usage") == "46.88"


def test_an_import_that_dies_half_way_counts_nothing(account, monkeypatch):
    def dying(files):
        assert Usage.objects.count() == 2
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(suspense, "recount", dying)
        load(CLEAN)
    assert (Usage.objects.count(), load(CLEAN).billable) == (0, 2)


def test_uploads_and_watched_folders_go_through_the_worker(account):
    source = Source.objects.create(name="switch", watched=True)
    source.inbox.mkdir(parents=True, exist_ok=True)
    (source.inbox / "growing.csv").write_text(CLEAN)
    (source.inbox / "settled.csv").write_text(CLEAN)
    os.utime(source.inbox / "settled.csv", (0, 0))
    files.queue_file(file=ContentFile(b"nonsense", "bad.csv"), by=None)
    tasks.sweep_files()
    files.run_import(CallFile.objects.last().pk)
    assert list(CallFile.objects.order_by("pk").values_list("name", "status", "billable")) == [
        ("bad.csv", "failed", 0),
        ("settled.csv", "done", 2),
    ]


def source(kind, layout=None):
    made = Source(name=kind, format=kind, time_zone="UTC", layout=layout or layouts.starter(kind))
    made.full_clean()
    made.save()
    return made


def test_a_mapped_csv(account):
    layout = """columns: {start_time: When, duration_seconds: Length, direction: Way, calling_number: A, called_number: B}
values: {direction: {IN: terminating}}
defaults: {cic: "0288", end_office: MACNMOXADS0, route: direct}
"""
    load(
        "When\tLength\tWay\tA\tB\n2026-01-14 02:00:00\t20:00\tIN\t3142001000\t6602001000\n",
        source("csv", layout),
    )
    assert sums() < SUMS and len(sums()) == 1


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ("columns: {featuregroup: FG}", "did you mean `feature_group`"),
        ("columns: {start: When}", "`start` is not a field"),
        ("time_format: DD/MM/YYYY", "takes codes"),
    ],
)
def test_a_slip_in_a_layout_is_refused(layout, message):
    with pytest.raises(Refusal, match=message):
        layouts.read(layout, "csv")


def test_odd_dates_draw_a_warning_and_a_missing_field_is_named(world, account):
    assert world.load(world.call()).message == ""
    assert "as early as Jan 5, 2016" in world.load(world.call("2016-01-05 10:00:00")).message
    file = world.load(world.call("2062-01-05 10:00:00"), world.call(cic=""))
    assert "as late as Jan 5, 2062" in file.message
    with default_storage.open(file.bad_rows) as rows:
        assert b"it has no cic" in rows.read()


def test_the_calls_behind_a_line_say_when_a_file_is_gone(world, account):
    wrong = world.load(world.call())
    world.load(world.call(seconds=333.9))
    line = world.bill(account, "02-05").lines.first()
    files.back_out(file=wrong, reason="Another company's.", by=None)
    name, calls = calls_csv(line)
    with calls:
        (call,) = calls.readlines()[1:]
    assert name.endswith("-less-backed-out-files.csv") and b",333.9," in call


def test_asterisk(account):
    row = '"0288","3142001000","6602001000","from-pstn","""A, B"" <314>","SIP/1","SIP/2","Dial","x","2026-01-14 01:59:50",{},"2026-01-14 02:20:00",1210,{},"{}","DOCUMENTATION"\n'
    file = load(
        row.format('"2026-01-14 02:00:00"', 1200, "ANSWERED") + row.format("", 0, "NO ANSWER"),
        source("asterisk"),
    )
    assert (file.billable, file.unanswered, sums() < SUMS) == (1, 1, True)


def test_freeswitch_legs_count_once(account):
    row = '"A","3142001000","6602001000","from-pstn","2026-01-14 01:59:50","2026-01-14 02:00:0{}","","1210","1200","NORMAL_CLEARING","{}","{}","0288","PCMU","PCMU"\n'
    file = load(
        row.format(1, "b", "")
        + row.format(0, "a", "b")
        + row.format(2, "c", "d")
        + row.format(2, "d", "c"),
        source("freeswitch"),
    )
    assert (file.billable, file.repeats) == (2, 2)


def test_legs_on_either_side_of_midnight_count_once(account):
    row = '"A","3142001000","6602001000","from-pstn","2026-01-13 23:59:50","{}","","1210","1200","NORMAL_CLEARING","{}","{}","0288","PCMU","PCMU"\n'
    legs = row.format("2026-01-13 23:59:59", "a", "b") + row.format("2026-01-14 00:00:00", "b", "")
    assert load(legs, source("freeswitch")).billable == 1


@pytest.mark.parametrize("spills", [False, True])
def test_a_busy_day_is_stored_in_several_parts(world, account, monkeypatch, spills):
    rows = [world.call(f"2026-01-13T{hour * 7 % 24:02}:30:00Z") for hour in range(24)]
    world.load(*rows[:5])
    monkeypatch.setattr(sorting, "_MOST_IN_A_BATCH", 6)
    if spills:
        monkeypatch.setattr(splitting, "_BLOCK", 300)
        monkeypatch.setattr(pipeline, "_MOST_BYTES_HELD", 500)
        monkeypatch.setattr(pipeline, "_BYTES_IN_A_SPILL", 300)
    file = world.load(*rows)
    assert (file.billable, file.repeats, file.parts.count()) == (19, 5, 4)
    # Six of the UTC day's hours are the evening before in Missouri.
    by_day = Usage.objects.values_list("day").annotate(Sum("calls"))
    assert dict(by_day) == {day("01-12"): 6, day("01-13"): 18}
    assert world.load(*rows).repeats == 24


def test_emi(account):
    record = f"110101260113  6602001000{'':5}212200100010001 0288{'':5}1452320008034".ljust(210)
    file = load(f"202401\n{record}\n202402\n", source("fixed"))
    assert (file.read, file.billable, sums() < SUMS) == (1, 1, True)
