from datetime import datetime
from typing import Any

from django import forms

from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Circuit
from demarc.billing.models import Outage, Pause
from demarc.billing.services import outage_log
from demarc.core import clock
from demarc.core.errors import Refusal
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import MomentField, ProseField, RecordsField

_PERMISSION = "billing.log_outage"
_STRETCHES = {"no_access": Pause.Reason.NO_ACCESS, "maintenance": Pause.Reason.MAINTENANCE}
_HELP = "Does not count. One stretch on a line: 2026-03-05 14:30 to 2026-03-05 16:00"


class _Details(Action[Any]):
    permission = _PERMISSION
    previews = True
    zone = ""
    start_at = MomentField(label="Reported")
    end_at = MomentField(label="Repaired", required=False)
    ticket = forms.CharField(label="Ticket number", max_length=60, required=False)
    fault = forms.ChoiceField(label="Whose fault", choices=Outage.Fault.choices, initial="company")
    leg = forms.CharField(max_length=40, required=False, help_text="If only one leg was down.")
    description = ProseField(label="Cause", required=False)
    no_access = ProseField(required=False, help_text=_HELP)
    maintenance = ProseField(label="Agreed maintenance", required=False, help_text=_HELP)
    diverted = forms.BooleanField(required=False, label="Direct trunks' traffic went by the tandem")

    def use_zone(self, zone: str) -> None:
        self.zone = zone
        self.in_zone(zone)

    def _stretches(self, name: str) -> list[tuple[datetime, datetime, str]]:
        found = []
        for line in filter(str.strip, self.cleaned_data[name].splitlines()):
            start, _, end = line.partition(" to ")
            try:
                found.append(
                    (
                        clock.read_moment(start, self.zone),
                        clock.read_moment(end, self.zone),
                        _STRETCHES[name].value,
                    )
                )
            except Refusal as refusal:
                raise forms.ValidationError(f"{line[:60]}: {refusal}") from refusal
        return found

    def clean_no_access(self) -> object:
        return self._stretches("no_access")

    def clean_maintenance(self) -> object:
        return self._stretches("maintenance")

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        given["pauses"] = [stretch for name in _STRETCHES for stretch in given.pop(name, ())]
        return given


class LogOutage(_Details):
    slug, label = "outage", "Log an outage"
    calls = outage_log.log_outage, ""
    intro = "Whatever rides a chosen facility is down with it, on any account."
    prominent = True

    def prepare(self) -> None:
        self.use_zone(self.subject.account.tariff.time_zone)

    def arguments(self) -> dict[str, Any]:
        return {**super().arguments(), "circuits": [self.subject]}


class LogOutageOnMany(_Details):
    slug, label = "log", "Log an outage"
    calls = outage_log.log_outage, ""
    intro = "One cause, on any number of circuits and accounts. Whatever rides them is down too."
    prominent = True
    circuits = ProseField(label="Circuit ids", max_length=60_000, help_text="One on each line.")
    field_order = ["circuits"]

    def prepare(self) -> None:
        self.fields["start_at"].help_text = "In the time zone of the first circuit's tariff."

    def clean_circuits(self) -> list[Circuit]:
        names = [
            line.strip() for line in self.cleaned_data["circuits"].splitlines() if line.strip()
        ]
        found = {
            c.ecckt: c for c in Circuit.objects.filter(ecckt__in=names).order_by("start_date", "pk")
        }
        if unknown := [name for name in names if name not in found]:
            raise forms.ValidationError(f"There is no circuit {', '.join(unknown[:5])}.")
        circuits = [found[name] for name in dict.fromkeys(names)]
        self.use_zone(circuits[0].account.tariff.time_zone)
        return circuits


class ReportOutage(AccountAction):
    """A carrier's own report, which earns nothing until staff confirm it."""

    slug, label, permission = "report-outage", "Report an outage", _PERMISSION
    for_carriers = True
    calls = outage_log.log_outage, ""
    intro = "An outage counts from the time of this report. We confirm the cause and the repair."
    circuits = RecordsField()
    description = ProseField(label="What you see")

    def prepare(self) -> None:
        self.offer("circuits", self.subject.circuits.filter(end_date=None))

    def arguments(self) -> dict[str, Any]:
        return {**super().arguments(), "start_at": clock.now(), "fault": Outage.Fault.UNCONFIRMED}


class CorrectOutage(_Details):
    slug, label = "correct", "Confirm or correct"
    calls = outage_log.correct_outage, "outage"
    prominent = True

    @classmethod
    def applies(cls, subject: Outage) -> bool:
        return not subject.withdrawn

    def prepare(self) -> None:
        outage, zone = self.subject, self.subject.time_zone
        self.use_zone(zone)
        self.start_with(**{n: getattr(outage, n) for n in self.fields if n not in _STRETCHES})
        for name, reason in _STRETCHES.items():
            spans = outage.pauses.filter(reason=reason).values_list("start_at", "end_at")
            lines = (" to ".join(clock.write_moment(at, zone) for at in span) for span in spans)
            self.start_with(**{name: "\n".join(lines)})


class WithdrawOutage(Action[Outage]):
    slug, label, permission = "withdraw", "Withdraw", _PERMISSION
    calls = outage_log.withdraw_outage, "outage"
    intro = "For an outage logged by mistake. Any credit given is taken back on the next bill."
    previews = grave = True
    reason = ProseField()

    @classmethod
    def applies(cls, subject: Outage) -> bool:
        return not subject.withdrawn
