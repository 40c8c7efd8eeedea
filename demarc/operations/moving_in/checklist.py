from django.conf import settings
from django.db.models import Model

from demarc.accounts.models import Account, Carrier, Circuit, Company, Office
from demarc.billing.models import Bill
from demarc.core.blocks import Badge, Link, Noted, Row, Table
from demarc.core.models import Mail
from demarc.core.ui.admin import admin_url
from demarc.operations.models import MovingIn
from demarc.tariffs.files import SHIPPED
from demarc.tariffs.models import Tariff


def is_under_way() -> bool:
    return not Bill.objects.filter(moved_in=False).exists()


def checklist() -> Table:
    def has(model: type[Model]) -> bool:
        return model._default_manager.exists()

    def importing(kind: str) -> str:
        return admin_url(MovingIn, kind)

    first = Account.objects.order_by("next_bill_date").first()
    steps = [
        (
            "Company details",
            "The name, address and remittance details on each bill.",
            admin_url(Company),
            has(Company),
        ),
        (
            "Tariff",
            "Load your own, from the starter file, or use a shipped one.",
            admin_url(Tariff, "load"),
            Tariff.objects.exclude(pk__in=SHIPPED).exists() or has(Account),
        ),
        ("Offices", "Needed for mileage and for calls.", importing("offices"), has(Office)),
        ("Carriers", "With their CICs.", importing("carriers"), has(Carrier)),
        ("Accounts", "Then their contacts and factors.", importing("accounts"), has(Account)),
        ("Circuits", "With the day each is billed through.", importing("circuits"), has(Circuit)),
        (
            "Open balances",
            "Bills still unpaid, if any; then deposits.",
            importing("open-bills"),
            Bill.objects.filter(moved_in=True).exists(),
        ),
        (
            "Mail server",
            "Set EMAIL_URL where Demarc runs. Until then, mail waits in the outbox.",
            admin_url(Mail),
            settings.DEMARC_MAIL_ENABLED,
        ),
        (
            "First preview",
            "Compare it with your last bill. The nightly cycle issues it on its day.",
            admin_url(first, "preview") if first else admin_url(Account),
            not is_under_way(),
        ),
    ]
    rows: list[Row] = [
        [
            number,
            Noted(Link(name, url), about),
            Badge("Done", "good") if done else Badge("To do", "warn"),
        ]
        for number, (name, about, url, done) in enumerate(steps, start=1)
    ]
    return Table(
        "From here to a first bill",
        ["", "Step", ">Status"],
        rows,
        more=Link("All imports", admin_url(MovingIn)),
    )
