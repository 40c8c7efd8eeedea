import pytest

from demarc.core import effects
from demarc.core.errors import Refusal
from demarc.core.models import Mail
from demarc.orders import documents
from demarc.orders.services import (
    completion,
    deadlines,
    intake,
    quotes,
    steps,
    supplements,
    transfers,
)
from tests.billing.test_bill_run import pdf_text
from tests.world import day, rate, total, waiting


@pytest.fixture
def account(world):
    return world.account("spectra-mo")


def complete(world, order, on="01-30"):
    world.jump(on)
    completion.complete_order(order=order, by=None)


def test_an_incomplete_order_is_stamped_only_once_complete(world, account):
    order = world.order(account, "entrance-ds1", due="01-08", piu=None, confirm=False)
    assert (order.status, order.received_at) == ("incomplete", None)
    assert "PIU" in order.question and "Jan 13" in order.question
    world.jump("01-09")
    intake.clarify_order(order=order, piu=0, service_date=day("01-30"), by=None)
    assert (order.status, order.start_by_date, order.version) == ("received", day("01-12"), 2)
    assert [
        deadlines.in_jeopardy(account.orders, day(on)).count() for on in ("01-12", "01-13")
    ] == [0, 1]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"pon": "first"}, "already used PON"),
        ({"due": "01-04"}, "in the past"),
        ({"actl": "NOWHERE"}, "CLLI"),
        ({"product": "ds1", "monthly": 1, "interstate_percent": 11}, "belongs under an interstate"),
        ({"product": "ds1"}, "no rate for `channel-termination`"),
    ],
)
def test_bad_orders(world, account, fields, message):
    world.order(account, "entrance-ds1", pon="FIRST")
    with pytest.raises(Refusal, match=message):
        world.order(account, **{"product": "entrance-ds1"} | fields)


def test_several_circuits_bear_one_ordering_charge(world, account):
    order = world.order(account, "entrance-ds1", quantity=3)
    assert all(row.ecckt in pdf_text(documents.confirmation(order)) for row in order.circuits.all())
    complete(world, order)
    assert (waiting(account), account.circuits.count()) == ("793.45", 3)
    with pytest.raises(Refusal, match="completed"):
        completion.complete_order(order=order, by=None)


def test_trunks_bear_activation_and_the_newest_end_first(world, account):
    old = world.circuit(account, product="fgd-tandem-trunk", piu=0)
    complete(world, world.order(account, "fgd-tandem-trunk", quantity=2))
    assert waiting(account) == "361.06"
    complete(
        world,
        world.order(account, "fgd-tandem-trunk", quantity=2, activity="D", due="02-28"),
        "02-28",
    )
    # Two months and two days are left of three, for each of two ports at $7.89.
    assert (account.circuits.get(end_date=None), waiting(account, "minimum_period")) == (
        old,
        "32.62",
    )


@pytest.mark.parametrize(
    ("confirm", "to", "cost"),
    [(False, "04-01", "0.00"), (True, "03-01", "64.95"), (True, "01-20", "364.95")],
)
def test_date_changes(world, account, confirm, to, cost):
    order = world.order(account, "entrance-ds1", confirm=confirm)
    supplements.change_service_date(order=order, to=day(to), by=None)
    assert (waiting(account), order.version, order.steps.last().sup) == (cost, 2, "2")


def test_a_move_too_far_is_shown_first_then_cancels_and_reissues(world, account):
    order = world.order(account, "entrance-ds1", pon="FAR")
    move = lambda: supplements.change_service_date(order=order, to=day("03-02"), by=None)  # noqa: E731
    (warning,) = [effect.text for effect in effects.preview(move) if effect.warning]
    assert (
        "31 days past the original date: the order is cancelled, at $159.58, and reissued"
        in warning
    )
    assert waiting(account) == "0.00"
    new = move()
    assert (new.pon, new.status, new.reissue_of, waiting(account)) == (
        "FAR-R1",
        "received",
        order,
        "159.58",
    )


def test_special_access_may_be_billed_from_day_31_instead(world, account):
    order = world.order(account, monthly=300, due="01-20")
    supplements.change_service_date(order=order, to=day("04-01"), bill_from_day_31=True, by=None)
    world.go("02-21")
    assert account.circuits.get().start_date == day("02-20")


def test_an_expedite_with_no_supplied_value_is_refused_by_name(world):
    order = world.order(world.account(world.tariff("spectra-mo")), "entrance-ds1")
    with pytest.raises(Refusal, match="expedite_charge"):
        supplements.change_service_date(order=order, to=day("01-20"), by=None)
    assert waiting(order.account) == "0.00"


def test_quantity_and_design(world, account):
    order = world.order(account, "entrance-ds1", quantity=3)
    with pytest.raises(Refusal, match="new ASR"):
        supplements.change_quantity(order=order, quantity=4, by=None)
    supplements.change_quantity(order=order, quantity=1, by=None)
    supplements.change_design(order=order, description="Framing.", nc="HCE-", by=None)
    supplements.change_records(order=order, reference="R1", remarks="", by=None)
    assert (
        waiting(account, "cancellation"),
        waiting(account, "order_change"),
        order.circuits.count(),
    ) == ("237.15", "35.00", 1)
    assert (
        supplements.change_design(
            order=order, description="More.", product="entrance-ds3", by=None
        ).reissue_of
        == order
    )


def test_cancellation(world, account):
    early, spoken, late = (
        world.order(account, "entrance-ds1", confirm=confirm) for confirm in (False, True, True)
    )
    supplements.cancel_order(order=early, by=None)
    assert waiting(account) == "0.00"
    world.jump("01-30")
    supplements.cancel_order(order=spoken, spoken=True, notice_date=day("01-29"), by=None)
    assert (spoken.writing_due_date, waiting(account)) == (day("02-08"), "159.58")
    with pytest.raises(Refusal, match="only before"):
        supplements.cancel_order(order=late, by=None)


def test_day_31_warns_a_week_before_and_touches_only_carriers_not_ready(world, account):
    held, ours = (world.order(account, "entrance-ds1", due="01-20") for _ in range(2))
    supplements.record_not_ready(order=held, choice="cancel", by=None)
    warnings = Mail.objects.filter(subject__contains="action needed")
    account.carrier.contacts.update(role="ordering")
    world.go("02-13")
    assert not warnings.exists()
    world.go("02-21")
    assert warnings.count() == 1
    assert [o.status for o in account.orders.order_by("pk")] == ["cancelled", ours.status]
    assert waiting(account) == "159.58"


def test_two_reps_on_one_order(world, account):
    order = world.order(account, "entrance-ds1")
    seen = order.steps.count()
    supplements.change_service_date(order=order, to=day("02-02"), by=world.user())
    with pytest.raises(Refusal, match="While you had this open"):
        steps.check_unchanged(order, seen)


def test_moves(world):
    account = world.account()
    circuit = world.circuit(account, 3000, "ds3", since="2025-07-30")
    complete(world, world.order(account, "", activity="M", circuits=[circuit], installation=900))
    assert (waiting(account), account.circuits.get().end_date) == ("450.00", None)
    moved = world.order(
        account,
        "",
        "02-28",
        activity="T",
        circuits=[circuit],
        premises="3 New St",
        installation=900,
        monthly=3000,
    )
    complete(world, moved, "02-28")
    assert (waiting(account, "one_time"), waiting(account, "minimum_period")) == (
        "1350.00",
        "15200.00",
    )


@pytest.mark.parametrize(("restored", "cost"), [("2025-12-01", "0.00"), ("2025-11-30", "400.00")])
def test_restoring_within_sixty_days_is_free(world, restored, cost):
    order = world.order(world.account(), monthly=1, installation=400, restored_date=day(restored))
    complete(world, order)
    assert waiting(order.account) == cost


def test_trunk_installation_without_the_first_point_of_switching(world):
    account = world.account(
        world.tariff("att-mo", f"rates:{rate('trunk-installation', 100, unit='once')}")
    )
    complete(world, world.order(account, "fgd-trunk", quantity=3, others_switch_first=True))
    assert waiting(account) == "146.00"


def test_quotations(world):
    account = world.account("att-mo")
    used, dropped, stale = (
        quotes.request_quote(account=account, description="-", cents=40_000, by=None)
        for _ in range(3)
    )
    quotes.withdraw_quote(quote=dropped, costs=15_000, by=None)
    for quote in (used, stale):
        quotes.give_quote(quote=quote, answer="-", by=None)
    complete(world, world.order(account, monthly=1, quote=used))
    assert waiting(account, "quotation") == "550.00"
    world.jump("07-05")
    with pytest.raises(Refusal, match="Jul 4"):
        world.order(account, due="08-01", monthly=1, quote=stale)


def test_the_new_holder_takes_the_debt_and_old_bills_keep_their_names(world):
    account, buyer = world.account(monthly=100), world.carrier("Buyer")
    first = world.bill(account, "01-05")
    transfer = transfers.request_transfer(account=account, to_carrier=buyer, by=None)
    transfers.acknowledge_transfer(transfer=transfer, by=None)
    second = world.bill(account, "02-05")
    assert (transfer.answer_by_date, second.due_cents, total(second)) == (
        day("01-21"),
        20_000,
        "100.00",
    )
    assert [bill.facts["bill_to"] for bill in (first, second)] == ["Test Carrier", "Buyer"]


def test_the_service_record_is_as_of_any_day(world, account):
    complete(world, world.order(account, "direct-ds1", miles=20))
    before, after = (
        documents.service_record_file(account, day(on), "csv")[1].decode()
        for on in ("01-29", "01-30")
    )
    assert before.endswith(",0.00\r\n") and after.endswith(",152.32\r\n")


def test_a_mileage_product_needs_its_offices(world, account):
    assert (
        "offices at both ends"
        in world.order(account, "direct-ds1", miles=None, confirm=False).question
    )


def test_a_borrowed_ordering_section_brings_its_charges(world):
    order = world.order(
        world.account(world.tariff("snet-fcc", "borrow: {ordering: spectra-mo}")), monthly=1
    )
    supplements.change_service_date(order=order, to=day("02-02"), by=None)
    assert waiting(order.account) == "64.95"


@pytest.mark.parametrize(("choice", "shown"), [("cancel", "$200.00"), ("start_billing", "$583.00")])
def test_the_choice_for_day_31_shows_its_cost_and_charges_nothing(world, client, choice, shown):
    account = world.account("spectra-mo")
    order = world.order(account, "ds1", monthly=583, installation=400)
    client.force_login(world.user("ordering", account.carrier))
    page = client.post(
        f"/portal/orders/{order.pk}/do/day-31/",
        {"choice": choice, "_token": "once", "steps_seen": order.steps.count()},
    ).text
    assert "not ready by Mar 2, 2026" in page
    assert shown in page
    assert not account.charges.exists()


def test_a_review_shows_the_order_as_it_still_is(world, client):
    order = world.order(world.account("spectra-mo"), "entrance-ds1")
    client.force_login(world.user("Service rep"))
    page = client.post(
        f"/admin/orders/order/{order.pk}/do/date/",
        {"to": "2026-02-09", "_token": "once", "steps_seen": order.steps.count()},
    )
    assert "$64.95" in page.text
    assert page.context["form"].subject.service_date == day("01-30")
