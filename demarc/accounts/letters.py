"""Letters on the company's letterhead."""

from collections.abc import Iterable
from datetime import date

from demarc.accounts.models import Account, Company
from demarc.core.blocks import Block, Facts
from demarc.core.pdf import NewPage, render_pdf


def addressee(account: Account, role: str) -> str:
    contact = next(iter(account.contacts_for(role)), None)
    address = (contact and contact.address) or account.carrier.address
    return "\n".join(filter(None, [account.carrier.name, contact.name if contact else "", address]))


def letter(
    account: Account, *, title: str, to: str, day: date, blocks: Iterable[Block | NewPage]
) -> bytes:
    head = Facts("", [("Date", day), ("To", to), ("Account (BAN)", account.ban)])
    return render_pdf(
        letterhead=Company.get().letterhead,
        title=title,
        blocks=[head, *blocks],
        footer=f"{title} · BAN {account}",
    )
