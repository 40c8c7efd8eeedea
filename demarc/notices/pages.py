"""Blocks that the admin and the portal both show."""

from collections.abc import Iterator

from demarc.accounts.letters import addressee
from demarc.accounts.models import Contact
from demarc.core import words
from demarc.core.blocks import Badge, Block, Callout, Facts, Link, Money, Noted, Text, state_badge
from demarc.core.money import dollars
from demarc.notices import documents
from demarc.notices.models import Notice
from demarc.notices.services import drafting


def badge(notice: Notice) -> Badge:
    if notice.state == Notice.Status.SENT:
        left = notice.days_left
        return Badge(f"{words.count(left, 'day')} left" if left else "Last day", "warn")
    return state_badge(notice.state)


def to(notice: Notice) -> str:
    return notice.addressee or addressee(notice.account, Contact.Role.NOTICE)


def banner(notice: Notice, url: str = "") -> Callout:
    """Where a live notice stands, and exactly what cures it."""
    last = words.day(notice.last_day) if notice.last_day else ""
    text = {
        "drafted": "is drafted, and not yet sent.",
        "sent": f"runs through {last}.",
        "expired": f"ran out on {last}. Service may be cut off at any time.",
        "enforced": f"is enforced: {notice.get_enforcement_display().lower()}.",
    }[notice.state]
    if notice.reason in drafting.FOR_MONEY and (owed := drafting.owed_on(notice)):
        text += f" Paying {dollars(owed)} cures it."
    elif drafting.is_written_off(notice):
        text += " Its debt is written off, so it stands until the company withdraws it."
    if notice.enforcement == Notice.Enforcement.DISCONTINUE:
        text += " The circuits stay ended: new service takes new orders."
    tone = "warn" if notice.state in ("drafted", "sent") else "bad"
    link = Link("Open the notice", url) if url else None
    return Callout(f"{notice} on account {notice.account} {text}", tone, link)  # type: ignore[arg-type]


def notice_blocks(notice: Notice) -> Iterator[Block]:
    if notice.status in Notice.LIVE:
        yield banner(notice)
    yield Facts(
        notice.get_reason_display(),
        [
            ("Status", badge(notice)),
            ("Account", Noted(notice.account, (notice.carrier or notice.account.carrier).name)),
            ("Amount", Money(notice.cents) if notice.cents else None),
            ("Deposit", notice.deposit),
            ("To", to(notice)),
        ],
    )
    yield documents.clock_facts(notice)
    yield documents.bills_table(notice)
    yield Text("The letter", notice.text or documents.wording(notice))
