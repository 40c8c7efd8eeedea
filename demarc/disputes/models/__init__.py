from demarc.disputes.models.audits import Audit
from demarc.disputes.models.claims import Attachment, Claim, Message

__all__ = ["Attachment", "Audit", "Claim", "Message"]
