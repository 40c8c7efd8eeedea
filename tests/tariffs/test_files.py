import io
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import DatabaseError, transaction

from demarc.core.errors import BadFile, Refusal
from demarc.tariffs import files, services
from demarc.tariffs.changes import changes
from demarc.tariffs.doubts import doubts
from demarc.tariffs.importers import Rates
from demarc.tariffs.models import Revision, Tariff
from tests.world import day, rate


def test_a_bad_file_gets_every_fault_with_its_line_and_loads_nothing(db):
    text = """id: own
extends: snet-fcc
borrow: {rates: nowhere}
supplied: {deposit_intrest_rate: 0.06}
sections:
  payment:
    due: {days: soon}
rates:
  - {element: x, unit: month, effective: 2026-02-30, rate: 1, clause: T}
"""
    with pytest.raises(BadFile) as bad:
        services.load_tariff(text=text, name="own.yaml")
    assert [fault.place for fault in bad.value.faults] == [f"own.yaml:{n}" for n in (3, 4, 7, 9)]
    assert not Tariff.objects.filter(pk="own").exists()


@pytest.mark.parametrize(
    "text",
    [
        "",
        "- a",
        "a: &x [1]\nb: *x",
        "id: [",
        "id: x\nid: y",
        "id: own\nrates: 3\nsections: {payment: 4}",
    ],
)
def test_what_is_no_tariff_is_refused(db, text):
    with pytest.raises(BadFile):
        services.check_tariff(text=text, name="own.yaml")


def test_a_dated_section_changes_only_what_it_names(world):
    tariff = world.tariff(
        "snet-fcc", "sections:\n  payment: {effective: 2026-03-01, due: {days: 20}}"
    )
    before, after = (tariff.rules.on(day(on)).pay for on in ("02-28", "03-01"))
    assert (before.due.days, after.due.days, after.due.off_days) == (31, 20, "after")


def test_a_missing_supplied_value_is_refused_by_name(db):
    terms = Tariff.objects.get(pk="spectra-mo").rules.on(day("01-05"))
    with pytest.raises(Refusal, match="expedite_charge"):
        terms.need(terms.ordering.date_change.expedite_charge)


def test_revisions_are_kept_and_never_edited(world):
    for text in ("", "", "name: Renamed"):
        tariff = world.tariff("snet-fcc", text)
    assert tariff.revisions.count() == 2
    with pytest.raises(DatabaseError), transaction.atomic():
        Revision.objects.update(source="")


def test_rates_from_a_spreadsheet_with_a_blank_line_both_load(world):
    tariff = world.tariff("snet-fcc")
    rates = Rates(None, tariff)
    rates.run(
        io.BytesIO(
            b"element,unit,effective,rate,clause\na,month,1/2/2026,$1.50,7\n\nb,month,2026-01-02,0.000064,7.10\n"
        )
    )
    terms = services.load_proposal(proposal=rates.proposal).rules.on(day("01-02"))
    assert (terms.rate("a")[0], terms.rate("b")[0], terms.rate("b")[1].clause) == (
        Decimal("1.5"),
        Decimal("0.000064"),
        "7.10",
    )


def test_changes_say_what_and_from_when(db):
    old, new = (
        services.check_tariff(
            text=f"id: own\nextends: snet-fcc\nrates:{rate('a', 5)}{more}", name="-"
        )
        for more in ("", rate("a", 6, effective="2026-02-01"))
    )
    assert changes(old, new).rows == [[day("02-01"), "A", "$5.00", "$6.00"]]


def test_the_commands_check_load_and_show_the_starter(db):
    out = io.StringIO()
    for words in (
        ("check", files.DATA / "starter.yaml"),
        ("load", files.DATA / "starter.yaml"),
        ("show", "my-tariff"),
    ):
        call_command("tariff", *map(str, words), stdout=out)
    assert "my-tariff revision 1 is loaded" in out.getvalue()
    assert "0.000407" in out.getvalue()


def test_likely_slips_are_pointed_out_before_loading(db):
    text = "id: own\nextends: snet-fcc\nsections: {payment: {late_charge: {rate: 1.5}}}\nrates:"
    text += rate("instalation", 100, "DS1") + rate("paint", 5)
    steep, misspelled, _ = services.cautions(services.check_tariff(text=text, name="own.yaml"))
    assert "54,750% a year" in steep
    assert "Did you mean `installation`?" in misspelled


@pytest.mark.parametrize("name", files.SHIPPED)
def test_a_shipped_tariff_raises_no_doubt(name):
    assert doubts(files.build(files.shipped(name))) == []
