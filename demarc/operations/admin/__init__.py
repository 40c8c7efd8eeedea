from demarc.operations.admin import account_page, cycles

__all__ = ["account_page", "cycles"]
