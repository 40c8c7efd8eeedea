from django import forms
from django.db import transaction

from demarc.accounts import codes
from demarc.accounts.actions import AccountAction
from demarc.accounts.models import Office
from demarc.core.reading.streams import size_name
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import DayField, PercentField, ProseField, RecordField
from demarc.usage import tasks
from demarc.usage.models import CallFile, Factor, Source
from demarc.usage.services import files, reports, suspense


class Upload(Action[None]):
    slug, label, permission = "upload", "Import a call file", "usage.import_calls"
    prominent = True
    file = forms.FileField(
        help_text=f"Plain, gzip or zip, up to {size_name(files.MOST_UPLOAD_BYTES)}."
    )
    source = RecordField(required=False, empty_label="Our own CSV, in the company's time zone")

    def prepare(self) -> None:
        self.offer("source", Source.objects.all())

    def perform(self) -> CallFile:
        queued = files.queue_file(by=self.user, **self.arguments())
        # If the broker is down, the file waits for the next sweep.
        transaction.on_commit(tasks.sweep_files.delay, robust=True)
        return queued


class Release(Action[None]):
    slug, label, permission = "release", "Release suspense", "usage.import_calls"
    calls = suspense.release_suspense, ""
    intro = "This tries all held calls again. The nightly cycle does the same."


class BackOut(Action[CallFile]):
    slug, label, permission = "back-out", "Back out", "usage.import_calls"
    calls = files.back_out, "file"
    statuses = [CallFile.Status.DONE]
    previews = grave = True
    reason = ProseField()


class ReportFactor(AccountAction):
    slug, label, permission = "factor", "Report a PIU or PVU", "usage.report_factor"
    for_carriers = True
    calls = reports.report_factor, "account"
    staff_only = ("received_date",)
    intro = (
        "The PIU is the percent interstate; the PVU, the percent VoIP. The narrowest report wins."
    )
    previews = True
    kind = forms.ChoiceField(label="Factor", choices=Factor.Kind.choices, initial="piu")
    percent = PercentField()
    received_date = DayField(label="Received on", required=False)
    lata = forms.CharField(label="Only for LATA", required=False, validators=[codes.LATA])
    office = RecordField(label="Only for end office", required=False, empty_label="All")
    circuit = RecordField(label="Only for facility", required=False, empty_label="All")

    def prepare(self) -> None:
        self.offer("office", Office.objects.all())
        switched = self.subject.circuits.filter(end_date=None, elements__switched=True)
        self.offer("circuit", switched.distinct())
        self.start_with(received_date=self.subject.today)
