"""Offices, carriers, accounts, contacts, factors and circuits. No row changes a stored record."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db.models import Model

from demarc.accounts import codes
from demarc.accounts.models import Account, Carrier, CarrierCode, Circuit, Contact, Office
from demarc.accounts.services import accounts, circuits
from demarc.core.errors import Refusal
from demarc.core.importing import Column, Importer, Values
from demarc.core.reading import cells
from demarc.tariffs.models import Tariff
from demarc.usage.models import Factor

M = TypeVar("M", bound=Model)
BAN = Column("ban", cells.code, "660-ABC-0001", "", True, ["account"])
_NAME = Column("name", cells.text_up_to(200), "Example Telecom", "", True)
_ADDRESS = Column("address", cells.text_up_to(500), "1 Example Street, Exampleton, MO")


def _code(form: RegexValidator) -> Callable[[str], str]:
    """Read a code and check its form at once, so that another bad cell does not hide it."""

    def read(text: str) -> str:
        try:
            form(code := cells.code(text))
        except ValidationError as error:
            raise ValueError(f"is not valid. {error.message}") from error
        return code

    return read


class MovingIn(Importer):
    permission = "operations.move_in"


def account_of(row: Values) -> Account:
    if account := accounts.find_account(row["ban"]):
        return account
    raise Refusal(f"There is no account {row['ban']}. Import the accounts first.", field="ban")


def _one(model: type[M], column: str, **lookup: Any) -> M:
    if found := model._default_manager.filter(**lookup).first():
        return found
    value = next(iter(lookup.values()))
    raise Refusal(f"There is no {model._meta.verbose_name} {value}. Add it first.", field=column)


def is_there(stored: Model | None, values: Values) -> bool:
    """Whether the row is stored already. If it is stored otherwise, that is a fault."""
    for name, value in values.items() if stored else ():
        if getattr(stored, name) != value:
            raise Refusal(
                f"{stored} is there already, with {name} `{getattr(stored, name)}`.", field=name
            )
    return stored is not None


def _add(model: type[Model], key: str, values: Values) -> bool:
    if is_there(model._default_manager.filter(**{key: values[key]}).first(), values):
        return False
    record = model(**values)
    accounts.validated(record)
    record.save()
    return True


class Offices(MovingIn):
    kind, title = "offices", "Import offices"
    columns = [
        Column("clli", _code(codes.CLLI), "EXMPMOXADS0", "", True),
        Column("name", cells.text_up_to(100), "Exampleton", "", True),
        Column("state", _code(codes.STATE), "MO", "", True),
        Column("v", cells.whole(0, 20_000), "6922", "", True),
        Column("h", cells.whole(0, 20_000), "3923", "", True),
        Column(
            "kind",
            cells.one_of(Office.Kind.choices),
            "end_office",
            "end_office (if blank), tandem or wire_center",
        ),
        Column("lata", _code(codes.LATA), "524"),
        Column("ours", cells.yes_no, "yes"),
        Column("tandem", cells.code, "", "The CLLI of its tandem."),
        Column(
            "billing_percent", cells.percent, "", "Our share of the route to the tandem: 57 or 57%."
        ),
    ]

    def priority(self, cells: dict[str, str]) -> int:
        return bool(cells.get("tandem"))

    def load(self, row: Values) -> bool:
        if "tandem" in row:
            row["tandem"] = _one(Office, "tandem", clli=row["tandem"])
        return _add(Office, "clli", row)


class Carriers(MovingIn):
    kind, title = "carriers", "Import carriers"
    columns = [
        Column("acna", _code(codes.ACNA), "ABC", "", True),
        _NAME,
        _ADDRESS,
        Column("cics", cells.text_up_to(2000), "0288 0289", "With spaces between.", also=["cic"]),
        Column("ocns", cells.text_up_to(2000), "", also=["ocn"]),
        Column("established_credit", cells.yes_no, "yes"),
    ]
    fields = {"code": "cics"}

    def load(self, row: Values) -> bool:
        listed = {
            kind: re.findall(r"[^\s,;]+", row.pop(f"{kind.lower()}s", ""))
            for kind in CarrierCode.Kind.values
        }
        new = _add(Carrier, "acna", row)
        carrier = Carrier.objects.get(acna=row["acna"])
        for kind, found in listed.items():
            for text in found:
                code = CarrierCode(
                    carrier=carrier, kind=kind, code=text.upper().removesuffix(".0").zfill(4)
                )
                if not carrier.codes.filter(kind=kind, code=code.code).exists():
                    accounts.validated(code)
                    code.save()
                    new = True
        return new


class Accounts(MovingIn):
    kind, title = "accounts", "Import accounts"
    columns = [
        BAN,
        Column("acna", cells.code, "ABC", "", True, ["carrier"]),
        Column("tariff", str.lower, "my-tariff", "The id of a loaded tariff.", True),
        Column("bill_day", cells.whole(1, 31), "5", "", True),
        Column(
            "first_bill",
            cells.day,
            "",
            "Demarc bills from the bill day on or after this. Blank: today.",
        ),
        Column("companion", str.lower, "", "The tariff that prices the other jurisdiction."),
        Column("government", cells.yes_no, "no"),
        Column("fusf_exempt", cells.yes_no, "no"),
        Column("takes_calls", cells.yes_no, "", "For a carrier with several accounts."),
        Column(
            "delivery",
            cells.one_of([("mail", "email"), ("post", "paper")]),
            "email",
            "email or post",
        ),
    ]
    fields = {"opened_date": "first_bill"}

    def load(self, row: Values) -> bool:
        row["carrier"] = _one(Carrier, "acna", acna=row.pop("acna"))
        for name in {"tariff", "companion"} & set(row):
            row[name] = _one(Tariff, name, pk=row[name])
        if "first_bill" in row:
            row["opened_date"] = row.pop("first_bill")
        if is_there(Account.objects.filter(ban=row["ban"]).first(), row):
            return False
        accounts.open_account(by=self.by, **row)
        return True


class Contacts(MovingIn):
    kind, title = "contacts", "Import contacts"
    columns = [
        Column("acna", cells.code, "ABC", "", True, ["carrier"]),
        Column(
            "role",
            cells.one_of(Contact.Role.choices),
            "billing",
            "billing, notice or ordering",
            True,
        ),
        _NAME,
        Column("email", cells.text_up_to(254), "payables@example.com"),
        Column("phone", cells.text_up_to(40)),
        _ADDRESS,
        Column("ban", cells.code, "", "Blank: all of the carrier's accounts."),
    ]
    fields = {"account": "ban"}

    def load(self, row: Values) -> bool:
        row["carrier"] = _one(Carrier, "acna", acna=row.pop("acna"))
        row["account"] = account_of({"ban": row.pop("ban")}) if "ban" in row else None
        key = {name: row[name] for name in ("carrier", "account", "role", "name")}
        if is_there(Contact.objects.filter(**key).first(), row):
            return False
        contact = Contact(**row)
        accounts.validated(contact)
        contact.save()
        return True


class Factors(MovingIn):
    kind, title = "factors", "Import factors on file"
    columns = [
        BAN,
        Column("percent", cells.whole(0, 100), "40", "", True, ["piu"]),
        Column(
            "kind",
            cells.one_of(Factor.Kind.choices),
            "piu",
            "piu (if blank), piu_700, pvu_originating or pvu_terminating",
        ),
        Column("end_office", cells.code, "", "Blank, with no LATA: the whole account."),
        Column("lata", cells.text_up_to(5)),
        Column("received", cells.day, "2026-01-12"),
    ]

    def load(self, row: Values) -> bool:
        account = account_of(row)
        office = _one(Office, "end_office", clli=row["end_office"]) if "end_office" in row else None
        level = {
            "kind": row.get("kind", "piu"),
            "office": office,
            "lata": row.get("lata", ""),
            "circuit": None,
        }
        if is_there(account.factors.filter(**level).first(), {"percent": row["percent"]}):
            return False
        if account.bills.filter(moved_in=False).exists():
            raise Refusal(
                "This account has been billed, so record a report on its page instead.", field="ban"
            )
        since = dict.fromkeys(("start_date", "usage_date"), Factor.ALWAYS)
        received = row.get("received", account.today)
        account.factors.create(
            percent=row["percent"], received_date=received, by=self.by, **level, **since
        )
        return True


class Circuits(MovingIn):
    kind, title = "circuits", "Import circuits"
    columns = [
        BAN,
        Column(
            "circuit", cells.text_up_to(53), "DS1/000001/ABC", "", True, ["ecckt", "circuit id"]
        ),
        Column("product", str.lower, "ds1", "A product's code, as on the tariff's page.", True),
        Column(
            "since", cells.day, "2023-04-05", "In service from.", True, ["start date", "installed"]
        ),
        Column(
            "billed_through",
            cells.day,
            "2026-03-04",
            "The last day billed before. Blank: billed from its start.",
        ),
        Column(
            "monthly",
            cells.price,
            "410.00",
            "A contract price, before any plan discount. Blank: tariff rates.",
        ),
        Column("term_years", cells.whole(0, 30)),
        Column("term_start", cells.day, "", "Blank: its start."),
        Column("from_office", cells.code),
        Column("to_office", cells.code),
        Column("miles", cells.whole(0, 9999), "", "Blank: from the offices."),
        Column("piu", cells.whole(0, 100), "", "Switched access, where no factor is on file."),
        Column("reference", cells.text_up_to(53)),
        Column("premises", cells.text_up_to(200)),
    ]
    headings = ("billed_through",)
    fields = {"start_date": "since", "ecckt": "circuit"}

    def load(self, row: Values) -> bool:
        account = account_of(row)
        same = {"account": account, "product": row["product"], "start_date": row.pop("since")}
        ecckt, _ = row.pop("circuit"), row.pop("ban")
        if stored := Circuit.objects.filter(ecckt=ecckt).order_by("pk").first():
            first = stored.elements.first()
            priced = {
                "contract_price": row.get("monthly"),
                "billed_through": row.get("billed_through"),
            }
            is_there(first, priced)
            return not is_there(stored, same)
        for column, name in (("from_office", "a_office"), ("to_office", "z_office")):
            if column in row:
                row[name] = _one(Office, column, clli=row.pop(column))
        by_the_mile = any(p.per_mile for p in account.tariff.rules.product(row["product"]).monthly)
        placed = "miles" in row or {"a_office", "z_office"} <= set(row)
        if by_the_mile and "monthly" not in row and not placed:
            raise Refusal(
                "This is priced by the mile. Give both offices, or its miles, even if 0.",
                field="miles",
            )
        circuits.add_circuit(ecckt=ecckt, by=self.by, **(row | same))
        return True
