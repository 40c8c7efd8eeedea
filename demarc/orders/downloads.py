"""The files that the admin, the portal and the API all offer."""

from demarc.core.ui.fields import DayField, file_format
from demarc.core.ui.offers import Download
from demarc.orders import documents, pages

FOC = Download("foc", "FOC", documents.confirmation, lambda order: bool(order.original_date))
SERVICE_RECORD = Download(
    "csr-file",
    "",
    pages.service_record_file,
    parameters={
        "on": DayField(required=False, help_text="Left out: today."),
        "as": file_format("pdf", "csv"),
    },
)
