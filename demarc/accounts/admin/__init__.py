from demarc.accounts.admin import accounts, circuits, company

__all__ = ["accounts", "circuits", "company"]
