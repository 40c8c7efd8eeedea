"""The files that the admin, the portal and the API all offer."""

from django import forms

from demarc.billing import documents, letters, pages, statements
from demarc.core.ui.fields import DayField, file_format
from demarc.core.ui.offers import Download

STATEMENT = Download(
    "statement-file",
    "",
    statements.statement_file,
    parameters={
        "first": DayField(required=False, help_text="Left out: six months ago."),
        "last": DayField(required=False, help_text="Left out: today."),
        "as": file_format("pdf", "csv", "xlsx"),
    },
)
BILL_FILES = [
    Download("pdf", "PDF", documents.bill_pdf),
    Download("csv", "CSV", documents.bill_csv),
    Download(
        "calls",
        "",
        pages.calls_file,
        parameters={"line": forms.IntegerField(help_text="The id of a usage line on the bill.")},
    ),
]
DEPOSIT_LETTER = Download("letter", "Letter", letters.deposit_request)
