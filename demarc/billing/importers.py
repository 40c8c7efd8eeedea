from typing import Any

from demarc.accounts.models import Circuit
from demarc.accounts.services.accounts import find_account
from demarc.billing.bank import Transaction
from demarc.billing.models import Outage, Payment
from demarc.billing.services import outage_log, receipts
from demarc.core import clock
from demarc.core.effects import Effect, announce
from demarc.core.errors import Refusal
from demarc.core.importing import Column, Importer, Values
from demarc.core.reading import cells


class Outages(Importer):
    kind, title, permission = "outages", "Import trouble tickets", "billing.log_outage"
    columns = [
        Column(
            "ticket",
            cells.text_up_to(60),
            "T-1001",
            "Rows of one ticket and time share a cause.",
            True,
        ),
        Column(
            "circuit", cells.text_up_to(53), "DS1/000001/ABC", "", True, ["ecckt", "circuit id"]
        ),
        Column(
            "reported",
            cells.moment,
            "2026-03-05 14:30",
            "In the tariff's time zone.",
            True,
            ["start", "from"],
        ),
        Column("repaired", cells.moment, "2026-03-05 16:10", "", True, ["end", "to", "restored"]),
        Column(
            "fault",
            cells.one_of(Outage.Fault.choices),
            "company",
            "company (if blank), carrier, not_released, surrendered",
        ),
        Column("leg", cells.text_up_to(40)),
        Column("no_access_from", cells.moment),
        Column("no_access_to", cells.moment),
        Column("cause", cells.text_up_to(2000), "Cable cut"),
    ]
    fields = {"start_at": "reported", "end_at": "repaired", "pauses": "no_access_from"}

    def load(self, row: Values) -> bool:
        circuit = Circuit.objects.filter(ecckt=row["circuit"]).order_by("start_date", "pk").last()
        if circuit is None:
            raise Refusal(f"There is no circuit {row['circuit']}.", field="circuit")
        zone = circuit.account.tariff.time_zone
        names = ("reported", "repaired", "no_access_from", "no_access_to")
        start, end, *pause = (clock.placed(row[name], zone) for name in names if name in row)
        if len(pause) == 1:
            raise Refusal("Give both ends of the time with no access.", field="pauses")
        details = {
            "ticket": row["ticket"],
            "start_at": start,
            "end_at": end,
            "leg": row.get("leg", ""),
        }
        details["fault"] = row.get("fault", Outage.Fault.COMPANY)
        if earlier := circuit.outages.filter(
            ticket=row["ticket"], withdrawn=False, leg=details["leg"]
        ).first():
            if (earlier.start_at, earlier.end_at) != (start, end):
                raise Refusal(
                    "This ticket is logged with other times. Correct it on its page.",
                    field="ticket",
                )
            return False
        outage = Outage.objects.filter(withdrawn=False, **details).first()
        pauses = [(pause[0], pause[1], "no_access")] if pause else []
        if outage and pauses == list(outage.pauses.values_list("start_at", "end_at", "reason")):
            outage_log.add_circuit(outage=outage, circuit=circuit, by=self.by)
        else:
            outage_log.log_outage(
                circuits=[circuit],
                pauses=pauses,
                description=row.get("cause", ""),
                by=self.by,
                **details,
            )
        return True


class Payments(Importer):
    kind, title, permission = "payments", "Import payments", "billing.import_bank"
    columns = [
        Column(
            "date",
            cells.day,
            "2026-03-05",
            "The day its funds were available.",
            True,
            ["received", "received date"],
        ),
        Column("amount", cells.cents, "1234.50", "Negative for a return.", True),
        Column("bill", cells.text_up_to(30), "B0000123", also=["bill number", "invoice"]),
        Column("ban", cells.code, "", "With neither, the memo is searched.", also=["account"]),
        Column("payer", cells.text_up_to(200), "Example Telecom", also=["name"]),
        Column(
            "reference",
            cells.text_up_to(100),
            "10442",
            "Check or trace number.",
            also=["check number"],
        ),
        Column(
            "method", cells.one_of(Payment.Method.choices), "check", "ach, wire, check or other"
        ),
        Column("currency", cells.code, "USD"),
        Column("memo", cells.text_up_to(10_000), also=["text", "remittance"]),
    ]

    def __init__(self, by: Any) -> None:
        super().__init__(by)
        self.intake = receipts.Intake("A payments table", by)

    def load(self, row: Values) -> bool:
        if row.get("currency", "USD") != "USD":
            raise Refusal(
                f"This is in {row['currency']}, and only US dollars are taken.", field="currency"
            )
        if not row["amount"]:
            raise Refusal("A payment cannot be zero.", field="amount")
        if "ban" in row and (account := find_account(row["ban"])):
            row["ban"] = account.ban
        named = [
            f"{label} {row[key]}" for key, label in (("bill", "bill"), ("ban", "BAN")) if key in row
        ]
        text = " ".join([*named, row.get("memo", "")]).strip()
        method, payer, reference = (
            row.get("method", "other"),
            row.get("payer", ""),
            row.get("reference", ""),
        )
        return self.intake.take(
            Transaction(row["date"], row["amount"], method, payer, reference, text)
        )

    def finish(self) -> None:
        announce(Effect(str(self.intake)))
