from demarc.disputes.admin import claims

__all__ = ["claims"]
