from demarc.billing.admin import bills, collections

__all__ = ["bills", "collections"]
