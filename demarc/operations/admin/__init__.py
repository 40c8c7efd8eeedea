from demarc.operations.admin import account_page, cycles, moving_in, reports

__all__ = ["account_page", "cycles", "moving_in", "reports"]
