"""The files that the admin, the portal and the API all offer."""

from demarc.billing import documents, letters, pages, statements
from demarc.core.ui.offers import Download

STATEMENT = Download(
    "statement-file", "", statements.statement_file, parameters=("first", "last", "as")
)
BILL_FILES = [
    Download("pdf", "PDF", documents.bill_pdf),
    Download("csv", "CSV", documents.bill_csv),
    Download("calls", "", pages.calls_file, parameters=("line",)),
]
DEPOSIT_LETTER = Download("letter", "Letter", letters.deposit_request)
