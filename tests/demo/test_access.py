"""Every route, as every role, as another carrier and as nobody.

The tables here say who may do what, apart from the code that enforces it. A route that is in
none of them fails.
"""

import re
from dataclasses import dataclass

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from demarc.accounts.models import Carrier, Token, User
from demarc.accounts.services.people import make_token
from demarc.billing.models import Deposit
from demarc.config.api import RESOURCES
from demarc.disputes.models import Claim
from demarc.disputes.services.claims import add_message
from demarc.notices.models import Notice
from demarc.tariffs import files, services
from demarc.usage.services.reports import report_factor

pytestmark = [pytest.mark.xdist_group("demo"), pytest.mark.usefixtures("in_demo")]

# For each model, its actions by who may do them: Rep, Analyst, Ops; and, of a carrier's people,
# ordering (o), billing (b) and managers (m). Auditors and read-only users may do none; superusers, all.
ACTIONS = {
    "account": {
        "RAO": "note",
        "RA": "pay",
        "RAbm": "factor",
        "RAom": "report-outage",
        "Rom": "order change-order",
        "R": "quote commit transfer",
        "A": "add-circuit bill-now close reopen charge filed-rate withdraw-charge credit waive refund write-off blocking audit",
        "AO": "deposit",
        "O": "notice suspend",
    },
    "carrier": {"RA": "open-account remove-user add", "RAm": "invite", "RAObm": "add-contact"},
    "contact": {"RAObm": "edit remove add-contact"},
    "user": {"m": "remove invite"},
    "token": {"RAOUm": "make revoke"},
    "circuit": {
        "A": "element share meet-point add-circuit",
        "RA": "use outage",
        "R": "plan disconnect replacement",
        "Rom": "order-disconnect",
    },
    "order": {
        "Rom": "order change-order clarify date design quantity records day-31 cancel writing",
        "R": "confirm complete not-ready ready send-back refuse",
    },
    "quote": {"R": "quote give withdraw"},
    "commitment": {"R": "commit level end"},
    "transfer": {"R": "transfer", "A": "acknowledge decline"},
    "bill": {"RA": "mail posted", "RAbm": "dispute"},
    "payment": {"RA": "pay apply", "A": "return bank"},
    "receipt": {"RA": "apply deposit set-aside reopen", "A": "reverse bank import"},
    "adjustment": {"A": "approve reject"},
    "deposit": {"AO": "deposit withdraw", "RA": "receive", "A": "return reverse"},
    "outage": {"RA": "log import correct withdraw", "RAom": "report-outage"},
    "claim": {"RAbm": "import complete message withdraw", "RA": "assign", "A": "decide"},
    "audit": {"A": "audit decide received fail contest arbitrate"},
    "notice": {"O": "notice send enforce remedied withdraw"},
    "factor": {"RA": "factor"},
    "callfile": {"A": "upload area-codes back-out release"},
    "usage": {"A": "release"},
    "tariff": {"A": "load rates"},
    "proposal": {"A": "load discard"},
    "mail": {"A": "retry"},
    "cycle": {"A": "run", "RAOU": "check"},
    "close": {"A": "close"},
    "movingin": {"A": "offices carriers accounts contacts factors circuits open-bills deposits"},
}

READING = """changelist page list detail history simple_history pdf csv calls letter evidence foc file source
attachment bad-rows statement statement-file csr csr-file usage preview late-history leaving missing
balance products aging revenue journal-csv journal-xlsx aging-csv aging-xlsx report:deposits report:disputes"""
# Who may use the admin's own add and change forms, and delete.
EDITING = {
    "carrier": "RA",
    "account": "RA",
    "contact": "RAO",
    "circuit": "RA",
    "office": "A",
    "company": "A",
    "source": "A",
    "ledgercode": "A",
    "user": "",
}
STAFF_ONLY = {"adjustment", "callfile", "source"}
OPEN = """root no-email-change health-live health-ready health-cycle api:schema api:docs api:not-found
admin:login admin:logout"""
FOR_STAFF = """admin:index admin:find admin:search admin:app_list admin:autocomplete admin:jsi18n
admin:password_change admin:password_change_done admin:view_on_site admin:auth_user_password_change"""


@dataclass
class Route:
    name: str
    arguments: int


def routes(patterns=None, space=""):
    for entry in patterns or get_resolver().url_patterns:
        if isinstance(entry, URLResolver):
            yield from routes(
                entry.url_patterns, f"{entry.namespace}:" if entry.namespace else space
            )
        elif entry.name:
            yield Route(space + entry.name, entry.pattern.regex.groups)


def parts(route):
    """The site, the model and the view that a route's name gives."""
    site, _, name = route.name.partition(":")
    if site == "api":
        prefix = max((p for p in RESOURCES if name.startswith(f"{p}-")), key=len)
        return site, RESOURCES[prefix].queryset.model, name.removeprefix(f"{prefix}-")
    *_, model, view = name.split("_", 2) if site == "admin" else name.split("-", 1)
    found = next(
        m
        for m in apps.get_models()
        if m._meta.model_name == model and m.__module__.startswith("demarc")
    )
    return site, found, view.removeprefix("list-")


def signed_in(user):
    client = Client(headers={"Authorization": f"Token {make_token(name='walk', by=user)}"})
    client.force_login(user)
    return client


@pytest.fixture
def cast():
    """The clients, and one record of each kind that belongs to the carrier whose people they are."""
    carrier = Carrier.objects.get(acna="IMG")
    account = carrier.accounts.get()
    roles = {"m": "manager", "o": "ordering", "b": "billing", "r": "read_only"}
    users = {
        key: User.objects.create(username=role, carrier=carrier, portal_role=role)
        for key, role in roles.items()
    }
    staff = {"R": "rep", "A": "analyst", "O": "ops", "U": "auditor", "S": "admin", "x": "carrier"}
    users |= {key: User.objects.get(username=name) for key, name in staff.items()}
    clients = {key: signed_in(user) for key, user in users.items()} | {"-": Client()}
    Notice.objects.filter(status="cured").update(account=account, carrier=carrier)
    Deposit.objects.update(account=account)
    report_factor(account=account, percent=1, by=None)
    add_message(
        claim=account.claims.first(), text="See this.", file=ContentFile(b"<b>", "a.html"), by=None
    )
    services.propose_tariff(text=(files.DATA / "starter.yaml").read_text(), name="starter")

    def record(model, who):
        if model is Token:
            return Token.objects.get(user=users[who if who in "RAOUS" else "m"])
        if model is User and who in "RAOUS":
            return users["U"]
        return users["m"].visible(model).last() or model.objects.last()

    return clients, record


def who_may(site, model, view):
    name = model._meta.model_name
    staff, carriers = "RAOUS", "mobr"

    doers = next(
        (who for who, slugs in ACTIONS.get(name, {}).items() if view in slugs.split()), None
    )
    if site == "admin" and view in ("add", "change", "delete"):
        return None
    if doers is None:
        assert {view, f"{name}:{view}"} & set(READING.split()), (
            f"{site} {name} {view} is in no table"
        )
    allowed = staff + carriers if doers is None else doers + "S"
    if name in ("user", "token"):
        allowed = "".join(who for who in allowed if who in ("Sm" if name == "user" else "RAOUSm"))
    if name in STAFF_ONLY or site == "admin":
        return "".join(who for who in allowed if who in staff)
    return "".join(who for who in allowed if site == "api" or who in carriers)


@pytest.mark.parametrize("site", [pytest.param("admin", marks=pytest.mark.slow), "portal", "api"])
def test_every_route_as_everyone(cast, site):
    clients, record = cast
    wrong = []
    for route in routes():
        known = route.name in f"{OPEN} {FOR_STAFF} portal:home".split() or re.match(
            "account_|mfa_", route.name
        )
        if known or not route.name.startswith(site):
            assert known or route.name.startswith(("admin:", "portal:", "api:")), route.name
            continue
        _, model, view = parts(route)
        allowed = who_may(site, model, view)
        acts = any(
            view in slugs.split() for slugs in ACTIONS.get(model._meta.model_name, {}).values()
        )
        for who, client in clients.items():
            target = record(model, who) if route.arguments else None
            url = reverse(route.name, args=[target.pk, 1][: route.arguments] if target else [])
            if allowed is None:
                wrong += _editing(client, who, url, model, view)
                continue
            with transaction.atomic():
                if site == "api" and acts:
                    response = client.post(
                        f"{url}?preview=true", {"no_such_field": 1}, "application/json"
                    )
                else:
                    response = client.get(url)
                transaction.set_rollback(True)
            bounced = response.status_code == 302 and re.match(
                r"/$|/accounts/login|/admin/login", response["Location"]
            )
            let_in = response.status_code not in (401, 403, 404) and not bounced
            # Another carrier has the same lists, and none of these records.
            expected = who in allowed or (
                who == "x" and "m" in allowed and (not target or model.__name__ == "Office")
            )
            optional_file = (
                expected
                and response.status_code == 404
                and view in READING.split()
                and view not in ("page", "detail")
            )
            if let_in != expected and not optional_file:
                wrong.append(f"{who} {url} {response.status_code}")
    assert wrong == []


def _editing(client, who, url, model, view):
    editors = EDITING.get(model._meta.model_name)
    may = editors is not None and who in editors + "S"
    if view == "delete":
        may = model.__name__ == "Contact" and who in "RAS"
    elif view == "add" and model.__name__ in ("Circuit", "Company", "Contact"):
        may = model.__name__ == "Contact" and who in "RAOS"
    status = client.get(url).status_code
    return [f"{who} {url} {status}"] * ((status == 200) != may)


def test_the_staff_pages_turn_everyone_else_away(cast):
    clients, _ = cast
    urls = [
        "/admin/",
        "/admin/find/?q=IMG",
        "/admin/search/?s=a",
        "/admin/autocomplete/",
        "/admin/password_change/",
    ]
    assert {clients[who].get(url).status_code for who in "mx-" for url in urls} == {302}
    assert [clients[who].get("/portal/").status_code for who in "mS-"] == [200, 302, 302]


def test_another_carriers_ids_are_refused_in_bodies_and_filters(cast):
    clients, _ = cast
    other, own = (Carrier.objects.get(acna=acna).accounts.get() for acna in ("BLU", "IMG"))
    circuit, line = other.circuits.first().pk, other.bills.last().lines.first().pk
    for url, body, field in (
        (
            f"accounts/{own.pk}/report-outage",
            {"circuits": [circuit], "description": "-"},
            "circuits",
        ),
        (f"accounts/{own.pk}/factor", {"percent": 1, "circuit": circuit}, "circuit"),
        (f"bills/{own.bills.last().pk}/dispute", {"lines": [line], "grounds": "-"}, "lines"),
        (
            f"carriers/{own.carrier_id}/add-contact",
            {"role": "billing", "name": "-", "account": other.pk},
            "account",
        ),
    ):
        response = clients["m"].post(f"/api/v1/{url}/?preview=true", body, "application/json")
        assert (response.status_code, response.json()["errors"][0]["field"]) == (400, field)
    for query in (
        f"bills/?account={other.pk}",
        f"lines/?bill={other.bills.last().pk}",
        f"accounts/?carrier={other.carrier_id}",
    ):
        assert clients["m"].get(f"/api/v1/{query}").status_code == 400
    claims = ContentFile(
        f"claim_number,bill,amount,reason\n1,{other.bills.last()},1,-".encode(), "claims.csv"
    )
    assert "no such bill" in clients["m"].post("/portal/claims/do/import/", {"file": claims}).text


def test_internal_notes_and_unsent_notices_never_reach_a_carrier(cast):
    clients, _ = cast
    claim, draft = Claim.objects.get(number="IMG-C21"), Notice.objects.get(status="drafted")
    note = add_message(
        claim=claim, text="Hush.", internal=True, file=ContentFile(b"-", "hush.txt"), by=None
    )
    for url in (f"/portal/claims/{claim.pk}/", "/api/v1/messages/", "/api/v1/attachments/"):
        assert "hush" not in clients["m"].get(url).text.lower()
    assert (
        clients["m"].get(f"/portal/attachments/{note.attachments.get().pk}/get/file/").status_code
        == 404
    )
    debtor = signed_in(
        User.objects.create(username="cpr", carrier=draft.account.carrier, portal_role="manager")
    )
    assert debtor.get("/api/v1/notices/").json()["results"] == []
    assert debtor.get(f"/portal/notices/{draft.pk}/get/letter/").status_code == 404
    assert "Notice " not in debtor.get("/portal/").text


def test_an_attachment_is_only_ever_a_download(cast):
    clients, record = cast
    file = record(apps.get_model("disputes.Attachment"), "m")
    response = clients["r"].get(f"/portal/attachments/{file.pk}/get/file/")
    assert (response["Content-Type"], response["Content-Disposition"]) == (
        "application/octet-stream",
        'attachment; filename="a.html"',
    )
