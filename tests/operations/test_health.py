from demarc.accounts.models import Company
from demarc.core import outbox
from demarc.core.models import Mail
from demarc.operations import tasks
from demarc.operations.models import Cycle
from tests.world import day


def test_a_late_cycle_is_shown_and_mailed_once_and_a_tick_catches_up(world, client, mailoutbox):
    Company.objects.update(alert_email="ops@example.com")
    account = world.account(monthly=1)
    world.go("01-06")
    assert [client.get(f"/health/{name}/").status_code for name in ("live", "ready", "cycle")] == [
        200
    ] * 3
    world.jump("02-07")
    assert [client.get("/health/cycle/").status_code for _ in range(2)] == [503] * 2
    client.force_login(world.user("Ops"))
    assert "has not run since Jan 5" in client.get("/admin/").text
    assert [mail.to for mail in mailoutbox] == [["ops@example.com"]]
    for _ in range(2):
        tasks.tick()
    assert (Cycle.objects.latest("date").date, account.bills.count(), account.notices.count()) == (
        day("02-06"),
        2,
        1,
    )


def test_a_subject_cannot_add_a_header(db, mailoutbox):
    outbox.queue_mail(to=["a@example.com"], subject="Claim 1\nBcc: b@example.com", body="-")
    outbox.send_waiting()
    assert (mailoutbox[0].recipients(), Mail.objects.get().attempts) == (["a@example.com"], 1)


def test_it_is_not_ready_while_storage_fails(db, client, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "a-file"
    settings.MEDIA_ROOT.touch()
    response = client.get("/health/ready/")
    assert (response.status_code, response.json()["files"]) == (503, False)
