"""Run as a program: the books that every drill starts from, as of the evening of February 4."""

import django

django.setup()

from django.core.files.base import ContentFile  # noqa: E402

from demarc.accounts.models import Contact  # noqa: E402
from demarc.disputes.services.claims import add_message  # noqa: E402
from tests.world import World  # noqa: E402

world = World()
world.jump("01-05")
accounts = [
    world.account("spectra-mo" if n == 0 else "snet-fcc", monthly=100 + n) for n in range(60)
]
accounts[0].carrier.codes.create(kind="CIC", code="0288")
world.office()
world.load(world.call())
world.go("01-06")
for account in accounts[::2]:
    Contact.objects.create(
        carrier=account.carrier, role="billing", name="Payables", email=f"{account}@example.com"
    )
    world.pay(account, account.bills.get().charges_cents / 100)
add_message(
    claim=world.claim(accounts[1].bills.get(), 1),
    text="Ñ",
    file=ContentFile(b"\0kept", "a.bin"),
    by=None,
)
world.go("02-05")
