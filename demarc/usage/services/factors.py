"""Recording factor reports, and finding the one that governs."""

from datetime import date
from functools import cached_property

from demarc.accounts.models import Account, Circuit, Office
from demarc.usage.models import Factor


class Factors:
    """One account's factors, read once."""

    def __init__(self, account: Account) -> None:
        self.account = account

    @cached_property
    def _rows(self) -> list[Factor]:
        return list(self.account.factors.order_by("-start_date", "-received_date", "-pk"))

    def find(
        self,
        kind: str,
        day: date,
        *,
        circuit: Circuit | None = None,
        office: Office | None = None,
        usage: bool = False,
    ) -> Factor | None:
        """An imposed figure while it lasts; else the latest report at the narrowest level."""
        fitting = [
            row
            for row in self._rows
            if row.kind == kind
            and (row.usage_date if usage else row.start_date) <= day < (row.end_date or date.max)
            and row.circuit_id in (None, circuit and circuit.pk)
            and row.office_id in (None, office and office.pk)
            and row.lata in ("", office and office.lata)
        ]
        return min(
            fitting,
            key=lambda row: (not row.end_date, not row.circuit_id, not row.office_id, not row.lata),
            default=None,
        )

    def piu_of(
        self, circuit: Circuit | None, day: date, *, ordered: int | None = None
    ) -> int | None:
        """The PIU for a monthly or one-time charge, falling back on the order's figure."""
        office = (circuit.z_office or circuit.a_office) if circuit and self._rows else None
        if found := self.find(Factor.Kind.PIU, day, circuit=circuit, office=office):
            return found.percent
        return circuit.piu if circuit and circuit.piu is not None else ordered
