"""Finding the factor that governs."""

from datetime import date
from fractions import Fraction
from functools import cached_property

from demarc.accounts.models import Account, Circuit, Office
from demarc.core.dates import add_months
from demarc.tariffs.rules.jurisdiction import Jurisdiction, quarter_of
from demarc.usage.models import Factor


def rules_for_splitting(account: Account, day: date) -> Jurisdiction:
    """VoIP shares and the cap on unknown minutes are the intrastate tariff's, where there is one."""
    companion = account.companion_on(day)
    tariff = companion if companion and companion.jurisdiction == "intrastate" else account.tariff
    return tariff.rules.on(day).jurisdiction


class Factors:
    """One account's factors, read once."""

    def __init__(self, account: Account) -> None:
        self.account = account

    @cached_property
    def _rows(self) -> list[Factor]:
        return list(self.account.factors.order_by("-start_date", "-received_date", "-pk"))

    @cached_property
    def _ordered(self) -> list[tuple[date, int | None, int | None]]:
        """When, where and with what PIU switched access was ordered, newest first."""
        products = self.account.tariff.rules.products.values()
        switched = [product.code for product in products if product.access == "switched"]
        rows = self.account.circuits.filter(product__in=switched).exclude(piu=None)
        return list(
            rows.order_by("-start_date", "-pk").values_list("start_date", "z_office", "piu")
        )

    def change_dates(self) -> set[date]:
        days = {day for row in self._rows for day in (row.usage_date, row.end_date) if day}
        days |= {start for start, _, _ in self._ordered}
        return days | {self._lapses(row) for row in self._rows if row.kind == Factor.Kind.PIU_700}

    def _fitting(self, kind: str, circuit: Circuit | None, office: Office | None) -> list[Factor]:
        return [
            row
            for row in self._rows
            if row.kind == kind
            and row.circuit_id in (None, circuit and circuit.pk)
            and row.office_id in (None, office and office.pk)
            and row.lata in ("", office and office.lata)
        ]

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
        governing = (
            row
            for row in self._fitting(kind, circuit, office)
            if (row.usage_date if usage else row.start_date) <= day < (row.end_date or date.max)
        )
        return min(
            governing,
            key=lambda row: (not row.end_date, not row.circuit_id, not row.office_id, not row.lata),
            default=None,
        )

    def first_report(
        self, *, circuit: Circuit | None = None, office: Office | None = None
    ) -> int | None:
        """What had no factor at all was waiting for the first one."""
        reports = [
            row for row in self._fitting(Factor.Kind.PIU, circuit, office) if not row.end_date
        ]
        return reports[-1].percent if reports else None

    def ordered_piu(self, office: Office, day: date) -> int | None:
        """The figure on the latest order by that day at the office, or else on the account's.

        Calls from before any order were waiting for the first.
        """
        begun = [row for row in self._ordered if row[0] <= day] or self._ordered[-1:]
        here = (piu for _, z_office, piu in begun if z_office == office.pk)
        return next(here, begun[0][2] if begun else None)

    def piu_of(
        self, circuit: Circuit | None, day: date, *, ordered: int | None = None
    ) -> int | None:
        """The PIU for a monthly or one-time charge."""
        office = (circuit.z_office or circuit.a_office) if circuit and self._rows else None
        if found := self.find(Factor.Kind.PIU, day, circuit=circuit, office=office):
            return found.percent
        figures = (
            circuit and circuit.piu,
            ordered,
            self.first_report(circuit=circuit, office=office),
        )
        return next((figure for figure in figures if isinstance(figure, int)), None)

    def _lapses(self, report: Factor) -> date:
        """The day after the next quarter's update was due."""
        rule = self.account.terms(report.received_date).jurisdiction.reports
        return (
            add_months(quarter_of(report.received_date), 3, on_day=rule.due_day + 1)
            if rule
            else date.max
        )

    def for_700(self, day: date, office: Office, default: int) -> int:
        report = self.find(Factor.Kind.PIU_700, day, office=office, usage=True)
        updated = report and any(
            row.pk != report.pk and report.received_date < row.received_date < self._lapses(report)
            for row in self._fitting(Factor.Kind.PIU_700, None, office)
        )
        return report.percent if report and (updated or day < self._lapses(report)) else default

    def pvu(
        self,
        direction: str,
        day: date,
        *,
        office: Office | None = None,
        usage: bool,
        ip: bool = False,
    ) -> Fraction:
        """The VoIP share of intrastate minutes or, if not `usage`, of facilities.

        `ip` is for calls that the switch marked as those of the company's own IP end users.
        """
        rule = rules_for_splitting(self.account, day).voip
        if rule is None or direction not in rule.directions or not (usage or rule.on_facilities):
            return Fraction(0)
        if ip and rule.company_calls_measured:
            return Fraction(1)
        report = self.find(f"pvu_{direction}", day, office=office, usage=usage)
        tariffs = filter(None, (self.account.tariff, self.account.companion))
        company = next(
            filter(None, (t.rules.on(day).get(rule.company_percent) for t in tariffs)), 0
        )
        return rule.share(
            Fraction(report.percent if report else 0, 100), Fraction(company) / 100, usage=usage
        )
