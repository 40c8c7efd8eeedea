from demarc.accounts.models import Circuit
from demarc.billing.models import Outage
from demarc.billing.services import outage_log
from demarc.core import clock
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
