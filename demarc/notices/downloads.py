"""The files that the admin, the portal and the API all offer."""

from demarc.core.ui.offers import Download
from demarc.notices import documents

LETTER = Download("letter", "Letter", documents.letter_pdf)
EVIDENCE = Download("evidence", "Evidence", documents.evidence_pdf, lambda n: bool(n.sent_date))
