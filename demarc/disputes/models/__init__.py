from demarc.disputes.models.claims import Attachment, Claim, Message

__all__ = ["Attachment", "Claim", "Message"]
