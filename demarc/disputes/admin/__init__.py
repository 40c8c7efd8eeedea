from demarc.disputes.admin import audits, claims

__all__ = ["audits", "claims"]
