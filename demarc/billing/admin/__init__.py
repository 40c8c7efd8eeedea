from demarc.billing.admin import bills, collections, outages

__all__ = ["bills", "collections", "outages"]
