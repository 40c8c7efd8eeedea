"""The portal's sections: for each kind of record, its list, its page, its actions and its files."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model
from django.urls import reverse

from demarc.accounts import pages as account_pages
from demarc.accounts import people_actions as people
from demarc.accounts.models import Account, Circuit, Contact, Token, User
from demarc.billing import pages as billing_pages
from demarc.billing import statements
from demarc.billing.actions.outages import ReportOutage
from demarc.billing.downloads import BILL_FILES, DEPOSIT_LETTER, STATEMENT
from demarc.billing.models import Bill, Deposit, Outage, Payment
from demarc.core import clock
from demarc.core.blocks import Block, Cell, Facts, Money, Noted, status_badge
from demarc.core.money import dollars
from demarc.core.ui.actions import Action
from demarc.core.ui.offers import Download, Subpage
from demarc.disputes.actions import claims
from demarc.disputes.downloads import ATTACHMENT, DECISION
from demarc.disputes.models import Attachment, Claim
from demarc.notices import pages as notice_pages
from demarc.notices.downloads import LETTER
from demarc.notices.models import Notice
from demarc.orders import pages as order_pages
from demarc.orders.actions import intake, supplements
from demarc.orders.downloads import FOC, SERVICE_RECORD
from demarc.orders.models import Order
from demarc.portal import pages
from demarc.portal.links import url_of
from demarc.usage.actions import ReportFactor
from demarc.usage.pages import usage_blocks

Actions = Sequence[type[Action[Any]]]


@dataclass(frozen=True)
class Section:
    model: type[Model]
    title: str
    blocks: Callable[[Any, Any], Iterable[Block]]
    columns: dict[str, Callable[[Any], Cell]] = field(default_factory=dict)
    empty: str = ""
    order: Sequence[str] = ("-pk",)
    related: Sequence[str] = ()
    search: str = ""
    actions: Actions = ()
    # Offered on the list: actions on no record, on one of the accounts, or on the carrier.
    list_actions: Actions = ()
    account_actions: Actions = ()
    carrier_actions: Actions = ()
    downloads: Sequence[Download] = ()
    subpages: Sequence[Subpage] = ()
    in_menu: bool = True

    @property
    def name(self) -> str:
        return str(self.model._meta.model_name)

    @property
    def url(self) -> str:
        return reverse(f"portal:{self.name}-list")


def _itself(record: Any) -> Cell:
    return record


SECTIONS = [
    Section(
        Account,
        "Accounts",
        pages.account_blocks,
        {
            "BAN": _itself,
            "Tariff": lambda a: a.tariff.name,
            "Next bill": lambda a: a.next_bill_date,
        },
        "No account is open yet. Ask us to open one.",
        order=["ban"],
        related=["tariff"],
        actions=[intake.TakeOrder, intake.OrderOnCircuits, ReportFactor, ReportOutage],
        downloads=[STATEMENT, SERVICE_RECORD],
        subpages=[
            Subpage(
                "statement",
                "Statement",
                lambda r, a: statements.statement_blocks(r, a, url_of(a, STATEMENT.slug)),
            ),
            Subpage(
                "csr",
                "Service record",
                lambda r, a: order_pages.service_record_blocks(
                    r, a, url_of(a, SERVICE_RECORD.slug)
                ),
            ),
            Subpage("usage", "Usage and factors", usage_blocks),
        ],
    ),
    Section(
        Order,
        "Orders",
        lambda request, order: order_pages.order_blocks(order),
        {
            "Order": lambda o: Noted(o, f"{o.quantity} × {o.kind.name}"),
            "Service date": lambda o: o.service_date,
            "Status": status_badge,
        },
        "No orders yet. You see an order's price before you place it.",
        related=["account__tariff"],
        search="pon",
        actions=[
            intake.Clarify,
            supplements.RecordWriting,
            supplements.ChangeDate,
            supplements.ChangeDesign,
            supplements.ChangeQuantity,
            supplements.ChangeRecords,
            supplements.ChooseForDay31,
            supplements.Cancel,
        ],
        account_actions=[intake.TakeOrder, intake.OrderOnCircuits],
        downloads=[FOC],
    ),
    Section(
        Bill,
        "Bills",
        pages.bill_blocks,
        {
            "Bill": lambda b: Noted(b, b.account.ban),
            "Due": lambda b: b.due_date,
            "Status": lambda b: billing_pages.bill_badge(b, clock.today()),
            ">New charges": lambda b: Noted(
                Money(b.charges_cents),
                f"{dollars(b.item.open_cents)} open" * (b.item.open_cents > 0),
            ),
        },
        "No bills yet. The first comes on your account's bill day.",
        order=["-date", "-pk"],
        related=["account", "item"],
        search="number",
        actions=[claims.LogClaim],
        downloads=BILL_FILES,
    ),
    Section(
        Payment,
        "Payments",
        lambda request, payment: billing_pages.payment_blocks(payment),
        {
            "Payment": lambda p: Noted(p, "Returned" * bool(p.returned_date)),
            "Received": lambda p: p.received_date,
            ">Amount": lambda p: Money(p.cents),
        },
        "No payments yet. Each bill says where to pay.",
        order=["-received_date", "-pk"],
        search="reference",
    ),
    Section(
        Claim,
        "Disputes",
        pages.claim_blocks,
        {
            "Claim": _itself,
            "Bill": lambda c: c.bill,
            "Status": status_badge,
            ">Amount": lambda c: Money(c.cents),
        },
        "No disputes. To file one, open a bill and choose Dispute.",
        related=["bill"],
        search="number",
        actions=[claims.CompleteClaim, claims.AddMessage, claims.WithdrawClaim],
        list_actions=[claims.ImportClaims],
        downloads=[DECISION],
    ),
    Section(
        Circuit,
        "Circuits",
        lambda request, circuit: account_pages.circuit_blocks(circuit),
        {
            "Circuit": lambda c: Noted(c, c.kind.name),
            "Since": lambda c: c.start_date,
            "Status": account_pages.circuit_badge,
        },
        "No circuits yet. One appears when its order is completed.",
        order=["ecckt", "pk"],
        related=["account__tariff"],
        search="ecckt",
        actions=[intake.OrderDisconnect],
        subpages=[order_pages.LEAVING],
    ),
    Section(
        Outage,
        "Outages",
        lambda request, o: billing_pages.outage_blocks(
            o, request.user.visible(Circuit).filter(outages=o)
        ),
        {
            "Outage": _itself,
            "Reported": billing_pages.outage_start,
            "Status": billing_pages.outage_badge,
        },
        "No outages.",
        account_actions=[ReportOutage],
    ),
    Section(
        Notice,
        "Notices",
        lambda request, notice: notice_pages.notice_blocks(notice),
        {
            "Notice": _itself,
            "Last day": lambda n: n.last_day,
            "Status": notice_pages.badge,
            ">Amount": lambda n: Money(n.cents),
        },
        "We have sent you no notices.",
        related=["account__tariff"],
        downloads=[LETTER],
    ),
    Section(
        Contact,
        "Contacts",
        lambda request, contact: [account_pages.contact_facts(contact)],
        {"Name": _itself, "Receives": lambda c: c.get_role_display(), "Email": lambda c: c.email},
        "No contacts yet. Name one each for bills, orders and notices.",
        order=["role", "name"],
        actions=[people.ChangeContact, people.RemoveContact],
        carrier_actions=[people.AddContact],
    ),
    Section(
        User,
        "Colleagues",
        lambda request, u: [
            Facts(
                "",
                [
                    ("Email", u.email),
                    ("Role", u.get_portal_role_display()),
                    ("Last sign-in", u.last_login),
                ],
            )
        ],
        {"Name": lambda u: Noted(u, u.email), "Role": lambda u: u.get_portal_role_display()},
        actions=[people.RemoveUser],
        carrier_actions=[people.Invite],
    ),
    Section(
        Token,
        "API tokens",
        lambda request, token: [account_pages.token_facts(token)],
        {"Name": _itself, "Made by": lambda t: str(t.user), "Made": lambda t: t.created_at},
        "No tokens. One lets your systems use the API, which is described at /api/v1/docs/.",
        related=["user"],
        actions=[people.RevokeToken],
        list_actions=[people.MakeToken],
    ),
    Section(
        Deposit,
        "Deposits",
        lambda request, deposit: billing_pages.deposit_blocks(deposit),
        {"Deposit": _itself, "Status": status_badge},
        "We hold no deposit.",
        downloads=[DEPOSIT_LETTER],
        in_menu=False,
    ),
    Section(
        Attachment,
        "Attachments",
        lambda request, file: [Facts("", [("Claim", file.message.claim)])],
        {"File": _itself},
        "None.",
        downloads=[ATTACHMENT],
        in_menu=False,
    ),
]
