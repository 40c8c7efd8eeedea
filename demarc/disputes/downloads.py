"""The files that the admin, the portal and the API all offer."""

from demarc.core.ui.offers import Download
from demarc.disputes import documents
from demarc.disputes.models import Attachment, Claim

DECISION = Download(
    "letter",
    "Decision",
    documents.decision_letter,
    lambda claim: not claim.is_pending and claim.status != Claim.Status.WITHDRAWN,
)
ATTACHMENT = Download("file", "File", Attachment.content)
