from demarc.billing.models import Bill
from demarc.core.errors import Refusal
from demarc.core.importing import Column, Importer, Values
from demarc.core.reading import cells
from demarc.disputes.services import claims


class Claims(Importer):
    kind, title, permission = "claims", "File claims from a spreadsheet", "disputes.log_claim"
    columns = [
        Column(
            "claim_number", cells.text_up_to(60), "C-101", "The carrier's own.", True, ["claim"]
        ),
        Column(
            "bill",
            cells.text_up_to(30),
            "B0000123",
            "Or give the BAN and the bill date.",
            also=["bill number"],
        ),
        Column("ban", cells.code),
        Column("bill_date", cells.day),
        Column("circuit", cells.text_up_to(53), "", "Disputes that circuit's lines."),
        Column("amount", cells.cents, "120.00", "", True, ["amount disputed"]),
        Column("reason", cells.text_up_to(10_000), "The mileage is wrong.", "", True, ["grounds"]),
    ]
    fields = {"cents": "amount", "number": "claim_number", "lines": "circuit"}

    def load(self, row: Values) -> bool:
        bills = self.by.visible(Bill) if self.by else Bill.objects.all()
        if "bill" in row:
            bill = bills.filter(number__in=[row["bill"], row["bill"].upper()]).first()
        else:
            bill = bills.filter(
                account__ban=row.get("ban", ""), date=row.get("bill_date", "1900-01-01")
            ).first()
        if bill is None:
            raise Refusal("There is no such bill.", field="bill")
        if bill.claims.filter(number=row["claim_number"], cents=row["amount"]).exists():
            return False
        lines = (
            list(bill.lines.filter(circuit__ecckt=row["circuit"], cents__gt=0))
            if "circuit" in row
            else []
        )
        if "circuit" in row and not lines:
            raise Refusal(f"Bill {bill} has no charge for that circuit.", field="lines")
        claims.log_claim(
            bill=bill,
            cents=row["amount"],
            grounds=row["reason"],
            number=row["claim_number"],
            lines=lines,
            by=self.by,
        )
        return True
